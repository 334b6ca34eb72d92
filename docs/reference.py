"""Reference tables, taken from the definitions that the program itself uses."""

import optiprop.study.loading
import optiprop.tank.schema  # noqa: F401  (they define the sections)
from docs.comparisons import Rows
from optiprop.physics.fuels import FUELS
from optiprop.powering.chain import physics_chain
from optiprop.powering.methods import CAVITATION, INTERACTION, SHALLOW_WATER, SQUAT, Methods
from optiprop.powering.results import RESULTS
from optiprop.reading.entries import Choice, Quantity, Section, entry_of, keys_of
from optiprop.reading.units import NUMBER, rounded


def _sections(model: type[Section] = Section) -> dict[str, type[Section]]:
    """Every section of a study or a model test, by the name of its class."""
    return {model.__name__: model} | {
        name: s for inner in model.__subclasses__() for name, s in _sections(inner).items()
    }


def section(name: str) -> Rows:
    yield "Key", "Default", "Meaning"
    model = _sections()[name]
    for key, attribute in keys_of(model).items():
        info, how = model.model_fields[attribute], entry_of(model, attribute)
        meaning, default = info.description, "" if how is None or info.is_required() else how.write(info.default)
        if isinstance(how, Quantity):
            default = rounded(info.default, how.kind) if isinstance(info.default, float) else default
            meaning += "" if how.kind is NUMBER else f" [{how.kind.units[0]}]"
        elif isinstance(how, Choice) and len(how.options) < 10:
            meaning += f". One of {', '.join(f'`{option}`' for option in how.options)}"
        default = str(default).lower() if isinstance(default, bool) else default
        yield f"`{key}`", "required" if info.is_required() else "" if default in (None, "") else f"`{default}`", meaning


def results() -> Rows:
    yield "Name", "Meaning", "For a route", "In tables"
    folds = {
        "design": "",
        "voyage": "",
        "max": "greatest leg",
        "min": "least leg",
        "mean": "mean over time",
        "sum": "total",
    }
    for name, result in RESULTS.items():
        yield f"`{name}`", result.label, folds[result.fold], "" if result.detail else "yes"


def flags() -> Rows:
    yield "Name", "Raised when"
    given = frozenset(("resistance_curve", "engine_power", "rated_revolutions"))
    chains = (
        physics_chain(
            Methods(
                interaction=name, screws="single", channel=True, lightship=weights, series=series, ventilation=True
            ),
            given,
        )
        for name in INTERACTION
        for weights, series in (("hekkenberg", "B"), ("van-dorsser", "Ka 4-70"))
    )
    others = (
        physics_chain(Methods(convoy="pusher", howe=True, fuel="hvo", azimuth=True, controllable_pitch=True), given),
        physics_chain(Methods(fuel="hydrogen"), given),
        *SHALLOW_WATER.values(),
        *SQUAT.values(),
        *CAVITATION.values(),
    )
    meanings = {flag.name: flag.meaning for method in (*chains, *others) for flag in method.flags}
    yield from ((f"`{name}`", meaning) for name, meaning in sorted(meanings.items()))


def fuels() -> Rows:
    yield "`engine.fuel`", "Heating value [MJ/kg]", "CO2 at the exhaust [kg/kg]", "CO2e, well to wake [g/MJ]"
    yield from ((f"`{name}`", *(f"{value:g}" for value in fuel)) for name, fuel in FUELS.items())
