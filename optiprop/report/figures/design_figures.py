"""Figures of one design: its power curves, wake, route and years."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from optiprop.advice.built_design import BuiltDesign
from optiprop.advice.plant_curves import PlantCurves
from optiprop.compiled.engine import Array
from optiprop.physics.water import GRAVITY
from optiprop.powering.methods import INTERACTION
from optiprop.report.display import KMH, shown
from optiprop.report.figures.figure import INK, Figure, Panel, Series, colour
from optiprop.voyage.case import Case

_DEPTH_RATIOS = (1.3, 1.5, 2.0, 3.0)
_MOST_DAYS_DRAWN, _MOST_LEGS_DRAWN = 12_000, 2_000


@dataclass(frozen=True)
class Subject:
    """A design as built, and its description."""

    built: BuiltDesign
    design: Mapping[str, Any]
    shows_poles: bool = False

    @property
    def case(self) -> Case:
        return self.built.case

    @property
    def curves(self) -> PlantCurves:
        return PlantCurves(self.built, self.design["design_point"])

    @property
    def stride(self) -> int:
        """Of a very long route only every so many legs are drawn, which bounds the size of the report."""
        return math.ceil(len(self.design.get("legs", [self.design])) / _MOST_LEGS_DRAWN)

    @property
    def points(self) -> list[Mapping[str, Any]]:
        return list(self.design.get("legs", [self.design])[:: self.stride])

    @property
    def draught(self) -> float:
        """On the way out; with a gauge, on the median day."""
        return float(self.points[0]["draught_m"])

    def along(self, name: str) -> Array:
        return np.array([point[name] for point in self.points], float)


def power(subject: Subject) -> Figure:
    draught, own_depth = subject.draught, subject.design["depth_m"]
    draught = max(draught, subject.points[0].get("lead_draught_m", 0.0))
    depths = {round(ratio * draught, 1) if draught > 1 else ratio * draught for ratio in _DEPTH_RATIOS}
    if own_depth is not None and own_depth > draught:
        depths = {depth for depth in depths if abs(depth / own_depth - 1) > 0.08} | {own_depth}
    top = 1.35 * np.nanmax(subject.along("speed_m_s"))
    series, highest = [], 0.0
    for k, depth in enumerate(
        [*sorted(depths), *[math.inf] * (subject.case.config.interaction != "michalski-published")]
    ):
        speeds = np.linspace(0.25, 1, 80) * min(top, 0.7 * math.sqrt(GRAVITY * depth))
        powers = subject.built.results_at(("brake_power_kw",), speeds, depth, subject.draught)["brake_power_kw"]
        name = f"{depth:.3g} m (h/T {depth / draught:.1f})" if depth < math.inf else "deep water"
        series.append(Series(name, speeds * KMH, powers, colour=colour(k)))
        highest = max(highest, np.nanmax(powers, initial=0.0))
    series.append(
        Series(
            "this design" if len(subject.points) == 1 else "each leg, at its own draught",
            subject.along("speed_m_s") * KMH,
            subject.along("brake_power_kw"),
            "star" if len(subject.points) == 1 else "ring",
            INK,
        )
    )
    y_range = (0.0, min(1.05 * highest, 3 * subject.design["brake_power_kw"]))
    if subject.design.get("installed_power_kw"):
        installed = subject.built.propulsion_power / 1e3
        usable = installed * (subject.design.get("usable_power_share") or 1.0)
        ends = [0.25 * top * KMH, top * KMH]
        series.append(Series("power available for propulsion", ends, [installed] * 2, "dashed", INK))
        if usable < 0.99 * installed:
            series.append(Series("usable with this gear and pitch", ends, [usable] * 2, "dashed", colour(7)))
        y_range = (0.0, 1.2 * max(installed, subject.design["brake_power_kw"]))
    panel = Panel("", shown("speed_m_s").heading, shown("brake_power_kw").heading, series, y_range=y_range)
    return Figure(
        "Power against speed",
        f"At a draught of {subject.draught:.2f} m. No curve goes beyond a depth Froude number of 0.7.",
        [panel],
    )


def interaction(subject: Subject) -> Figure:
    draught, froude = subject.points[0].get("lead_draught_m", subject.draught), np.linspace(0.05, 0.95, 361)
    ratios = np.array([1.5, 2.0, 3.0, 4.0, 8.0])[:, None]
    speeds, depths = froude * np.sqrt(GRAVITY * ratios * draught), ratios * draught
    names = ("wake_fraction", "thrust_deduction", "hull_efficiency")
    in_use = subject.case.config.interaction
    pair = ("michalski", "michalski-published")
    if not (subject.shows_poles and in_use in pair):
        pair = ("michalski-anchored", "michalski" if in_use == "michalski-anchored" else in_use)
    titles = {method: INTERACTION[method].label for method in pair}
    curves = {
        method: subject.built.with_interaction(method).results_at(names, speeds, depths, subject.draught)
        for method in titles
    }
    panels = []
    for name in names:
        low, high = np.nanmin(curves[pair[0]][name]), np.nanmax(curves[pair[0]][name])
        for method, title in titles.items():
            values = np.broadcast_to(curves[method][name], (len(ratios), len(froude))).copy()
            if method == "michalski-published":
                values[:, 1:][np.abs(np.diff(values)) > high - low] = np.nan  # no line across a pole
            series = [
                Series(f"h/T {ratio:g}", froude, row, colour=colour(k))
                for k, (ratio, row) in enumerate(zip(ratios.ravel(), values, strict=True))
            ]
            if method == in_use:
                series.append(
                    Series(
                        "this design",
                        subject.along("depth_froude"),
                        subject.along(name),
                        "star" if len(subject.points) == 1 else "ring",
                        INK,
                    )
                )
            y_range = (low - 0.25 * (high - low), high + 0.25 * (high - low)) if "michalski-published" in pair else None
            panels.append(
                Panel(
                    title,
                    shown("depth_froude").heading,
                    shown(name).heading,
                    series,
                    y_range=y_range,
                    has_legend=name == names[0],
                )
            )
    caption = "Michalski's trend is kept constant below a depth Froude number of 0.55."
    caption += " As published, it has poles at 0.215 and 0.443." * ("michalski-published" in pair)
    return Figure("Wake, thrust deduction and hull efficiency", caption, panels, columns=2)


def route(subject: Subject) -> Figure | None:
    if "legs" not in subject.design:
        return None
    ends = np.cumsum([0, *(leg["distance_km"] for leg in subject.design["legs"])])
    distance = np.repeat(np.append(ends[: -1 : subject.stride], ends[-1]), 2)[1:-1]

    def steps(label: str, name: str, index: int) -> Series:
        return Series(label, distance, np.repeat(subject.along(name) * shown(name).scale, 2), colour=colour(index))

    draughts = [steps("draught", "draught_m", 1)]
    if lead := subject.case.config.convoy:
        draughts = [steps("barges", "draught_m", 1), steps(lead.replace("-", " "), "lead_draught_m", 2)]
    panels = [
        Panel("", "Distance sailed [km]", "Depth and draught [m]", [steps("depth", "depth_m", 0), *draughts]),
        Panel(
            "",
            "Distance sailed [km]",
            "Speed [km/h]",
            [steps("through the water", "speed_m_s", 0), steps("over the ground", "ground_speed_m_s", 2)],
        ),
        Panel("", "Distance sailed [km]", "Brake power [kW]", [steps("brake power", "brake_power_kw", 0)]),
    ]
    panels = [
        replace(panel, y_range=(0.0, 1.1 * max(np.nanmax(series.y) for series in panel.series))) for panel in panels
    ]
    caption = "Out and back." if subject.case.route and subject.case.route.round_trip else "One way."
    caption += f" One leg in {subject.stride} is drawn." * (subject.stride > 1)
    return Figure(
        "Along the route", caption + " On the median day of the gauge record." * ("gauge" in subject.design), panels
    )


def gauge(subject: Subject) -> Figure | None:
    record = subject.case.gauge
    if record is None:
        return None
    values, label = record.daily_levels + subject.case.values["depth_at_zero"], "Fairway depth [m]"
    caption = "The payload is not known without a lightship weight."
    if subject.design["payload_t"] is not None:
        values, label = subject.built.daily_payload() / 1e3, "Payload [t]"
        caption = "The payload is zero on days too shallow for the propellers, or above the flood mark."
    year_of_day = np.searchsorted(record.years, record.days.astype("datetime64[Y]").astype(int) + 1970)
    means = np.bincount(year_of_day, values) / np.bincount(year_of_day)
    panels = []
    if not record.is_dated:
        rising = np.argsort(record.daily_levels, kind="stable")
        curves = [Series("all years", np.linspace(0, 365, len(values)), values[rising], colour=colour(0))]
        if len(means) > 1:
            worst = values[year_of_day == means.argmin()]
            curves.append(Series(str(record.years[means.argmin()]), np.arange(len(worst)), worst, colour=colour(1)))
        panels.append(Panel("", "Days of the year, from the lowest level to the highest", label, curves))
    if record.is_dated or len(means) > 1:
        years = 1970 + record.days.astype(float) / 365.2425
        # A long record is drawn by its lowest value in each few days, so that no stoppage is lost.
        starts = np.arange(0, len(years), math.ceil(len(years) / _MOST_DAYS_DRAWN))
        ends = np.clip(np.add.outer(record.years, (0, 1)).ravel(), years[0], years[-1])
        days = [Series("each day", years[starts], np.minimum.reduceat(values, starts), colour=colour(5))]
        mean = Series("mean of the year", ends, np.repeat(means, 2), colour=INK)
        panels.append(
            Panel(
                "" if record.is_dated else "Mean of each year, idle days included",
                "Year",
                label,
                [*days * record.is_dated, mean],
            )
        )
    return Figure("Through the years", caption, panels)
