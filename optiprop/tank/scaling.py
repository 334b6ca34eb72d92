"""From a model to the ship, or to a larger model, by four methods side by side."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from optiprop.compiled.engine import run
from optiprop.errors import Code, InputError, Notice
from optiprop.physics.interaction import benedek
from optiprop.physics.propeller import ittc78
from optiprop.physics.resistance import friction
from optiprop.physics.water import dynamic_pressure
from optiprop.powering.configuration import Configuration
from optiprop.powering.ship.propeller import operating_point
from optiprop.tank.analysis import analyse
from optiprop.tank.loading import LoadedTest, properties, series_curves

METHODS = ("unscaled", "ittc-78", "benedek-2008", "benedek-1965")
LINES = ("auto", "fitted", "hull")
# A fitted line needs models that differ by this factor in scale.
_LEAST_FAMILY = 1.2


@dataclass(frozen=True)
class _Size:
    """The ship or a model of it, at one Froude number."""

    speed: float
    density: float
    # rho V^2 A/2, on which all coefficients are based.
    force: float
    reynolds: float
    diameter: float
    surface_to_disc: float
    allowance: float


def _size(loaded: LoadedTest, scale: float, ship_speed: float, is_ship: bool) -> _Size:
    ship = loaded.test.ship
    assert ship.length is not None and ship.wetted_surface is not None
    water = {name: float(value) for name, value in properties(ship.water if is_ship else loaded.test.water).items()}
    speed, surface, diameter = ship_speed / math.sqrt(scale), ship.wetted_surface / scale**2, loaded.diameter_at(scale)
    disc_area = loaded.test.propeller.count * math.pi * diameter**2 / 4
    return _Size(
        speed=speed,
        density=water["density"],
        force=dynamic_pressure(speed, water["density"]) * surface,
        reynolds=friction.reynolds_number(speed, ship.length / scale, water["viscosity"]),
        diameter=diameter,
        surface_to_disc=surface / disc_area,
        allowance=ittc78.roughness_allowance(ship.length, ship.roughness) if is_ship and ship.roughness else 0.0,
    )


def _line(loaded: LoadedTest, runs: list[dict[str, Any]], models: list[_Size], source: str) -> dict[str, Any] | None:
    """Benedek's line k = a + b c_F, with Telfer's c_F as in his paper."""
    ship, stated = loaded.test.ship, loaded.test.benedek_line
    if source == "auto" and stated is not None:
        return {"a": stated.a, "b": stated.b, "source": "stated"}
    points = [
        (
            run["scale"],
            viscous,
            benedek.viscous_level(thrust, thrust * (1 - run["thrust_deduction"]), viscous, model.surface_to_disc),
        )
        for run, model in zip(runs, models, strict=True)
        if math.isfinite(run["thrust_deduction"])
        for thrust, viscous in [(run["thrust_n"] / model.force, friction.telfer(model.reynolds))]
    ]
    if source != "hull" and points and max(points)[0] >= _LEAST_FAMILY * min(points)[0]:
        _, frictions, levels = np.array(points).T
        slope, intercept = np.polyfit(frictions, levels, 1)
        return {"a": float(intercept), "b": float(slope), "source": "fitted to the family of models"}
    if (
        source != "fitted"
        and ship.length
        and ship.wetted_surface
        and ship.beam
        and ship.draught
        and ship.block_coefficient
    ):
        a, b = benedek.line_from_hull(
            ship.length, ship.beam, ship.draught, ship.block_coefficient, ship.wetted_surface, loaded.diameter_at(1.0)
        )
        return {"a": a, "b": b, "source": "estimated from the hull"}
    message = (
        "Benedek's 1965 line needs runs at several scales to be fitted, "
        "or the ship's beam, draught and block_coefficient"
    )
    if source != "auto":
        raise InputError.at(Code.MISSING_KEY, loaded.document.place(("ship",)), message, "ship")
    loaded.document.note(("ship",), f"{message}; that method is left blank", Code.LEFT_OUT)
    return None


def _powering(
    loaded: LoadedTest, ship: _Size, prediction: dict[str, float], rotative: float, corrected: bool
) -> dict[str, float]:
    """Revolutions and power on the open-water curve, where there is one and the point lies on it."""
    curves = series_curves(loaded.series, ship.diameter) if corrected and loaded.series is not None else loaded.curves
    if curves is None:
        return {"rpm": math.nan, "delivered_power_kw": math.nan}
    known = curves | {
        "speed": ship.speed,
        "density": ship.density,
        "diameter": ship.diameter,
        "rotative_efficiency": rotative,
    }
    known |= {name: prediction[name] for name in ("wake_fraction", "thrust_deduction")}
    known |= {
        "propelled_resistance": prediction["resistance_n"],
        "count": float(loaded.test.propeller.count),
        "tunnel_loss": 0.0,
        "torque_factor": 1.0,
    }
    found = run(
        operating_point(Configuration(series="measured")).stages,
        known,
        ("advance_ratio", "revolutions", "delivered_power"),
    )
    on_curve = (
        1.0 if curves["min_measured_advance"] <= found["advance_ratio"] <= curves["greatest_advance"] else math.nan
    )
    return {
        "rpm": 60 * on_curve * float(found["revolutions"]),
        "delivered_power_kw": on_curve * float(found["delivered_power"]) / 1e3,
    }


def _predictions(
    loaded: LoadedTest, tested: dict[str, Any], model: _Size, ship: _Size, line: dict[str, Any] | None, is_ship: bool
) -> dict[str, Any]:
    form = loaded.test.ship.form_factor or 1.0
    wake, deduction = tested["wake_fraction"], tested["thrust_deduction"]
    model_friction, ship_friction = friction.ittc_1957(model.reynolds), friction.ittc_1957(ship.reynolds)
    model_viscous, ship_viscous = form * model_friction, form * ship_friction + ship.allowance
    resistance = (tested["resistance_n"] / model.force - model_viscous + ship_viscous) * ship.force
    resistance = resistance if resistance > 0 else math.nan

    # Benedek's models had no tow force. With one, we take the thrust that the model would need without it.
    untowed = (
        tested["resistance_n"] / (1 - deduction) if math.isfinite(deduction) and deduction < 1 else tested["thrust_n"]
    )
    thrust_2008 = (
        benedek.scaled_thrust(untowed / model.force, model_friction, ship_friction + ship.allowance) * ship.force
    )
    loadings = (tested["thrust_n"] / model.force, thrust_2008 / ship.force)
    wake_2008 = benedek.scaled_wake(wake, *loadings, model_friction, ship_friction, ship.surface_to_disc)
    thrust_1965 = math.nan
    if line is not None:
        viscous = friction.telfer(ship.reynolds) + ship.allowance
        thrust_1965 = (
            benedek.thrust_from_line(resistance / ship.force, viscous, ship.surface_to_disc, line["a"], line["b"])
            * ship.force
        )
    plain_thrust = resistance / (1 - deduction) if deduction < 1 else math.nan
    rudder = ittc78.RUDDER_WAKE if loaded.test.ship.rudder else 0.0
    thrusts = (plain_thrust, plain_thrust, thrust_2008, thrust_1965)
    wakes = (wake, ittc78.full_scale_wake(wake, deduction, rudder, ship_viscous / model_viscous), wake_2008, math.nan)

    predictions = {}
    for name, thrust, scaled_wake in zip(METHODS, thrusts, wakes, strict=True):
        thrust = thrust if thrust > 0 else math.nan
        found = {"resistance_n": resistance, "thrust_n": thrust, "thrust_deduction": 1 - resistance / thrust}
        found |= {"wake_fraction": scaled_wake, "advance_speed_m_s": ship.speed * (1 - scaled_wake)}
        rotative = tested["thrust_identity"]["relative_rotative_efficiency"]
        predictions[name] = found | _powering(loaded, ship, found, rotative, corrected=is_ship and name == "ittc-78")
    return predictions


def scale_up(loaded: LoadedTest, to_scale: float = 1.0, line_source: str = "auto") -> dict[str, Any]:
    """Each run's predictions. At a scale above 1 the target is a smooth model in the tank's water."""
    document, ship = loaded.document, loaded.test.ship
    for name in ("length", "wetted_surface"):
        if getattr(ship, name) is None:
            document.complain(("ship", name), "is needed for scaling")
    if "scale" not in loaded.test.model_fields_set:
        document.complain(("scale",), "is needed for scaling: the ship's length over the model's")
    if not 1 <= to_scale <= 500:
        document.problems.append(
            Notice(Code.BAD_ARGUMENT, None, f"--to-scale is {to_scale:g}, but must be from 1 to 500")
        )
    if line_source not in LINES:
        document.problems.append(
            Notice(Code.BAD_ARGUMENT, None, f"--line is {line_source!r}; the choices are {', '.join(LINES)}")
        )
    document.raise_problems()
    if ship.form_factor is None:
        document.note(
            ("ship",),
            "ship.form_factor is not given, so the resistance is scaled by Froude's method (1 + k = 1)",
            Code.ASSUMED,
        )

    runs = analyse(loaded)["runs"]
    speeds = [run["speed_m_s"] * math.sqrt(run["scale"]) for run in runs]
    models = [_size(loaded, run["scale"], speed, is_ship=False) for run, speed in zip(runs, speeds, strict=True)]
    line = _line(loaded, runs, models, line_source)
    scaled = []
    for tested, speed, model in zip(runs, speeds, models, strict=True):
        target = _size(loaded, to_scale, speed, is_ship=to_scale == 1)
        methods = _predictions(loaded, tested, model, target, line, is_ship=to_scale == 1)
        scaled.append(
            {
                "scale": tested["scale"],
                "ship_speed_m_s": speed,
                "speed_m_s": target.speed,
                "methods": methods,
                "warnings": tested["warnings"],
            }
        )
    return {"name": loaded.test.name, "to_scale": to_scale, "benedek_line": line, "runs": scaled}
