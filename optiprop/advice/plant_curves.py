"""What a plant does away from its design point: its load curves, its pull, and its speed at each setting."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from optiprop.advice.built_design import BuiltDesign
from optiprop.compiled.engine import Array, Values
from optiprop.compiled.stages import stage
from optiprop.evaluation.derived_cases import at_any_point
from optiprop.matching.rules import full_power_of
from optiprop.numerics.kernels.bracket import straightened_ratio
from optiprop.powering.limit import Limit
from optiprop.powering.limits import FULL_THROTTLE_LIMITS, WATERWAY_LIMITS
from optiprop.powering.needs import Need
from optiprop.powering.results import RESULTS
from optiprop.voyage.conditions import Conditions
from optiprop.voyage.design_point import in_calm_water
from optiprop.voyage.draughts import deepest_draught, least_draught
from optiprop.voyage.plant import Plant, Ship
from optiprop.voyage.points import Points
from optiprop.voyage.problem import pose
from optiprop.voyage.speed.causes import speed_causes
from optiprop.voyage.speed.highest import least_margin
from optiprop.voyage.speed.pitch_control import at_top_speed, set_pitch

_BELOW_STATED_RPM = (stage(straightened_ratio, "residual", need="geared_revolutions", supply="stated_revolutions"),)
_ENVELOPE = FULL_THROTTLE_LIMITS - WATERWAY_LIMITS
# Ours: shallow water has this depth over draught, and at least this much water under the keel [m].
_SHALLOW, _LEAST_UNDER_KEEL = 1.3, 0.5
# Conditions that differ by less than this share are one.
_ALIKE = 0.05
_STEPS, _PITCHES = 40, 161
# Without an engine, a curve goes to this multiple of the ship's speed.
_BEYOND = 1.2
# A speed that stands for rest, where the methods still have values [m/s].
_CREEPING = 1e-3


class Condition(NamedTuple):
    """Still and open water, with the study's service margin."""

    name: str
    draught: float
    depth: float

    def __str__(self) -> str:
        water = "deep water" if math.isinf(self.depth) else f"{self.depth:.3g} m of water"
        return f"{self.name}: {self.draught:.2f} m draught in {water}"


class LoadCurve(NamedTuple):
    """Of one engine or motor: its speed [rpm], or the propeller's if it has none, and its power [kW]."""

    name: str
    rpm: Array
    power: Array


def _results(points: Points, names: Iterable[str]) -> dict[str, Array]:
    offered = [name for name in names if name in points.model.results]
    found = points.keep(RESULTS[name].output for name in offered)
    return {name: np.broadcast_to(found[RESULTS[name].output], np.shape(points["speed"])) for name in offered}


def _greatest_on_curve(points: Points) -> Values:
    """The net thrust at the heavy end of a measured curve; infinite where the curve reaches down to rest."""
    if not (least := points.stated("min_measured_advance", 0.0)):
        return np.inf
    at_end = points.value("thrust_coefficient", advance_ratio=least) / least**2
    return (1 - 1e-6) * at_end / points.value("load", propelled_resistance=1.0)


@dataclass(frozen=True)
class PlantCurves:
    """`point` is the design point, as `describe` gives it."""

    built: BuiltDesign
    point: Mapping[str, Any]

    def _ship(self, condition: Condition) -> Ship:
        case = at_any_point(self.built.case)
        points = in_calm_water(pose(case).points, condition.draught, condition.depth)
        gear = points["gear_ratio"] if points.model.has(Need.ENGINE_RPM) else None
        return Ship(points, Plant(points["pitch_ratio"], points["area_ratio"], gear))

    @property
    def has_engine(self) -> bool:
        return self.built.case.states("engine_power")

    @property
    def rpm_name(self) -> str:
        return "engine_rpm" if "engine_rpm" in self.point else "rpm"

    @property
    def loaded(self) -> Condition:
        return Condition("Loaded", self.point["draught_m"], self.point["depth_m"] or math.inf)

    def depths(self) -> list[Condition]:
        """Loaded: in shallow water, at the design point and in deep water, as far as these differ."""
        loaded = self.loaded
        deepest = deepest_draught(self._ship(loaded).points)
        shallow = math.ceil(10 * max(_SHALLOW * deepest, deepest + _LEAST_UNDER_KEEL) - 1e-9) / 10
        found = [Condition("Shallow", loaded.draught, shallow)] if shallow < (1 - _ALIKE) * loaded.depth else []
        return [*found, loaded, *([Condition("Deep", loaded.draught, math.inf)] if loaded.depth < math.inf else [])]

    def light(self) -> Condition | None:
        """At the least draught that the ship can sail with; None if it is loaded to no more than that."""
        draught = float(least_draught(self._ship(self.loaded).points))
        return (
            self.loaded._replace(name="Light", draught=draught)
            if draught < (1 - _ALIKE) * self.loaded.draught
            else None
        )

    def _at_speeds(self, ship: Ship, speeds: Values) -> Points:
        ship = ship.with_(speed=speeds)
        return (set_pitch(ship) if self.built.case.config.controllable_pitch else ship).points

    def _top(self, ship: Ship, limits: frozenset[Limit]) -> Points:
        if not self.has_engine:
            return at_top_speed(ship.with_(stated_speed=_BEYOND * self.point["speed_m_s"]), FULL_THROTTLE_LIMITS)
        return at_top_speed(ship, limits)

    def power_of_one(self, brake_power: Any) -> Any:
        """Brake power is that of all engines ahead of the electric losses, and a motor is rated after them."""
        case = self.built.case
        return (
            brake_power
            * (case.values["electric_efficiency"] if case.config.has_rated_motors else 1)
            / case.values["count"]
        )

    def load_curve(self, condition: Condition) -> LoadCurve:
        """Up to the envelope, whatever the waterway allows."""
        ship = self._ship(condition)
        top = self._top(ship, _ENVELOPE)
        if self.built.case.config.controllable_pitch:  # held at the setting of full throttle
            ship = ship.with_(set_pitch=top["set_pitch"])
        points = ship.points.with_(speed=np.linspace(0.1, 1, _STEPS) * top["speed"])
        rpm = 60 * points["geared_revolutions" if self.rpm_name == "engine_rpm" else "revolutions"]
        return LoadCurve(str(condition), rpm, self.power_of_one(points["brake_power"]) / 1e3)

    @property
    def reaches_rest(self) -> bool:
        """Whether the propeller's curves are known at no speed of advance."""
        return not self.built.case.values.get("min_measured_advance")

    def bollard_curve(self) -> LoadCurve:
        points = self._ship(self.loaded).points
        found, shares = points.compute(("bollard_revolutions", "bollard_power")), np.linspace(0.1, 1, _STEPS)
        rpm = 60 * found["bollard_revolutions"] * self.built.case.values.get("gear_ratio", 1.0)
        power = self.power_of_one(found["bollard_power"] / points["drive_efficiency"]) / 1e3
        return LoadCurve("Bollard: at rest", shares * rpm, shares**3 * power)

    def bollard_pull(self) -> float:
        """At the design point's draught [N]."""
        return float(self._ship(self.loaded).points["bollard_pull"])

    def light_running(self) -> float | None:
        """How much faster than rated speed the engine would turn at rated power at the design point, as a share."""
        if self.envelope() is None or self.built.case.config.controllable_pitch:
            return None
        ship = self._ship(self.loaded)
        revolutions = full_power_of(Conditions(ship.points, ()), ship.plant).revolutions
        return float(ship.points.value("matched_speed", match_revolutions=revolutions)) - 1

    def envelope(self) -> LoadCurve | None:
        """The greatest power at each speed, and down again at rated speed. None without a rated speed."""
        points = self._ship(self.loaded).points
        if not (self.has_engine and points.model.has(Need.ENGINE_RPM)):
            return None
        rated, power = float(points["rated_revolutions"]), float(points["engine_power"]) / 1e3
        least = float(points["idle_revolutions"]) if points.model.has(Need.DIRECT_DIESEL) else 0.0
        corners = [rated / max(float(points["torque_limit"]), 1.0)]
        if (curve := self.built.case.tables.get("engine_curve")) is not None:
            corners = list(curve[1 : 1 + int(curve[0])])
        speeds = np.unique(np.clip([*np.linspace(0, rated, _STEPS), *corners], max(least, 1e-6 * rated), rated))
        torque = (
            points["torque_limit"] if curve is None else points.value("available_torque", engine_revolutions=speeds)
        )
        powers = power * np.minimum(torque * speeds / rated, 1.0)
        return LoadCurve("Engine limit", 60 * np.r_[speeds[0], speeds, rated], np.r_[0.0, powers, 0.0])

    def pull(self, condition: Condition) -> dict[str, Array]:
        """Speeds [m/s] up to the free-running one, with the greatest `net_thrust`, the `resistance` and the `pull` [N].

        Ours: the relative rotative efficiency goes from 1 at rest, as in the bollard pull, to its value at top speed.
        """
        ship = self._ship(condition).with_(tow_force=0.0)
        top, shares = at_top_speed(ship, _ENVELOPE), np.linspace(0, 1, _STEPS + 1)
        speeds = shares * top["speed"]
        points = ship.points.with_(speed=np.maximum(speeds, _CREEPING))
        resistance = np.where(speeds > 0, points["resistance"], 0.0)
        points = points.with_(rotative_efficiency=1 + shares * (points["rotative_efficiency"] - 1))
        if self.built.case.config.controllable_pitch:
            pitches = np.linspace(points["series_min_pitch"], points["series_max_pitch"], _PITCHES)
            points = points.with_(set_pitch=np.append(pitches, top["set_pitch"])[:, None])
        limits = least_margin(points.model.margins(_ENVELOPE))
        most = np.fmin(4 * ship.points["bollard_pull"], _greatest_on_curve(points))
        solved = points.at_largest("propelled_resistance", limits, 1e-6, most)["propelled_resistance"]
        thrust = np.fmax.reduce(np.atleast_2d(np.where(solved < most, solved, np.nan)))
        return {"speed": speeds, "net_thrust": thrust, "resistance": resistance, "pull": thrust - resistance}

    def at_full_throttle(self, condition: Condition, names: Iterable[str]) -> dict[str, Any]:
        """These results within the waterway's limits too, with `speed_limited_by`."""
        top = self._top(self._ship(condition), FULL_THROTTLE_LIMITS)
        cause = next(name for name, mask in speed_causes(top, FULL_THROTTLE_LIMITS).items() if mask)
        return {name: float(value) for name, value in _results(top, names).items()} | {"speed_limited_by": cause}

    def at_settings(self, condition: Condition, setting: str, values: Array, names: Iterable[str]) -> dict[str, Array]:
        """These results at each value of `engine_rpm` or `speed_m_s`; NaN where the ship cannot reach it."""
        ship = self._ship(condition)
        top = self._top(ship, FULL_THROTTLE_LIMITS)
        if setting == "speed_m_s":
            points, is_reached = self._at_speeds(ship, values), values <= top["speed"]
        else:
            asked = ship.points.with_(stated_revolutions=values / 60)
            points = asked.at_largest("speed", _BELOW_STATED_RPM, _CREEPING, top["speed"])
            is_reached = np.isclose(60 * points["geared_revolutions"], values, rtol=1e-6)
        return {name: np.where(is_reached, own, np.nan) for name, own in _results(points, names).items()}
