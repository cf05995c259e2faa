"""The book's Sphinx extension: notebook downloads, the gallery, and the notebooks' settings."""

import os
from html import escape
from pathlib import Path
from typing import Any

import jupytext
from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from cilib_book.sources import ROOT, SITE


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
            download = f' <a href="../tables/{name}.csv" download>CSV</a>'
            cards.append(
                f'<li><a href="../notebooks/{notebook}.html#{name}">{picture}'
                f"<strong>{label}.</strong> {title}</a>{download * label.startswith('Table')}</li>"
            )
        return [nodes.raw("", f'<ul class="cilib-gallery">{"".join(cards)}</ul>', format="html")]


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    os.environ.update({ROOT: str(app.srcdir), SITE: str(app.outdir), "TQDM_DISABLE": "1"})
    app.add_directive("gallery", Gallery)
    app.connect("html-page-context", _offer_notebook, priority=400)
    return {"parallel_read_safe": True}


def _offer_notebook(app: Sphinx, page: str, _: str, context: dict[str, Any], __: Any) -> None:
    """Write a chapter as an .ipynb without outputs, and put it in the page's download menu."""
    source = Path(app.srcdir, f"{page}.py")
    if source.is_file():
        target = Path(app.outdir, "_sources", f"{page}.ipynb")
        target.parent.mkdir(parents=True, exist_ok=True)
        jupytext.write(jupytext.read(source), target)
        context["ipynb_source"] = f"{page}.ipynb"
