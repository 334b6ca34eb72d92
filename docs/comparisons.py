"""Our results beside published examples, measurements and exact calculations."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import optiprop
from docs import published
from docs.published import HOLTROP_WATER, KNOT
from optiprop import models
from optiprop.evaluation.derived_cases import as_built
from optiprop.evaluation.description import describe
from optiprop.evaluation.steps import evaluate_case
from optiprop.voyage.conditions import Conditions
from optiprop.voyage.operation import sail
from optiprop.voyage.problem import pose
from optiprop.voyage.years.loading import at_levels, daily_payload

STUDIES = Path(__file__).parent.parent / "studies"
Rows = Iterator[tuple[str, ...]]


def error(ours: Any, theirs: Any, digits: int = 1) -> str:
    return f"{round(100 * (ours / theirs - 1), digits) + 0.0:+.{digits}f} %"


def holtrop_1982() -> Rows:
    yield "Quantity", "Published", "optiprop", "Error"
    forces = models.resistance(published.HOLTROP_1982, 25 * KNOT, method="holtrop-1982", **HOLTROP_WATER)._asdict()
    for name, printed in published.HOLTROP_1982_KN.items():
        yield (
            f"{name.capitalize()} resistance [kN]",
            f"{printed}",
            f"{forces[name] / 1e3:.2f}",
            error(forces[name] / 1e3, printed, 2),
        )
    factors = models.holtrop_interaction(
        published.HOLTROP_1982,
        25 * KNOT,
        8,
        area_ratio=0.7393,
        screws="single",
        method="holtrop-1982",
        viscosity=HOLTROP_WATER["viscosity"],
    )
    for ours, (name, printed) in zip(factors, published.HOLTROP_1982_FACTORS.items(), strict=True):
        yield name.replace("_", " ").capitalize(), f"{printed}", f"{ours:.4f}", error(ours, printed, 2)


def holtrop_1984() -> Rows:
    yield "Speed [kn]", "Published R [kN]", "Error in R_W", "Error in R", "Published P_D [kW]", "Error in P_D"
    hull, propeller = published.HOLTROP_1984, published.HOLTROP_1984_PROPELLER
    for knots, wave, _, _, total, _, _, power, *_ in published.HOLTROP_1984_ROWS:
        found = models.resistance(hull, knots * KNOT, **HOLTROP_WATER)
        w, t, rotative = models.holtrop_interaction(
            hull, knots * KNOT, **propeller, viscosity=HOLTROP_WATER["viscosity"]
        )
        point = models.operating_point(
            found.total / (1 - t) / 2, knots * KNOT * (1 - w), **propeller, blades=5, density=1025
        )
        yield (
            f"{knots}",
            f"{total}",
            error(found.wave / 1e3, wave, 2),
            error(found.total / 1e3, total, 2),
            f"{power}",
            error(2 * point.delivered_power / rotative / 1e3, power, 2),
        )


def benedek_2008() -> Rows:
    yield "Speed [kn]", "V_A by optiprop [m/s]", "Error against Benedek's calculation", "Error against measurement"
    ship = published.VICTORY
    for knots, thrust, wake, _, _, printed, measured in published.VICTORY_ROWS:
        small, large = (knots * KNOT / math.sqrt(scale) for scale in (50, 6))
        frictions = models.friction_coefficient(np.array([small / 50, large / 6]) * ship["length"] / ship["viscosity"])
        loading = thrust / (0.5 * ship["density"] * small**2 * ship["wetted_surface"] / 50**2)
        ours = large * (
            1
            - models.benedek_2008(
                loading, wake, *frictions, ship["wetted_surface"] / (math.pi * ship["diameter"] ** 2 / 4)
            ).wake_fraction
        )
        yield f"{knots}", f"{ours:.3f}", error(ours, printed), error(ours, measured)


def victory() -> Rows:
    found = optiprop.scale_test(STUDIES / "victory.yaml", to_scale=6, line="hull").query("scale > 6")
    _, _, _, _, thrust, _, advance = published.VICTORY_ROWS[2]
    yield "Quantity and method, from scale", *(f"{scale:g}" for scale in found.scale.unique())
    for label, column, measured in (("Thrust", "thrust_n", thrust), ("V_A", "advance_speed_m_s", advance)):
        for method, rows in found.dropna(subset=column).groupby("method", sort=False):
            yield f"{label}, `{method}`", *(error(value, measured) for value in rows[column])


def squat() -> Rows:
    yield "Method", "Mean absolute error", "Mean error", "Worst underprediction"
    _, speed, measured = np.transpose(published.SQUAT_RUNS)
    for method in ("auto", "icorels", "romisch", "huuska", "barrass", "barrass-2004"):
        # Barrass's blockage form is not dimensionless, so all are taken at 25 times the size and scaled back.
        hull = models.Hull(
            *(25 * getattr(published.SQUAT_MODEL, name) for name in ("length", "beam", "design_draught")),
            published.SQUAT_MODEL.block_coefficient,
        )
        ratio = (
            1e3
            * models.squat(hull, 5 * speed, 25 * published.SQUAT_DEPTH, 25 * published.SQUAT_WIDTH, method=method)
            / 25
            / measured
        )
        yield (
            f"`{method}`",
            f"{100 * np.abs(ratio - 1).mean():.1f} %",
            error(ratio.mean(), 1),
            error(ratio.min(), 1) if ratio.min() < 1 else "none",
        )


@np.errstate(all="ignore")
def day_by_day(study: optiprop.Study) -> dict[str, float]:
    """The yearly figures of a round trip in ballast, from a voyage at each day's own level."""
    record, case = study.gauge, study.case_as_written()
    built = as_built(case, describe(case))
    points = pose(built).points
    sails = daily_payload(points, record) > 0
    each_day = Conditions(at_levels(points, record, record.daily_levels[sails, None]), ())
    legs = sail(each_day, evaluate_case(built).operation.plant).points.compute(("time", "fuel", "payload"))
    trips = 86400 / (legs["time"].sum(axis=1) + study.inputs.operation.port_time)
    tonnes, fuel = np.zeros(len(sails)), (trips * legs["fuel"].sum(axis=1)).sum()
    tonnes[sails] = trips * legs["payload"][:, 0] / 1e3
    years = record.days.astype("datetime64[Y]")
    return {
        "navigable_share": sails.mean(),
        "tonnes_per_year": 365.25 * tonnes.mean(),
        "fuel_kg_per_t": fuel / tonnes.sum(),
        "worst_year_tonnes": 365.25 * min(tonnes[years == year].mean() for year in np.unique(years)),
    }


def distribution() -> Rows:
    for diameter in (1.2, 1.7, 2.2):
        study = optiprop.load_study(STUDIES / "kaub.yaml", {"propeller.diameter": diameter})
        exact, ours = day_by_day(study), optiprop.evaluate(study)
        if diameter == 1.2:
            yield "Diameter [m]", *(f"`{name}`" for name in exact)
        yield f"{diameter}", *(error(ours[name], value, 2) for name, value in exact.items())


def kcs() -> Rows:
    """A bare model in fresh water, which is taken to be at 15 degrees."""
    yield "Depth Froude number", "Measured [N]", "optiprop [N]", "Error"
    hull = published.KCS | {"transom_area": 0, "appendage_area": 0}
    for froude, measured in published.KCS_RUNS:
        speed = froude * math.sqrt(9.81 * published.KCS_TANK["depth"])
        study = {
            "hull": hull,
            "propeller": {"diameter": 0.1},
            "operation": {"speed": f"{speed:.5f} m/s"},
            "waterway": published.KCS_TANK,
        }
        found = optiprop.evaluate(study)
        ours = found.resistance_n - found.correlation_resistance_n
        yield f"{froude:.2f}", f"{measured:.2f}", f"{ours:.2f}", error(ours, measured, 0)
