"""How results are named and rounded for people, who read km/h and kN."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from optiprop.advice.words import about, capitalised, input_words
from optiprop.powering.results import RESULTS
from optiprop.reading.entries import Quantity
from optiprop.reading.in_memory import is_in_memory
from optiprop.reading.units import factor
from optiprop.study.schema.inputs import DECLARATIONS
from optiprop.study.study import Study

KMH = 3.6
BLANK = "–"
# A lock is passed by the centimetre.
_MAIN_DIMENSIONS = ("length_m", "beam_m")
_READ_IN = {
    "hull.roughness": "mm",
    "waterway.legs[0].length": "km",
    "engine.reversing_time": "s",
    "limits.tip_speed": "m/s",
}
_SHARES = (
    *("hull.tunnel_loss", "engine.battery.reserve", "engine.battery.usable_share", "engine.match.light_running"),
    *("operation.service_margin", "operation.working_share", "costs.capital_rate", "limits.stopping_margin"),
    "costs.interest_rate",
)
_FOR_PEOPLE = {
    "m/s": ("km/h", KMH),
    "N": ("kN", 1e-3),
    "%": ("%", 100.0),
    "year": ("", 1.0),
    "kg/tkm": ("g/tkm", 1e3),
    "kWh/tkm": ("Wh/tkm", 1e3),
}


@dataclass(frozen=True)
class Shown:
    """The label and unit of a column, and the factor from its stored values."""

    label: str
    unit: str = ""
    scale: float = 1.0
    digits: int = 3

    @property
    def heading(self) -> str:
        return f"{self.label} [{self.unit}]" if self.unit else self.label

    def text(self, value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return (
            str(value)
            if isinstance(value, str | int)
            else number(None if value is None else value * self.scale, self.digits)
        )

    def with_unit(self, value: Any) -> str:
        return self.text(value) if value is None else f"{self.text(value)} {self.unit}".strip()


@dataclass(frozen=True)
class Table:
    """Text for a terminal or a page. Columns from `first_number` on are aligned as numbers."""

    title: str
    header: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]
    first_number: int = 1
    note: str = ""


def number(value: float | None, digits: int = 3) -> str:
    """So many significant digits, without an exponent where that is practical. Below 10,000 no whole digit is lost."""
    if value is None or not math.isfinite(value):
        return BLANK
    size = abs(value)
    if size < 1e-9:
        return "0"
    if size < 1e-3:
        return f"{value:.2e}"
    decimals = digits - 1 - math.floor(math.log10(float(f"{size:.{digits}g}")))
    return f"{round(value, decimals) if size >= 1e4 else value:,.{max(0, decimals)}f}"


def euros(value: float) -> str:
    return f"{'−' * (round(value) < 0)}€{about(abs(value))}"


def years(value: float | None) -> str:
    return BLANK if value is None else f"{value:.1f}" if value < 100 else "over 100"


def whole_percent(share: float) -> str:
    """Rounded down, so that a share below a threshold never reads as reaching it."""
    return f"{math.floor(100 * share + 1e-9)} %"


def file_text(name: str) -> str:
    """A file that a study names, without its folder."""
    return "a table in memory" if is_in_memory(name) else Path(name).name


def input_unit(name: str, how: Quantity) -> str:
    """The unit in which people give this input."""
    return _READ_IN.get(name, "%" if name in _SHARES else how.kind.units[0])


def input_text(name: str, value: Any) -> str:
    """An input's value in SI, as a reader would write it."""
    how = DECLARATIONS[name].entry
    if isinstance(value, float) and isinstance(how, Quantity):
        unit = input_unit(name, how)
        return f"{float(f'{value / factor(unit, how.kind):.4g}'):,g} {unit}".strip()
    written = value if how is None or isinstance(value, bool) else how.write(value)
    if isinstance(written, list):
        return ", ".join(map(str, written))
    return BLANK if written is None else Shown("").text(written)


def percent(share: float | None, signed: bool = False) -> str:
    if share is None or not math.isfinite(share):
        return BLANK
    return f"{round(100 * share, 1) + 0.0:{'+' if signed else ''},.1f} %"


def for_people(label: str, unit: str) -> Shown:
    return Shown(label, unit) if label == "Tip speed" else Shown(label, *_FOR_PEOPLE.get(unit, (unit, 1.0)))


def shown(name: str, study: Study | None = None) -> Shown:
    """How to show a result, or the column of one of a study's variables."""
    if name in RESULTS:
        how = for_people(RESULTS[name].label, RESULTS[name].unit)
        return replace(how, digits=4) if name in _MAIN_DIMENSIONS else how
    for variable in study.variables if study else ():
        if variable.column == name:
            label = capitalised(input_words(variable.name).removeprefix("the "))
            unit = (
                variable.entry.kind.column_unit
                if isinstance(variable.entry, Quantity) and not variable.is_choice
                else ""
            )
            return Shown(label, "%") if unit == "%" else for_people(label, unit)
    return Shown(name)


def in_words(name: str, study: Study | None = None) -> str:
    """A result's label within a sentence."""
    label = shown(name, study).label
    return label if label[:2].isupper() else label[0].lower() + label[1:]
