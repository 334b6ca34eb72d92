"""The speed plan against scipy's constrained optimiser."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq, minimize
from support import ROUTE, STUDIES, route

import optiprop
from optiprop.voyage.conditions import lay_out
from optiprop.voyage.problem import pose


def totals(study):
    """Fuel [kg] and time [h] as functions of the legs' speeds."""
    points = lay_out(pose(study.case_as_written())).points
    return (lambda v: points.value("fuel", speed=v[None]).sum()), (
        lambda v: points.value("time", speed=v[None]).sum() / 3600
    )


@pytest.mark.parametrize(
    ("file", "hours"), [(ROUTE, 36), (ROUTE, 42), (ROUTE, 60), (STUDIES / "waal.yaml", 13), (STUDIES / "waal.yaml", 17)]
)
def test_no_worse_than_slsqp(file, hours):
    study = optiprop.load_study(file, {"operation.arrival_time": f"{hours} h", "engine.gear_ratio": 5.5})
    plan, flat_out = optiprop.evaluate(study), optiprop.evaluate(study, {"operation.arrival_time": "2 h"})
    fuel, time = totals(study)
    bounds = [
        (max(0.1 + current, study.inputs.operation.min_speed), top)
        for current, top in flat_out.legs[["current_m_s", "speed_m_s"]].to_numpy()
    ]
    start = np.mean(bounds, axis=1)
    # Unless cost and constraint are near 1, SLSQP's last line search fails on rounding, on some processors.
    scale = fuel(start)
    best = minimize(
        lambda v: fuel(v) / scale,
        start,
        jac="3-point",
        bounds=bounds,
        constraints={"type": "ineq", "fun": lambda v: 1 - time(v) / hours},
        options={"ftol": 1e-10, "maxiter": 400},
    )
    assert best.success
    assert (plan.feasible, plan.time_h) == (True, approx(hours, rel=1e-9))
    assert plan.fuel_kg == approx(scale * best.fun, rel=1e-4)


def test_the_savings_against_root_finding_by_scipy():
    plan = route(operation__arrival_time="45 h")
    speed = brentq(lambda v: route(operation__speed=f"{v} m/s").time_h - 45, 2, 4)
    power = brentq(lambda p: route(operation__power=f"{p} kW").time_h - 45, 100, 400)
    steady = (route(operation__speed=f"{speed} m/s").fuel_kg, route(operation__power=f"{power} kW").fuel_kg)
    assert (plan.constant_speed_fuel_kg, plan.constant_power_fuel_kg) == approx(steady, rel=1e-8)
    assert plan.saving_over_constant_speed == approx(1 - plan.fuel_kg / steady[0], abs=1e-8)
    assert plan.fuel_kg < min(steady)


def test_a_timetable_that_cannot_be_kept():
    late = route(operation__arrival_time="20 h")
    assert late.violations == ["arrival_time"]
    assert "timetable" not in set(late.legs.speed_limited_by)


def test_with_time_to_spare_the_ship_arrives_early():
    early = route(operation__arrival_time="1000 h")
    assert early.feasible
    assert early.time_h < 400
    assert early.fuel_kg < route(operation__arrival_time="80 h").fuel_kg
