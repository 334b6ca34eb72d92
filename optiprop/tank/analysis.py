"""Propulsion factors from self-propulsion runs, by thrust and by torque identity."""

import math
from typing import Any

from optiprop.physics.interaction import michalski
from optiprop.physics.propeller import open_water
from optiprop.powering.ship.propeller import THRUST_TERMS, TORQUE_TERMS
from optiprop.tank import load_variation
from optiprop.tank.loading import LoadedTest, properties
from optiprop.tank.schema import Run

IDENTITY = (
    "advance_ratio",
    "wake_fraction",
    "hull_efficiency",
    "open_water_efficiency",
    "relative_rotative_efficiency",
)
WARNINGS = {
    "thrust_outside_curve": "its KT is outside the open-water curve, which is not extrapolated",
    "torque_outside_curve": "its KQ is outside the open-water curve, which is not extrapolated",
    "no_resistance": "it has no resistance, and no runs at its speed with other tow forces to estimate one from",
    "resistance_estimated": "its resistance is estimated from load variation",
    "implausible_deduction": "its thrust deduction is outside -0.1 to 0.6; "
    "are thrust and power sums over all propellers?",
}


def curve_at(curves: dict[str, float], terms: tuple[str, ...], advance: float) -> float:
    return open_water.coefficient(advance, *(curves[term] for term in terms))


def _advance_at(curves: dict[str, float], terms: tuple[str, ...], measured: float) -> float:
    """The J at which a curve has the measured value; NaN outside the curve."""
    from scipy.optimize import brentq

    low, high = curves["min_measured_advance"], curves["greatest_advance"]
    if not curve_at(curves, terms, high) <= measured <= curve_at(curves, terms, low):
        return math.nan
    return float(brentq(lambda advance: curve_at(curves, terms, advance) - measured, low, high, xtol=1e-14))


def _identity(
    curves: dict[str, float] | None, advance: float, hull_advance: float, deduction: float, thrust_over_torque: float
) -> dict[str, float]:
    if curves is None or math.isnan(advance):
        return dict.fromkeys(IDENTITY, math.nan)
    thrust, torque = curve_at(curves, THRUST_TERMS, advance), curve_at(curves, TORQUE_TERMS, advance)
    wake = 1 - advance / hull_advance
    # Under either identity one of the two coefficients cancels.
    rotative = thrust_over_torque * torque / thrust if thrust > 0 else math.nan
    values = (
        advance,
        wake,
        michalski.hull_efficiency(wake, deduction),
        open_water.efficiency(advance, thrust, torque),
        rotative,
    )
    return dict(zip(IDENTITY, values, strict=True))


def _analysed(loaded: LoadedTest, run: Run, estimate: float) -> dict[str, Any]:
    density, count = float(properties(loaded.test.water)["density"]), loaded.test.propeller.count
    diameter, revolutions = loaded.diameter_at(loaded.scale_of(run)), run.rpm or math.nan
    resistance = run.resistance or estimate
    power = run.delivered_power or 2 * math.pi * revolutions * (run.torque or math.nan)
    thrust_coefficient = run.thrust / (count * density * revolutions**2 * diameter**4)
    torque_coefficient = power / (count * 2 * math.pi * density * revolutions**3 * diameter**5)
    deduction = (run.thrust + run.tow_force - resistance) / run.thrust
    result: dict[str, Any] = {
        "speed_m_s": run.speed,
        "scale": loaded.scale_of(run),
        "resistance_n": resistance,
        "thrust_n": run.thrust,
        "thrust_coefficient": thrust_coefficient,
        "torque_coefficient": torque_coefficient,
        "thrust_deduction": deduction,
        "propulsive_efficiency": (resistance - run.tow_force) * run.speed / power,
    }
    warnings = [] if run.resistance else ["no_resistance" if math.isnan(estimate) else "resistance_estimated"]
    warnings += ["implausible_deduction"] * (deduction < -0.1 or deduction > 0.6)
    for name, terms, measured in (
        ("thrust", THRUST_TERMS, thrust_coefficient),
        ("torque", TORQUE_TERMS, torque_coefficient),
    ):
        advance = math.nan if loaded.curves is None else _advance_at(loaded.curves, terms, measured)
        warnings += [f"{name}_outside_curve"] * (
            loaded.curves is not None and math.isnan(advance) and not math.isnan(measured)
        )
        hull_advance = run.speed / (revolutions * diameter)
        result[f"{name}_identity"] = _identity(
            loaded.curves, advance, hull_advance, deduction, thrust_coefficient / torque_coefficient
        )
    wake = result["thrust_identity"]["wake_fraction"] if run.wake_fraction is None else run.wake_fraction
    return result | {"wake_fraction": wake, "warnings": warnings}


def analyse(loaded: LoadedTest) -> dict[str, Any]:
    """Every run's factors, NaN where they cannot be had, and the estimates from load variation."""
    varied = load_variation.estimates(loaded)
    estimated = {
        number: estimate["resistance_n"] * (loaded.runs[number - 1].speed / estimate["speed_m_s"]) ** 2
        for estimate in varied
        for number in estimate["runs"]
        if estimate["resistance_n"] > 0
    }
    runs = [_analysed(loaded, run, estimated.get(number, math.nan)) for number, run in enumerate(loaded.runs, 1)]
    return {"name": loaded.test.name, "runs": runs, "load_variation": varied}
