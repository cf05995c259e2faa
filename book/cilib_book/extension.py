"""The book's Sphinx extension: notebook downloads, the gallery, and lighter pages."""

import os
from html import escape
from pathlib import Path
from typing import Any

import jupytext
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from cilib_book.sources import ROOT, SITE

# Sphinx splits the sorted pages into this many batches, and the notebooks fill only two or three.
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
            download = f' <a href="../tables/{name}.csv" download>(CSV)</a>'
            cards.append(
                f'<li><a href="../notebooks/{notebook}.html#{name}">{picture}'
                f"<strong>{label}.</strong> {title}</a>{download * label.startswith('Table')}</li>"
            )
        return [nodes.raw("", f'<ul class="cilib-gallery">{"".join(cards)}</ul>', format="html")]


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    os.environ.update({ROOT: str(app.srcdir), SITE: str(app.outdir), "TQDM_DISABLE": "1"})
    app.add_directive("gallery", Gallery)
    app.connect("builder-inited", _run_side_by_side)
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
