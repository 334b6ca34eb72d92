"""How results are named and rounded for people, who read km/h and kN."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from optiprop.powering.results import RESULTS
from optiprop.reading.entries import Quantity
from optiprop.study.study import Study

KMH = 3.6
BLANK = "–"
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

    @property
    def heading(self) -> str:
        return f"{self.label} [{self.unit}]" if self.unit else self.label

    def text(self, value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return str(value) if isinstance(value, str | int) else number(None if value is None else value * self.scale)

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


def number(value: float | None) -> str:
    """Three or four significant digits, without an exponent where that is practical."""
    if value is None or not math.isfinite(value):
        return BLANK
    size = abs(value)
    if size < 1e-9:
        return "0"
    if size < 1e-3:
        return f"{value:.2e}"
    return f"{value:,.{max(0, (2 if size < 1 else 3) - math.floor(math.log10(size * (1 + 1e-9))))}f}"


def percent(share: float | None, signed: bool = False) -> str:
    if share is None or not math.isfinite(share):
        return BLANK
    return f"{round(100 * share, 1) + 0.0:{'+' if signed else ''},.1f} %"


def for_people(label: str, unit: str) -> Shown:
    return Shown(label, unit) if label == "Tip speed" else Shown(label, *_FOR_PEOPLE.get(unit, (unit, 1.0)))


def shown(name: str, study: Study | None = None) -> Shown:
    """How to show a result, or the column of one of a study's variables."""
    if name in RESULTS:
        return for_people(RESULTS[name].label, RESULTS[name].unit)
    for variable in study.variables if study else ():
        if variable.column == name:
            label = re.sub("[._]", " ", re.sub(r"^(operation|models)\.", "", variable.name)).capitalize()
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
