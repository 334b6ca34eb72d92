"""The weight of the empty ship, and what it carries at its draught."""

from collections.abc import Mapping

from optiprop.compiled.stages import Source, stage
from optiprop.physics import hekkenberg, hull_form, lightship, thrusters
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.methods import Methods
from optiprop.powering.parts import NOTHING, Flag, Method, above, below, constant, method

_DIMENSIONS = ("length", "beam", "design_draught")


def machinery_weight(methods: Methods) -> Method:
    engines = "inboard:machinery_weight" if methods.azimuth else "machinery_weight"
    sets: Source = "installed_generators" if methods.drive == "generators" else 0.0
    return method(
        stage(hekkenberg.electric_machinery_weight, engines, installed_generators=sets)
        if methods.has_rated_motors
        else stage(hekkenberg.machinery_weight, engines),
        stage(thrusters.with_thrusters, "machinery_weight", machinery_weight=engines) if methods.azimuth else NOTHING,
    )


def _from_known_ship(methods: Methods, given: frozenset[str], known: Mapping[str, Source]) -> Method:
    """`known` holds that ship's dimensions, `lightship` and `machinery_weight`."""
    has_engines = "engine_power" in given
    return method(
        machinery_weight(methods) if has_engines else constant("machinery_weight", 0.0),
        stage(hekkenberg.hull_weight, "hull_weight"),
        stage(hekkenberg.hull_weight, "known_hull_weight", **{name: known[name] for name in _DIMENSIONS}),
        stage(
            hekkenberg.scaled_lightship,
            "lightship",
            known_lightship=known["lightship"],
            hull="hull_weight",
            known_hull="known_hull_weight",
            machinery="machinery_weight",
            known_machinery=known["machinery_weight"] if has_engines else 0.0,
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
            methods, given, {name: f"written_{name}" for name in (*_DIMENSIONS, "lightship", "machinery_weight")}
        )
    m8 = hekkenberg.M8 | {"lightship": hekkenberg.M8_LIGHTSHIP, "machinery_weight": hekkenberg.M8_MACHINERY}
    estimates = {
        "hekkenberg": _from_known_ship(methods, given, m8),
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
    if methods.drive != "battery":
        return method(empty_ship(methods, given), empty_draught("lightship"))
    return method(
        empty_ship(methods, given),
        stage(multiply_add, "empty_mass", value="battery_aboard", factor=1.0, addend="lightship"),
        empty_draught("empty_mass"),
    )


def carried(methods: Methods) -> Method:
    unpaid = ["battery_mass"] * (methods.drive == "battery") + ["lead_ballast"] * (methods.convoy == "motor-ship")
    sums = ["lightship", *(f"with:{mass}" for mass in unpaid)]
    return method(
        *(stage(multiply_add, sums[k + 1], value=mass, factor=1.0, addend=sums[k]) for k, mass in enumerate(unpaid)),
        stage(hull_form.payload, "payload", lightship=sums[-1]),
    )
