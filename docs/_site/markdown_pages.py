"""Let the same Markdown files serve in the repository and on the site.

The navigation is made from the lists of links in ``index.md``. Each page in ``about/`` only links
to a file outside ``docs/``. The site shows that file in the page's place, and links to the file
lead to the page.
"""

import os
import re
from pathlib import Path

from docutils import nodes

DOCS = Path(__file__).resolve().parents[1]
LINK = re.compile(r"(?<=\]\()(?!\w+:)[^)#]+")
LONG_CELL = 80  # characters
LISTED_PAGE = re.compile(r"^- \[([^]]+)\]\(([^)]+)\.md\)", re.MULTILINE)


def outside_files():
    """The file that each page in ``about/`` stands for."""
    return {
        page: (page.parent / LINK.search(page.read_text("utf-8"))[0]).resolve()
        for page in (DOCS / "about").glob("*.md")
    }


def with_site_links(text, origin, page):
    """The text of the file ``origin``, with links that work from ``page`` on the site."""
    page_of = {file: own for own, file in outside_files().items()}

    def moved(link):
        target = (origin.parent / link[0]).resolve()
        return Path(os.path.relpath(page_of.get(target, target), page.parent)).as_posix()

    return LINK.sub(moved, text)


def navigation(index):
    """A hidden table of contents for each section of the front page that lists pages."""
    trees = []
    for section in index.split("\n## ")[1:]:
        caption = section.partition("\n")[0]
        entries = [f"{title} <{name}>" for title, name in LISTED_PAGE.findall(section)]
        if entries:
            lines = ["```{toctree}", ":hidden:", f":caption: {caption}", *entries, "```"]
            trees.append("\n".join(lines))
    return "\n\n".join(trees)


def prepare(app, name, source):
    page = DOCS / f"{name}.md"
    if name.startswith("reference/generated/"):
        return
    text = source[0]
    origin = outside_files().get(page, page)
    if origin != page:
        app.env.note_dependency(str(origin))
        title = text.partition("\n")[0]
        text = origin.read_text("utf-8")
        if origin.suffix != ".md":
            text = f"{title}\n\n```text\n{text}\n```\n"
    text = with_site_links(text, origin, page)
    if name == "index":
        text = f"{text}\n{navigation(text)}\n"
    source[0] = text


def mark_long_cells(app, document):
    """Mark the table cells that hold sentences, so that a narrow screen keeps them wide enough."""
    for cell in document.findall(nodes.entry):
        if len(cell.astext()) > LONG_CELL:
            cell["classes"].append("long")


def setup(app):
    app.connect("doctree-read", mark_long_cells)
    app.connect("source-read", prepare)
    return {"parallel_read_safe": True}
