"""The weight of the empty ship, and what it carries at its draught."""

from collections.abc import Mapping

from optiprop.compiled.stages import Source, stage
from optiprop.physics.hull import hekkenberg, hull_form, lightship
from optiprop.physics.propeller import thrusters
from optiprop.powering.configuration import Configuration, Drive, Lead, Lightship
from optiprop.powering.kernels.arithmetic import multiply_add
from optiprop.powering.ship.hull_forms import hull_form_of
from optiprop.powering.submodel import NOTHING, Citation, Flag, Submodel, above, below, constant, join

_DIMENSIONS = ("length", "beam", "design_draught")
_BY_VAN_DORSSER = "van Dorsser et al. (2020), EJTIR 20(3), and van Dorsser (2024)"
_BY_HEKKENBERG = f"Hekkenberg's (2013) trend, from the stated weight or from an M8's by {_BY_VAN_DORSSER}"


def machinery_weight(config: Configuration) -> Submodel:
    engines = "inboard:machinery_weight" if config.azimuth else "machinery_weight"
    sets: Source = "installed_generators" if config.drive is Drive.GENERATOR_SETS else 0.0
    return join(
        stage(hekkenberg.electric_machinery_weight, engines, installed_generators=sets)
        if config.has_rated_motors
        else stage(hekkenberg.machinery_weight, engines),
        stage(thrusters.with_thrusters, "machinery_weight", machinery_weight=engines) if config.azimuth else NOTHING,
    )


def _from_known_ship(config: Configuration, given: frozenset[str], known: Mapping[str, Source]) -> Submodel:
    """`known` holds that ship's dimensions, `lightship` and `machinery_weight`."""
    has_engines = "engine_power" in given
    return join(
        machinery_weight(config) if has_engines else constant("machinery_weight", 0.0),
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


def empty_ship(config: Configuration, given: frozenset[str]) -> Submodel:
    if config.lightship is None:
        return NOTHING
    source = _BY_HEKKENBERG if config.lightship in (Lightship.HEKKENBERG, Lightship.SCALED) else _BY_VAN_DORSSER
    citation = Citation("Lightship weight", config.lightship, source)
    if config.lightship is Lightship.SCALED:
        written = {name: f"written_{name}" for name in (*_DIMENSIONS, "lightship", "machinery_weight")}
        return join(citation, _from_known_ship(config, given, written))
    m8 = hekkenberg.M8 | {"lightship": hekkenberg.M8_LIGHTSHIP, "machinery_weight": hekkenberg.M8_MACHINERY}
    estimates = {
        Lightship.HEKKENBERG: _from_known_ship(config, given, m8),
        Lightship.VAN_DORSSER: join(
            stage(lightship.motor_ship_lightship, "lightship"),
            below("lightship_broad", "length_to_beam", 8.0, "van Dorsser's weight is unreliable below L/B 8"),
        ),
        Lightship.CONVOY: join(stage(lightship.convoy_lightship, "lightship")),
    }
    return join(
        citation,
        estimates[config.lightship],
        above("lightship_estimated", "lightship", 0.0, "the lightship weight is an estimate"),
    )


def unladen(config: Configuration, given: frozenset[str]) -> Submodel:
    form = hull_form_of(config, given)
    if config.drive is not Drive.BATTERY:
        return join(empty_ship(config, given), form.draught_at("lightship"))
    return join(
        empty_ship(config, given),
        stage(multiply_add, "empty_mass", value="battery_aboard", factor=1.0, addend="lightship"),
        form.draught_at("empty_mass"),
    )


def carried(config: Configuration) -> Submodel:
    unpaid = ["battery_mass"] if config.drive is Drive.BATTERY else []
    if config.convoy is Lead.MOTOR_SHIP:
        unpaid.append("lead_ballast")
    sums = ["lightship", *(f"with:{mass}" for mass in unpaid)]
    return join(
        *(stage(multiply_add, sums[k + 1], value=mass, factor=1.0, addend=sums[k]) for k, mass in enumerate(unpaid)),
        stage(hull_form.payload, "payload", lightship=sums[-1]),
    )
