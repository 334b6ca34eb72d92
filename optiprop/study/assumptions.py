"""What a study leaves to be assumed, or states in vain, for the user to be told."""

from collections.abc import Iterable
from functools import partial

from optiprop.errors import Code
from optiprop.physics.machinery.fuels import FUELS, GAS_OIL, IN_FUEL_CELLS
from optiprop.physics.propeller import ka_series
from optiprop.powering.configuration import Drive
from optiprop.powering.methods import METHODS
from optiprop.reading.document import Document, dotted, split_path
from optiprop.study.cases import MEASURED_DEFAULTS
from optiprop.study.consistency import Problems
from optiprop.study.drives import drive_of, engine_tables
from optiprop.study.schema.hull import Hull
from optiprop.study.schema.inputs import Inputs
from optiprop.study.study import Study

_OF_COMBUSTION = ("sfc", "part_load", "stage", "nox", "pm")
_OF_A_FUEL = ("fuel", "fuel_density", "well_to_wake", "co2_factor")


def _in_vain(inputs: Inputs, section: str, names: Iterable[str], cause: str) -> Problems:
    """Those of a section's keys that differ from their defaults."""
    own = getattr(inputs, section)
    for name in names:
        if getattr(own, name) != type(own).model_fields[name].default:
            yield (section, name), cause


def _for_another_plant(study: Study, drives: set[Drive]) -> Problems:
    unused = partial(_in_vain, study.inputs)
    in_cells = {fuel in IN_FUEL_CELLS for fuel in study.values_of("engine.fuel")}
    if drives == {Drive.BATTERY}:
        cause = "is ignored: the battery supplies all power, and no hybrid is modelled"
        yield from unused("engine", ("generators", *_OF_A_FUEL, *_OF_COMBUSTION), cause)
    elif in_cells == {True}:
        yield from unused("engine", _OF_COMBUSTION, "is ignored: fuel cells have one efficiency and no exhaust")
    if True not in in_cells:
        yield from unused("engine", ("fuel_cell_efficiency",), "is used only with hydrogen")
    if drives == {Drive.DIRECT} and True not in in_cells:
        yield from unused("engine", ("electric_efficiency",), "is used only with an electric drive")
    if "azimuth" not in study.values_of("propeller.mount"):
        yield from unused("engine", ("azimuth_efficiency",), "is used only with `propeller.mount: azimuth`")
        if isinstance(study.inputs.limits.thruster_loading, float):
            yield ("limits", "thruster_loading"), "is used only with `propeller.mount: azimuth`"
    if True not in study.values_of("propeller.controllable_pitch"):
        yield from unused("propeller", ("pitch_control_loss",), "is used only with `controllable_pitch: true`")


def _drives(study: Study) -> set[Drive]:
    return {drive_of(study.inputs.engine.model_copy(update={"drive": own})) for own in study.values_of("engine.drive")}


def _of_the_drive(study: Study, parent: Study | None) -> Problems:
    engine, drives = study.inputs.engine, _drives(study)
    if engine.curve:
        yield from _in_vain(study.inputs, "engine", ("torque_limit",), "is ignored: the `curve` is the limit")
    if Drive.DIRECT not in drives:
        yield from _in_vain(study.inputs, "engine", ("idle_rpm", "fuel_map"), "is used only for a direct diesel drive")
    elif "fuel_table" in engine_tables(engine) and not engine.hotel_load:
        yield from _in_vain(study.inputs, "engine", ("sfc", "part_load"), "is ignored: the maker's fuel rates are used")
    if engine.battery.charging_power is not None and not study.inputs.waterway.legs:
        yield ("engine", "battery", "charging_power"), "is used only on a route"
    if engine.generators is not None and drives == {Drive.DIRECT}:
        yield ("engine", "generators"), "are used only with `drive: diesel-electric`"
    if (
        engine.battery != type(engine.battery)()
        and Drive.BATTERY not in drives
        and not study.document.get(("variants",))
    ):
        yield ("engine", "battery"), "is used only with `drive: battery`"
    if not study.document.get(("variants",)):
        for path, cause in _for_another_plant(study, drives):
            if parent is None or study.value_at(path) != parent.value_at(path):
                yield path, cause
    if Drive.BATTERY in drives and engine.battery.endurance and study.inputs.waterway.legs:
        yield ("engine", "battery", "endurance"), "is ignored: the legs' `charge` says where the ship charges"


def _of_the_ship(inputs: Inputs) -> Problems:
    propeller = inputs.propeller
    if propeller.series in ka_series.MEMBERS:
        blades, area = ka_series.MEMBERS[propeller.series]
        if "blades" in propeller.model_fields_set and propeller.blades != blades:
            yield ("propeller", "blades"), f"is ignored: {propeller.series} has {blades}"
        if (stated := propeller.area_ratio or area) < area or (stated > area and inputs.engine.match.rule == "voyage"):
            yield ("propeller", "area_ratio"), f"is ignored: {propeller.series} has {area:g}"
    if inputs.hull.tunnel_loss not in (0, Hull.model_fields["tunnel_loss"].default) and not inputs.hull.tunnel_stern:
        yield ("hull", "tunnel_loss"), "is used only with `tunnel_stern: true`"
    if propeller.mount == "azimuth":
        of_a_shaft = ("shaft_efficiency", "gearbox_efficiency")
        yield from _in_vain(inputs, "engine", of_a_shaft, "is ignored: a thruster has `azimuth_efficiency`")
    if inputs.convoy and inputs.convoy.lead == "pusher" and inputs.hull.lightship is not None:
        yield ("hull", "lightship"), "is ignored: a pusher weighs what it displaces; see `convoy.barge.lightship`"


def _of_the_wind(study: Study) -> Problems:
    legs, varied = study.inputs.waterway.legs or (), {variable.path for variable in study.variables}
    if legs and all(leg.wind is not None for leg in legs):
        yield from _in_vain(study.inputs, "waterway", ("wind",), "is ignored: every leg states its own")
    if study.inputs.hull.windage_area is None and ("hull", "windage_area") not in varied:
        yield from _in_vain(study.inputs, "hull", ("wind_coefficient",), "is used only with `hull.windage_area`")


def _ignored_by_methods(study: Study) -> Problems:
    for key, table in METHODS.items():
        if (name := study.value_at(split_path(key))) in table:
            for section, _, ignored in (path.partition(".") for path in table[name].ignores):
                yield from _in_vain(study.inputs, section, (ignored,), f"has no effect with `{key}: {name}`")


def _assumed(study: Study) -> Problems:
    engine, propeller = study.inputs.engine, study.inputs.propeller
    if engine.fuel in IN_FUEL_CELLS and engine.drive == "diesel-direct":
        yield ("engine", "fuel"), "feeds fuel cells, so the drive is taken as electric"
    if Drive.ELECTRIC in _drives(study) and engine.power:
        yield (
            ("engine", "power"),
            "also carries the hotel load, and is given the weight and price of a direct drive; "
            "give `engine.generators` to rate the generator sets separately",
        )
    if {"engine.fuel", "costs.fuel_price"} <= {variable.name for variable in study.variables}:
        yield (
            ("variables", "costs.fuel_price"),
            f"is the price of {study.inputs.costs.priced_fuel}, and the other fuels cost the same per MJ; "
            "compare `variants` to give each fuel its own price",
        )
    for name, value in MEASURED_DEFAULTS.items() if propeller.series == "measured" else ():
        if getattr(propeller, name) is None:
            yield (
                ("propeller", name),
                f"is taken as {value:g} for the rotative efficiency and cavitation; give the measured propeller's",
            )


def _doubtful(study: Study) -> Problems:
    engine, operation, legs = study.inputs.engine, study.inputs.operation, study.inputs.waterway.legs
    if engine.fuel != GAS_OIL and engine.co2_factor == FUELS[GAS_OIL].co2_factor:
        yield ("engine", "co2_factor"), f"is the value for gas oil; `auto` gives the value for {engine.fuel}"
    if engine.battery.mass is not None and any(v.name == "engine.battery.capacity" for v in study.variables):
        yield (
            ("engine", "battery", "mass"),
            "stays the same at any capacity; give `energy_density` to let the mass follow the capacity",
        )
    if Drive.BATTERY in _drives(study) and not engine.battery.reserve and engine.battery.capacity is None:
        yield ("engine", "battery", "reserve"), "is 0, so the battery arrives empty on the longest stretch"
    if operation.return_draught == "least" and operation.return_in_ballast is False:
        yield (
            ("operation", "return_in_ballast"),
            "is false, so the load that is only there to immerse the propellers counts as cargo",
        )
    if (margin := operation.service_margin) >= 1:
        yield (
            ("operation", "service_margin"),
            f"adds {100 * margin:g} % to the resistance; for a factor of {margin:g}, write {100 * (margin - 1):g} %",
        )
    if legs and (length := sum(leg.length for leg in legs)) < 2000:
        yield ("waterway", "legs"), f"add up to only {length:g} m; a length without a unit is in metres"


def note_assumptions(study: Study, document: Document, parent: Study | None = None) -> None:
    """A variant is not told of what it merely takes over from its `parent`, for another plant."""
    remarks = {
        Code.SET_ASIDE: (
            *_of_the_ship(study.inputs),
            *_of_the_drive(study, parent),
            *_of_the_wind(study),
            *_ignored_by_methods(study),
        ),
        Code.ASSUMED: _assumed(study),
        Code.DOUBTFUL: _doubtful(study),
    }
    for code, found in remarks.items():
        for path, remark in found:
            document.note(path, f"{dotted(path)} {remark}", code)
