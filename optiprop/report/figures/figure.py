"""A figure as data, which is drawn by plotly in the report and by matplotlib in a file."""

from dataclasses import dataclass, field
from typing import Any, Literal

# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
INK = "#000000"
# Infeasible regions are pale, to stand back from the feasible one.
REGION_COLOURS = ("#f4c7b8", "#d9d9d9", "#e6d3ec", "#fbe7b2", "#c9b8a8", "#f6d5e3", "#b8bcc4", "#eee0d0")

Style = Literal["line", "dashed", "points", "star", "ring", "square", "band"]


@dataclass(frozen=True)
class Series:
    """With `shade`, points are coloured by value. A band runs from `y` to `upper`."""

    name: str
    x: Any
    y: Any
    style: Style = "line"
    colour: str = COLOURS[0]
    shade: Any = None
    upper: Any = None
    # The row of the front that each point stands for, if it can be picked.
    rows: Any = None


@dataclass(frozen=True)
class Map:
    """Values [y, x] where designs are feasible, and elsewhere the key in `causes` of what rules them out."""

    x: Any
    y: Any
    values: Any
    ruled_out: Any
    causes: dict[int, str]


@dataclass(frozen=True)
class Panel:
    title: str
    x_label: str
    y_label: str
    series: list[Series] = field(default_factory=list)
    shade_label: str = ""
    map: Map | None = None
    y_range: tuple[float, float] | None = None
    has_legend: bool = True
    is_to_scale: bool = False


@dataclass(frozen=True)
class Figure:
    title: str
    caption: str
    panels: list[Panel]
    columns: int = 1


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def region_colour(index: int) -> str:
    return REGION_COLOURS[index % len(REGION_COLOURS)]
