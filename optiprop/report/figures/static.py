"""Draws a figure with matplotlib, for a PNG or SVG file."""

import io
import math
import threading
from typing import Any

from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure as Canvas
from matplotlib.patches import Patch

from optiprop.report.figures.figure import Figure, Map, Panel, Series, region_colour

_MARKERS = {"star": ("*", 260), "ring": ("o", 60), "square": ("s", 55)}
# Drawn so much larger than printed, which makes the lettering that of the page.
_FOR_PRINT = 1.3
# matplotlib's font cache is not safe to use from several threads.
_DRAWING = threading.Lock()


def _draw_series(axes: Any, series: Series, shade_label: str) -> None:
    if series.style in ("line", "dashed"):
        width = 0.6 if len(series.x) > 2000 else 1.6
        axes.plot(
            series.x,
            series.y,
            "--" if series.style == "dashed" else "-",
            color=series.colour,
            linewidth=width,
            label=series.name,
        )
    elif series.style == "band":
        axes.fill_between(
            series.x, series.y, series.upper, color=series.colour, alpha=0.25, linewidth=0, label=series.name
        )
    elif series.shade is not None:
        axes.figure.colorbar(axes.scatter(series.x, series.y, s=12, c=series.shade, linewidths=0), label=shade_label)
    elif series.style == "points":
        axes.scatter(series.x, series.y, s=12, color=series.colour, linewidths=0, label=series.name)
    else:
        marker, size = _MARKERS[series.style]
        face, edge = (series.colour, "white") if series.style == "star" else ("none", series.colour)
        axes.scatter(
            series.x,
            series.y,
            s=size,
            marker=marker,
            facecolors=face,
            edgecolors=edge,
            linewidths=1.3,
            zorder=5,
            clip_on=False,
            label=series.name,
        )


def _draw_map(axes: Any, space: Map, shade_label: str) -> list[Patch]:
    colours = [region_colour(k) for k in range(max(space.causes, default=-1) + 1)]
    if colours:
        axes.pcolormesh(
            space.x,
            space.y,
            space.ruled_out,
            cmap=ListedColormap(colours),
            vmin=-0.5,
            vmax=len(colours) - 0.5,
            rasterized=True,
        )
    axes.figure.colorbar(axes.pcolormesh(space.x, space.y, space.values, rasterized=True), label=shade_label)
    return [Patch(color=colours[k], label=cause) for k, cause in space.causes.items()]


def _draw_panel(axes: Any, panel: Panel) -> None:
    regions = [] if panel.map is None else _draw_map(axes, panel.map, panel.shade_label)
    for series in panel.series:
        _draw_series(axes, series, panel.shade_label)
    axes.set(title=panel.title, xlabel=panel.x_label, ylabel=panel.y_label)
    if panel.y_range is not None:
        axes.set_ylim(panel.y_range)
    if panel.is_to_scale:
        axes.set_aspect("equal", "datalim")
    if panel.map is None:
        axes.grid(color="#e5e5e5")
        axes.set_axisbelow(True)
    if panel.has_legend and len(handles := axes.get_legend_handles_labels()[0] + regions) > 1:
        # A map has no empty corner.
        above = {"loc": "lower left", "bbox_to_anchor": (0, 1), "frameon": False} if panel.map else {}
        axes.legend(
            handles=handles, fontsize="small", framealpha=0.9, ncols=2 if above or len(handles) > 5 else 1, **above
        )


def draw(figure: Figure, subtitle: str) -> Canvas:
    rows = math.ceil(len(figure.panels) / figure.columns)
    with _DRAWING:
        canvas = Canvas(
            figsize=(8.5 if figure.columns == 1 else 12, 5.2 if rows == 1 else 3.2 * rows + 0.5), layout="constrained"
        )
        # The subtitle is the user's text, in which a dollar sign must not start a formula.
        canvas.suptitle(f"{figure.title}: {subtitle[:70]}", parse_math=False)
        for k, panel in enumerate(figure.panels, 1):
            _draw_panel(canvas.add_subplot(rows, figure.columns, k), panel)
    return canvas


def picture(figure: Figure, subtitle: str, kind: str) -> bytes:
    """The content of a "png" or "svg" file."""
    canvas, content = draw(figure, subtitle), io.BytesIO()
    with _DRAWING:
        canvas.savefig(content, format=kind, dpi=130)
    return content.getvalue()


def plain_svg(figure: Figure, size: tuple[float, float]) -> bytes:
    """A figure of one panel without its title, at its size in inches on a printed page."""
    content, (width, height) = io.BytesIO(), size
    with _DRAWING:
        canvas = Canvas(figsize=(_FOR_PRINT * width, _FOR_PRINT * height), layout="constrained")
        _draw_panel(canvas.add_subplot(), figure.panels[0])
        canvas.savefig(content, format="svg", metadata={"Date": None})
    return content.getvalue()
