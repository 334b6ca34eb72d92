"""Turns a panel into the data and layout that plotly.js draws."""

import html
from typing import Any

import numpy as np

from optiprop.report.figures.figure import Map, Panel, Series, region_colour

_MARKERS = {"points": ("circle", 6), "star": ("star", 18), "ring": ("circle-open", 11), "square": ("square-open", 11)}


def short(values: Any) -> Any:
    """Numbers to seven digits, which halves the size of the page."""
    array = np.asarray(values, float)
    return np.array([float(f"{value:.7g}") for value in array.ravel().tolist()]).reshape(array.shape)


def _text(text: str) -> str:
    """plotly reads tags in its labels."""
    return html.escape(text, quote=False)


def _colour_bar(label: str) -> dict[str, Any]:
    return {"title": {"text": _text(label), "side": "right"}, "thickness": 14}


def _series(series: Series, shade_label: str) -> dict[str, Any]:
    trace: dict[str, Any] = {"type": "scatter", "name": _text(series.name), "x": short(series.x), "y": short(series.y)}
    if series.style == "band":
        outline = {"x": np.append(trace["x"], trace["x"][::-1]), "y": np.append(trace["y"], short(series.upper)[::-1])}
        return (
            trace
            | outline
            | {"mode": "none", "fill": "toself", "fillcolor": "rgba(0,114,178,0.25)", "hoverinfo": "skip"}
        )
    if series.style in ("line", "dashed"):
        line = {
            "color": series.colour,
            "width": 1 if len(trace["x"]) > 2000 else 2,
            "dash": "dash" if series.style == "dashed" else "solid",
        }
        return trace | {"mode": "lines", "line": line}
    symbol, size = _MARKERS[series.style]
    marker = {
        "symbol": symbol,
        "size": size,
        "color": series.colour,
        "line": {"width": {"points": 0, "star": 1}.get(series.style, 2), "color": "white"},
    }
    if series.shade is not None:
        marker |= {"color": short(series.shade), "colorscale": "Viridis", "colorbar": _colour_bar(shade_label)}
    picks = {} if series.rows is None else {"customdata": np.asarray(series.rows)}
    return (
        trace | picks | {"mode": "markers", "marker": marker, "cliponaxis": False, "showlegend": series.shade is None}
    )


def _map(space: Map, shade_label: str) -> list[dict[str, Any]]:
    grid = {"type": "heatmap", "x": short(space.x), "y": short(space.y), "hoverongaps": False}
    traces = []
    if np.isfinite(space.values).any():
        traces.append(
            grid
            | {
                "z": short(space.values),
                "name": "feasible",
                "colorscale": "Viridis",
                "colorbar": _colour_bar(shade_label),
            }
        )
    for k, cause in space.causes.items():
        region = {
            "z": np.where(space.ruled_out == k, 1, np.nan),
            "colorscale": [[0, region_colour(k)], [1, region_colour(k)]],
        }
        traces.append(
            grid
            | region
            | {
                "name": _text(cause),
                "showscale": False,
                "showlegend": True,
                "hovertemplate": "violates %{data.name}<extra></extra>",
            }
        )
    return traces


def plot_of(panel: Panel) -> dict[str, Any]:
    traces = ([] if panel.map is None else _map(panel.map, panel.shade_label)) + [
        _series(series, panel.shade_label) for series in panel.series
    ]
    axis = {
        "gridcolor": "#e8e8e8",
        "zeroline": False,
        "linecolor": "#888",
        "showline": True,
        "automargin": True,
        "exponentformat": "none",
    }
    layout = {
        "xaxis": axis | {"title": {"text": _text(panel.x_label), "standoff": 8}},
        "yaxis": axis
        | {"title": {"text": _text(panel.y_label), "standoff": 8}}
        | ({"range": panel.y_range} if panel.y_range else {}),
        # Below the plot, since the toolbar is above it.
        "legend": {"orientation": "h", "x": 0, "y": 0, "yref": "container", "yanchor": "bottom"},
        "showlegend": panel.has_legend and len(traces) > 1,
        "margin": {"l": 60, "r": 20, "t": 28, "b": 45},
        "font": {"family": "system-ui, sans-serif", "size": 12},
        "hovermode": "closest",
    }
    return {"data": traces, "layout": layout}
