"""A plain printed page of sentences, tables and figures, with no script in it."""

import base64
from collections.abc import Iterable, Sequence
from dataclasses import replace

from optiprop.report.display import Table
from optiprop.report.figures.figure import Figure
from optiprop.report.templates import asset, fill
from optiprop.version import __version__

# The width of the page, and the height of a row of plots [inch].
_WIDTH, _HEIGHT = 7.4, 2.7


def _pictures(figure: Figure) -> list[str]:
    from optiprop.report.figures.static import plain_svg

    size = (_WIDTH / figure.columns, _HEIGHT)
    return [base64.b64encode(plain_svg(replace(figure, panels=[own]), size)).decode() for own in figure.panels]


def render_sheet(
    title: str,
    sentences: Iterable[str],
    cautions: Iterable[str],
    blocks: Sequence[Table | Figure],
    about: Sequence[tuple[str, str]] = (),
    font_size: float = 9,
) -> str:
    return fill(
        "sheet.html",
        title=title,
        about=about,
        sentences=list(sentences),
        cautions=list(cautions),
        blocks=[(own, _pictures(own) if isinstance(own, Figure) else None) for own in blocks],
        style=asset("print.css"),
        font_size=font_size,
        version=__version__,
    )
