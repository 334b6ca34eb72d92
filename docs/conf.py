"""Sphinx builds the manual as a site that can be searched offline. The pages stay plain Markdown."""

import re
from typing import Any

from optiprop.version import __version__

project, release = "optiprop", __version__
extensions = ["myst_parser"]
source_suffix = {".md": "markdown"}
myst_heading_anchors = 4
highlight_language, smartquotes = "text", False
suppress_warnings = ["misc.highlighting_failure"]  # Pygments knows no CSV
html_theme, html_title = "furo", f"optiprop {release}"
# A page that is opened from a file may not fetch the excerpts of search results.
html_show_copyright = html_copy_source = html_show_search_summary = False


def _add_menu(app: Any, name: str, source: list[str]) -> None:
    """The site's menu follows the headings and links of index.md. A page that it leaves out is an error."""
    for section in re.split(r"(?m)^## ", source[0])[1:] if name == "index" else ():
        pages = "\n".join(re.findall(r"(?m)^\| \[[^]]+\]\((\S+)\.md\)", section))
        source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {section.splitlines()[0]}\n\n{pages}\n```\n"


def setup(app: Any) -> None:
    app.connect("source-read", _add_menu)
