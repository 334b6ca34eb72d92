"""The weight of the empty ship, and what it carries at its draught."""

from collections.abc import Mapping

from optiprop.compiled.stages import Source, stage
from optiprop.physics import hekkenberg, hull_form, lightship
from optiprop.powering.methods import Methods
from optiprop.powering.parts import NOTHING, Flag, Method, above, below, constant, method

_DIMENSIONS = ("length", "beam", "design_draught")


def _from_known_ship(given: frozenset[str], known: Mapping[str, Source]) -> Method:
    """`known` holds that ship's dimensions, `lightship`, `engine_power` and `count`."""
    engines = method(constant("machinery_weight", 0.0), constant("known_machinery_weight", 0.0))
    if "engine_power" in given:
        engines = method(
            stage(hekkenberg.machinery_weight, "machinery_weight"),
            stage(
                hekkenberg.machinery_weight,
                "known_machinery_weight",
                engine_power=known["engine_power"],
                count=known["count"],
            ),
        )
    return method(
        engines,
        stage(hekkenberg.hull_weight, "hull_weight"),
        stage(hekkenberg.hull_weight, "known_hull_weight", **{name: known[name] for name in _DIMENSIONS}),
        stage(
            hekkenberg.scaled_lightship,
            "lightship",
            known_lightship=known["lightship"],
            hull="hull_weight",
            known_hull="known_hull_weight",
            machinery="machinery_weight",
            known_machinery="known_machinery_weight",
        ),
        *(
            Flag(
                "lightship_range",
                name,
                *ends,
                "the weight is extrapolated beyond L 40 to 185, B 5 to 25 or T 1.5 to 4.5 m",
            )
            for name, ends in zip(_DIMENSIONS, hekkenberg.RANGES, strict=True)
        ),
    )


def empty_ship(methods: Methods, given: frozenset[str]) -> Method:
    if methods.lightship is None:
        return NOTHING
    if methods.lightship == "scaled":
        return _from_known_ship(
            given, {name: f"written_{name}" for name in (*_DIMENSIONS, "lightship", "engine_power", "count")}
        )
    m8 = hekkenberg.M8 | {"lightship": hekkenberg.M8_LIGHTSHIP, "engine_power": hekkenberg.M8_POWER, "count": 1.0}
    estimates = {
        "hekkenberg": _from_known_ship(given, m8),
        "van-dorsser": method(
            stage(lightship.motor_ship_lightship, "lightship"),
            below("lightship_broad", "length_to_beam", 8.0, "van Dorsser's weight is unreliable below L/B 8"),
        ),
        "convoy": method(stage(lightship.convoy_lightship, "lightship")),
    }
    return method(
        estimates[methods.lightship],
        above("lightship_estimated", "lightship", 0.0, "the lightship weight is an estimate"),
    )


def empty_draught(mass: str) -> Method:
    return method(stage(hull_form.draught_at_mass, "empty_draught", mass=mass))


def unladen(methods: Methods, given: frozenset[str]) -> Method:
    return method(empty_ship(methods, given), empty_draught("lightship"))


def carried(methods: Methods) -> Method:
    return method(stage(hull_form.payload, "payload"))
