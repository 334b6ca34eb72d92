"""The page of a calibration: measured against predicted, where the errors lie, and the currents."""

from collections.abc import Iterator

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.report.display import KMH, Table, shown
from optiprop.report.figures.figure import COLOURS, INK, Figure, Panel, Series
from optiprop.report.sheet import render_sheet
from optiprop.report.tables.calibration_tables import calibration_tables, currents_table, summary_sentence
from optiprop.report.tables.input_tables import report_head
from optiprop.study.study import Study
from optiprop.tank.fit_quality import Fit

_MOST_DRAWN = 600


def _columns(fit: Fit) -> dict[str, Array]:
    """Of the points of the first quantity; of a long log, an even sample."""
    points = [own for own in fit["points"] if own["quantity"] == fit["points"][0]["quantity"]]
    points = points[:: -(-len(points) // _MOST_DRAWN)]
    columns = {
        name: np.array([own[name] for own in points], float) for name in points[0] if name not in ("time", "quantity")
    }
    if "time" in points[0]:
        columns["day"] = _days(fit, [own["time"] for own in points])
    return columns


def _days(fit: Fit, times: list[str]) -> Array:
    return np.asarray(
        (np.array(times, "datetime64[s]") - np.datetime64(fit["days"][0]["date"])) / np.timedelta64(1, "D")
    )


def _agreement(fit: Fit, columns: dict[str, Array]) -> Figure:
    how = shown(fit["points"][0]["quantity"])
    measured, panels = how.scale * columns["measured"], []
    for stage, colour in (("before", COLOURS[1]), ("after", COLOURS[0])):
        points = Series("", measured, measured * (1 + columns[f"error_{stage}"]), "points", colour)
        line = Series("", [0, measured.max()], [0, measured.max()], "dashed", INK)
        panels.append(
            Panel(
                f"{stage.capitalize()} the fit",
                f"Measured {how.heading[0].lower()}{how.heading[1:]}",
                "Predicted",
                [points, line],
                has_legend=False,
            )
        )
    return Figure("Measured against predicted", "At the speed through the water of each run or point.", panels, 2)


def _residuals(fit: Fit, columns: dict[str, Array]) -> Figure:
    errors, panels = 100 * columns["error_after"], []
    axes = {
        "Speed through the water [km/h]": KMH * columns["speed_m_s"],
        "Depth [m]": columns["depth_m"],
        "Draught [m]": columns["draught_m"],
    }
    axes |= {f"Days from {fit['days'][0]['date']}": columns["day"]} if "day" in columns else {}
    for label, values in axes.items():
        series = [Series("Runs", values, errors, "points")]
        if values is columns.get("day"):
            daily = 100 * np.array([own["error_left_out"] for own in fit["days"]], float)
            series.append(
                Series(
                    "Each day, left out",
                    _days(fit, [own["date"] for own in fit["days"]]) + 0.5,
                    daily,
                    colour=COLOURS[1],
                )
            )
        panels.append(Panel("", label, "Error [%]", series))
    caption = (
        "Above zero, the prediction is too high. "
        "A trend shows an effect that the model lacks. Fouling makes the error fall with time."
    )
    return Figure("The errors that remain", caption, panels, 2)


def _currents(fit: Fit) -> Iterator[Figure]:
    if len(reaches := fit.get("currents", [])) > 1:
        x = [own.get("river_km", k) for k, own in enumerate(reaches, 1)]
        y, error = (KMH * np.array([own[name] for own in reaches]) for name in ("current_m_s", "standard_error_m_s"))
        series = [
            Series("Two standard errors", x, y - 2 * error, "band", upper=y + 2 * error),
            Series("Fitted", x, y, "points"),
        ]
        label = "River kilometre" if "river_km" in reaches[0] else "Reach"
        caption = f"The mean over the log, positive against a ship that sails {fit['currents_against']}."
        yield Figure("The fitted currents", caption, [Panel("", label, "Current [km/h]", series)])


def calibration_figures(fit: Fit) -> list[Figure]:
    columns = _columns(fit)
    return [_agreement(fit, columns), _residuals(fit, columns), *_currents(fit)]


def render_calibration(study: Study, fit: Fit) -> str:
    blocks: list[Table | Figure] = [*calibration_figures(fit), *calibration_tables(fit), currents_table(fit)]
    cautions = (f"{doubt}." for doubt in fit["cautions"])
    return render_sheet(f"Calibration: {study.name}", [summary_sentence(fit)], cautions, blocks, report_head(study))
