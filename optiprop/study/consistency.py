"""Checks between inputs that are each valid alone."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from optiprop.compiled.engine import Values
from optiprop.physics.hull.convoy import outline
from optiprop.physics.hull.hull_form import estimate_midship
from optiprop.physics.machinery.engines import IDLE_SHARE
from optiprop.physics.machinery.fuels import FUELS, GAS_OIL
from optiprop.physics.resistance import howe
from optiprop.powering.configuration import Drive
from optiprop.powering.methods.interaction import DEPTH_TRENDS
from optiprop.reading.document import KeyPath, dotted, split_path
from optiprop.reading.entries import Section
from optiprop.study.drives import drive_of
from optiprop.study.schema.convoy import Convoy
from optiprop.study.schema.engine import Engine
from optiprop.study.schema.hull import Hull
from optiprop.study.schema.inputs import DECLARATIONS
from optiprop.study.schema.limits import Limits
from optiprop.study.schema.methods import Measured, Models
from optiprop.study.schema.operation import Operation
from optiprop.study.schema.propeller import Propeller
from optiprop.study.schema.waterway import Waterway
from optiprop.study.settings import WAYS, settings_in
from optiprop.study.tables.engine_tables import table_problems
from optiprop.study.tables.open_water_table import fair

Problems = Iterator[tuple[KeyPath, str]]
_GREATEST_OF_GAS_OIL = 300 / 3.6e9
OF_THE_WAY_BACK = ("return_draught", *(f"return_{way}" for way in WAYS))


def _is_stated(value: object) -> bool:
    return bool(value.any() if isinstance(value, np.ndarray) else value)


def _first_where(is_wrong: np.ufunc, value: Values | None, other: Values | None) -> list[tuple[float, float]]:
    """The two numbers of the first design for which a comparison holds. An input may be an array of designs."""
    if value is None or other is None or not (found := np.asarray(is_wrong(value, other))).any():
        return []
    first, second = (float(np.broadcast_to(own, found.shape).flat[found.argmax()]) for own in (value, other))
    return [(first, second)]


def _stated(holder: Any, path: KeyPath, at: KeyPath = ()) -> Iterator[KeyPath]:
    """The places at a path that hold something other than nothing or zero. Row 0 stands for every row."""
    if holder is None:
        return
    if not path:
        yield from [at] if _is_stated(holder) else []
    elif isinstance(holder, tuple):
        for k, row in enumerate(holder):
            yield from _stated(row, path[1:], (*at, k))
    else:
        yield from _stated(getattr(holder, str(path[0])), path[1:], (*at, path[0]))


_NEEDS = [(split_path(name), split_path(needed)) for name, own in DECLARATIONS.items() for needed in own.role.needs]


def missing_inputs(sections: Mapping[str, Any]) -> Problems:
    """The inputs that are stated without one that their role `needs`."""

    def stated(path: KeyPath) -> Iterator[KeyPath]:
        return _stated(sections.get(str(path[0])), path[1:], path[:1])

    for path, needed in _NEEDS:
        if sections.get(str(needed[0])) is not None and not any(stated(needed)):
            yield from ((at, f"needs `{dotted(needed)}`") for at in stated(path))


def _hull(hull: Hull) -> Problems:
    left_out = [name for name in ("beam", "block_coefficient") if getattr(hull, name) is None]
    if hull.hydrostatics:
        yield from [(("hull", "beam"), "is missing")] * (hull.beam is None)
    elif hull.displacement is None:
        yield from (
            (("hull", name), "is missing; give it, or a fixed `displacement` for it to follow from")
            for name in left_out
        )
    elif len(left_out) != 1:
        yield ("hull", "displacement"), "needs exactly one of `beam` and `block_coefficient`; the other follows from it"
    for beam, length in _first_where(np.greater_equal, hull.beam, hull.length):
        yield ("hull", "beam"), f"is {beam:g} m, not less than the length of {length:g} m"
    for name in ("midship_coefficient", "waterplane_coefficient"):
        for coefficient, block in _first_where(np.less_equal, getattr(hull, name), hull.block_coefficient):
            yield ("hull", name), f"is {coefficient:g}, but must be above the block coefficient of {block:g}"
    if hull.beam is not None and _first_where(np.greater, hull.transom_area, hull.beam * hull.design_draught):
        yield ("hull", "transom_area"), "is larger than beam times design draught"


def _entrance(hull: Hull, models: Models) -> Problems:
    block = hull.block_coefficient
    if block is None or hull.entrance_angle is not None or models.prismatic_limit is not None:
        return
    if any(isinstance(own, np.ndarray) for own in (block, hull.lcb, hull.midship_coefficient)):
        return  # such a design among many is only not computable
    if 0 < (greatest_lcb := (1 - block / (hull.midship_coefficient or estimate_midship(block))) / 0.0225) <= hull.lcb:
        yield (
            ("hull", "lcb"),
            f"is {hull.lcb:g} %; from {greatest_lcb:.2f} % Holtrop has no entrance angle for so full a hull, "
            "so give `entrance_angle`",
        )


def _propeller(propeller: Propeller) -> Problems:
    if propeller.controllable_pitch and propeller.series == "measured":
        yield ("propeller", "controllable_pitch"), "needs a series, since a measured curve has one pitch"
    if propeller.open_water is not None:
        try:
            fair(propeller.open_water)
        except ValueError as error:
            yield ("propeller", "open_water"), str(error)
    elif propeller.series == "measured":
        yield ("propeller", "series"), "is measured, which needs a table under `open_water`"


def _engine(engine: Engine) -> Problems:
    for idle, rated in _first_where(np.greater_equal, engine.idle_rpm, engine.rpm):
        yield ("engine", "idle_rpm"), f"is {60 * idle:g} rpm, not less than the rated {60 * rated:g} rpm"
    if engine.match.light_running is not None and engine.match.rpm_margin is not None:
        yield ("engine", "match", "rpm_margin"), "cannot be combined with `light_running`; give one of them"
    for sfc, _ in _first_where(np.greater, None if engine.fuel == GAS_OIL else engine.sfc, _GREATEST_OF_GAS_OIL):
        heat = FUELS[engine.fuel].heating_value / FUELS[GAS_OIL].heating_value
        yield (
            ("engine", "sfc"),
            f"is always stated for gas oil; if this value is for {engine.fuel}, write {3.6e9 * sfc * heat:.0f} g/kWh",
        )


def _generators(engine: Engine) -> Problems:
    if (sets := engine.generators) is None:
        return
    if [sets.count is None, sets.power is None] != [sets.ratings is not None] * 2:
        yield ("engine", "generators"), "needs `count` and `power`, or else `ratings`"


def _spare_generators(engine: Engine) -> Problems:
    if engine.generators and 0 < (total := sum(engine.generators.each)) <= engine.hotel_load:
        yield ("engine", "generators"), f"have {total / 1e3:g} kW, and the hotel load takes all of that"


def _battery(engine: Engine, waterway: Waterway) -> Problems:
    battery = engine.battery
    if engine.drive == "battery" and not any(map(_is_stated, (battery.capacity, battery.endurance, waterway.legs))):
        yield ("engine", "drive"), "is battery, which needs `engine.battery.capacity`, its `endurance`, or a route"
    if battery.mass is not None and battery.capacity is None:
        yield ("engine", "battery", "mass"), "needs a stated `capacity`; otherwise give `energy_density`"


def _operation(operation: Operation) -> Problems:
    given = [name for name in (*WAYS, "arrival_time") if getattr(operation, name) is not None]
    if len(given) != 1:
        start = f"cannot be combined with {given[0]}; give" if given else "needs"
        yield ("operation", *given[1:2]), f"{start} one of speed, power, engine_rpm and arrival_time"


def _voyage(operation: Operation, waterway: Waterway) -> Problems:
    returning = [name for name in OF_THE_WAY_BACK if getattr(operation, name) is not None]
    if not waterway.legs:
        for name in ("arrival_time", *(returning or ["round_trip"])):
            if _is_stated(getattr(operation, name)):
                yield ("operation", name), "needs a route under `waterway.legs`"
    for name in (*returning, "return_in_ballast"):
        if _is_stated(getattr(operation, name)) and not operation.round_trip:
            yield ("operation", name), "needs `round_trip: true`"


def _stated_rpm(rpm: Values, engine: Engine, propeller: Propeller) -> Iterator[str]:
    is_matched = engine.power is not None and engine.match.rule != "voyage"
    if propeller.controllable_pitch:
        yield "does not set the speed of a ship with controllable pitch; give a speed or a power"
    elif engine.gear_ratio is None and engine.match.rule == "voyage":
        yield "needs a stated `engine.gear_ratio` with `engine.match: voyage`"
    elif engine.rpm is None or (engine.gear_ratio is None and not is_matched):
        yield "needs `engine.rpm`, and `engine.gear_ratio` or an `engine.power` to match the gear to"
    else:
        idle = IDLE_SHARE * engine.rpm if engine.idle_rpm is None else engine.idle_rpm
        for asked, least in _first_where(np.less, rpm, idle * (1 - 1e-9) if drive_of(engine) is Drive.DIRECT else None):
            yield f"is {60 * asked:g} rpm, below the engine's idle speed of {60 * least:g} rpm"
        for asked, rated in _first_where(np.greater, rpm, engine.rpm * (1 + 1e-9)):
            yield f"is {60 * asked:g} rpm, above the rated {60 * rated:g} rpm"


def _settings(operation: Operation, waterway: Waterway, engine: Engine, propeller: Propeller) -> Problems:
    holders: list[tuple[KeyPath, Section, str]] = [(("operation",), operation, prefix) for prefix in ("", "return_")]
    holders += [(("waterway", "legs", k), leg, "set_") for k, leg in enumerate(waterway.legs or ())]
    for path, section, prefix in holders:
        settings = list(settings_in(section, prefix))
        if prefix and len(settings) > 1:
            yield (
                (*path, prefix + settings[1].way),
                f"cannot be combined with {prefix}{settings[0].way}; give one of them",
            )
        for setting in (own for own in settings if own.way == "engine_rpm"):
            yield from (
                ((*path, prefix + setting.way), cause) for cause in _stated_rpm(setting.value, engine, propeller)
            )


def _waterway(waterway: Waterway) -> Problems:
    if waterway.legs == ():
        yield ("waterway", "legs"), "is empty"
    if waterway.legs and waterway.depth is not None:
        yield ("waterway", "depth"), "cannot be combined with `legs`, which have their own depths"
    for k, leg in enumerate(waterway.legs or ()):
        if leg.follows_gauge and waterway.gauge is None:
            yield ("waterway", "legs", k, "follows_gauge"), "needs `waterway.gauge`"


def _fit(hull: Hull, waterway: Waterway, convoy: Convoy | None) -> Problems:
    beam = hull.beam
    if convoy is not None and beam is not None:
        barge, numbers = convoy.barge, map(float, (convoy.abreast, convoy.in_line, convoy.alongside))
        beam = outline(hull.length, beam, barge.length, barge.beam, *numbers)[1]
    widths: dict[KeyPath, float | str | None] = {
        ("waterway", "legs", k, "width"): leg.width for k, leg in enumerate(waterway.legs or ())
    }
    for path, width in (widths | {("waterway", "width"): waterway.width}).items():
        if isinstance(width, float) and beam is not None and width <= beam:
            yield path, f"is {width:g} m, not more than the beam of {beam:g} m"


def _published(models: Models, waterway: Waterway, measured: Measured) -> Problems:
    is_deep = waterway.depth is None and not waterway.legs and waterway.gauge is None
    if models.interaction == "michalski-published" and (
        is_deep or (measured.interaction and measured.interaction.depth is None)
    ):
        yield ("models", "interaction"), "is michalski-published, which has no value in deep water; give a depth"
    if models.interaction not in DEPTH_TRENDS and measured.interaction is not None:
        yield (
            ("measured", "interaction"),
            f"anchors Michalski's trend, so it cannot be used with `models.interaction: {models.interaction}`",
        )


def _measured(measured: Measured) -> Problems:
    anchor = measured.interaction
    if (
        anchor is not None
        and anchor.depth is not None
        and (anchor.draught is None or np.any(anchor.draught >= anchor.depth))
    ):
        yield ("measured", "interaction", "depth"), "needs a `draught` that is less than it"
    if measured.resistance is not None:
        speeds = [point.speed for point in measured.resistance.curve]
        if len(speeds) < 2 or len(set(speeds)) < len(speeds):
            yield ("measured", "resistance", "curve"), "needs two or more points, each at its own speed"


def _needs_of_limits(limits: Limits, engine: Engine) -> Problems:
    if limits.trial is not None and engine.power is None:
        yield ("limits", "trial"), "needs `engine.power`"
    if isinstance(limits.light_draught, float | np.ndarray) and limits.diameter_to_draught is None:
        yield ("limits", "light_draught"), "needs `diameter_to_draught`, which is off"


def _convoy(hull: Hull, convoy: Convoy | None) -> Problems:
    if convoy is None:
        return
    barge = convoy.barge
    if not convoy.in_line and not convoy.alongside:
        yield ("convoy", "in_line"), "is 0, which leaves no barge; give `alongside` for one beside the ship"
    if not convoy.in_line and convoy.abreast > 1:
        yield (
            ("convoy", "abreast"),
            "counts the barges ahead, and `in_line` is 0; those beside the ship are `alongside`",
        )
    for beam, length in _first_where(np.greater_equal, barge.beam, barge.length):
        yield ("convoy", "barge", "beam"), f"is {beam:g} m, not less than the length of {length:g} m"
    if hull.beam is None and hull.displacement is not None:
        yield ("hull", "beam"), "is missing, and a convoy needs it"
    if convoy.lead != "pusher" and isinstance(convoy.pusher_draught, float | np.ndarray):
        yield ("convoy", "pusher_draught"), "needs `lead: pusher`; a motor ship loads like its barges"


def _howe(models: Models, convoy: Convoy | None) -> Problems:
    if models.resistance != "howe":
        return
    if convoy is None or convoy.lead != "pusher" or convoy.alongside:
        yield ("models", "resistance"), "is howe, which needs a `convoy` of a pusher with all its barges ahead"
    elif (convoy.abreast, convoy.in_line) not in howe.FORMATION_FACTORS:
        known = ", ".join(f"{abreast} x {rows}" for abreast, rows in howe.FORMATION_FACTORS)
        yield ("models", "resistance"), f"is howe, which covers only these barges abreast x in line: {known}"


def _match(engine: Engine, hull: Hull, operation: Operation, convoy: Convoy | None) -> Problems:
    draughts = (engine.match.draught, operation.draught, (convoy.barge if convoy else hull).design_draught)
    stated = None if isinstance(engine.match.depth, str) else engine.match.depth
    for depth, draught in _first_where(np.less_equal, stated, next(own for own in draughts if own is not None)):
        yield ("engine", "match", "depth"), f"is {depth:g} m, not more than the draught of {draught:g} m"


# Each check, with the sections that it takes. `convoy` is None for a ship alone.
_Checks = tuple[tuple[Callable[..., Problems], tuple[str, ...]], ...]
_CHECKS: _Checks = (
    (_hull, ("hull",)),
    (_entrance, ("hull", "models")),
    (_propeller, ("propeller",)),
    (_engine, ("engine",)),
    (table_problems, ("engine",)),
    (_settings, ("operation", "waterway", "engine", "propeller")),
    (_operation, ("operation",)),
    (_voyage, ("operation", "waterway")),
    (_waterway, ("waterway",)),
    (_published, ("models", "waterway", "measured")),
    (_measured, ("measured",)),
    (_needs_of_limits, ("limits", "engine")),
    (_match, ("engine", "hull", "operation", "convoy")),
    (_generators, ("engine",)),
    (_battery, ("engine", "waterway")),
    (_convoy, ("hull", "convoy")),
    (_howe, ("models", "convoy")),
)
# Away from the design as written, what these find is only an infeasible design.
_CHECKS_AS_WRITTEN: _Checks = ((_fit, ("hull", "waterway", "convoy")), (_spare_generators, ("engine",)))


def inconsistencies(sections: Mapping[str, Any], is_as_written: bool = True) -> Problems:
    """The conflicts among the sections that could be read. One that could not is None, and a convoy may be absent."""
    unread = {name for name, section in sections.items() if section is None}
    yield from missing_inputs(sections)
    for check, names in (*_CHECKS, *_CHECKS_AS_WRITTEN) if is_as_written else _CHECKS:
        if unread.isdisjoint(names):
            yield from check(*map(sections.get, names))
