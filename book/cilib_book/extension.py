"""The book's Sphinx extension: running the notebooks, downloads, the gallery, lighter pages."""

import os
import sys
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import jupytext
import zmq
from docutils import nodes
from myst_nb.core.execute import direct
from myst_nb.sphinx_ import NbMetadataCollector
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util.docutils import SphinxDirective
from traitlets.config import Config

from cilib_book.sources import ROOT, SITE

# The pages are read in this many processes. More than there are cores evens out long chapters.
_BATCHES = 4


class Gallery(SphinxDirective):
    """Cards for figures or tables, from lines of the form ``Figure 9 | notebook | title``."""

    has_content = True

    def run(self) -> list[nodes.Node]:
        """Link each card to its place in the book."""
        cards = []
        for line in self.content:
            label, notebook, title = (escape(part.strip()) for part in line.split("|"))
            name = label.lower().replace(" ", "-")
            picture = f'<img src="../figures/{name}-small.png" alt="Thumbnail of {label}">'
            table = f' <a href="../tables/{name}.csv" download>(CSV)</a>'
            download = table if label.startswith("Table") else ""
            cards.append(
                f'<li><a href="../notebooks/{notebook}.html#{name}">{picture}'
                f"<strong>{label}.</strong> {title}</a>{download}</li>"
            )
        return [nodes.raw("", f'<ul class="cilib-gallery">{"".join(cards)}</ul>', format="html")]


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    os.environ.update({ROOT: str(app.srcdir), SITE: str(app.outdir), "TQDM_DISABLE": "1"})
    app.add_directive("gallery", Gallery)
    app.connect("builder-inited", _run_side_by_side)
    app.connect("builder-inited", _encrypt_kernels)
    app.connect("env-before-read-docs", _deal_pages)
    app.connect("doctree-read", _report_chapter)
    app.connect("html-page-context", _offer_notebook, priority=400)
    app.connect("html-page-context", _drop_thebe)
    app.connect("build-finished", _drop_icon_script)
    return {"parallel_read_safe": True}


def _run_side_by_side(app: Sphinx) -> None:
    """Execute several notebooks at once. Jupyter Book has no option for Sphinx's --jobs."""
    app.parallel = _BATCHES
    # Those for numbering, LaTeX and MathJax keep no state for this site, but do not declare it.
    for extension in app.extensions.values():
        if extension.parallel_read_safe is None:
            extension.parallel_read_safe = True


def _deal_pages(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    """Give each batch its share of the notebooks. Sphinx cuts the list into runs of neighbours."""
    pages[:] = [page for batch in range(_BATCHES) for page in pages[batch::_BATCHES]]


def _encrypt_kernels(app: Sphinx) -> None:
    """Encrypt the traffic with the kernels, which warn otherwise. MyST-NB has no option for it."""
    if zmq.has("curve"):
        config = Config(KernelManager={"transport_encryption": "auto"})
        direct.single_nb_execution = partial(direct.single_nb_execution, config=config)


def _report_chapter(app: Sphinx, _: nodes.document) -> None:
    """Name a notebook that has run. Sphinx's own log would wait for the end of the batch."""
    page = app.env.docname
    if run := NbMetadataCollector.get_exec_data(app.env, page):
        print(f"{run['runtime']:4.0f} s  {page}", file=sys.stderr, flush=True)


def _offer_notebook(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Write a chapter as an .ipynb without outputs, and put it in the page's download menu."""
    source = Path(app.srcdir, f"{page}.py")
    if source.is_file():
        target = Path(app.outdir, "_sources", f"{page}.ipynb")
        target.parent.mkdir(parents=True, exist_ok=True)
        jupytext.write(jupytext.read(source), target)
        context["ipynb_source"] = f"{page}.ipynb"


def _drop_thebe(app: Sphinx, page: str, template: str, context: dict[str, Any], _: Any) -> None:
    """Jupyter Book always adds Thebe's script, and twice, which is an error in the console."""
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename} {s.attributes}".lower()]


def _drop_icon_script(app: Sphinx, _: Exception | None) -> None:
    """The theme loads 1.5 MB of script for icons that its font draws as well."""
    script = Path(app.outdir, "_static", "scripts", "fontawesome.js")
    if script.exists():
        script.write_text("")
