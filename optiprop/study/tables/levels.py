"""What makes a column one of water levels, and how its cells become metres."""

import math
import re
from collections.abc import Collection, Iterable

from optiprop.errors import Code, InputError
from optiprop.reading.numbers import shown, split_number
from optiprop.reading.tables.headings import Column, Heading, as_unit, bracketed_unit
from optiprop.reading.tables.workbook import UnknownCell
from optiprop.reading.thousands import both_readings, decimal_marks, settle, whole_numbers
from optiprop.reading.units import LENGTH, factor, in_parts
from optiprop.study.schema.waterway import Gauge
from optiprop.voyage.years.level_record import LevelRecord

USGS_HEIGHT = r"\d+_00065(?:_\d{5})?"
LEVEL = Column(
    "level",
    LENGTH,
    (
        *("value", "water level", "gauge level", "gauge height", "reading", "stage"),
        *("wert", "messwert", "wasserstand", "pegelstand", "w"),
        *("waterstand", "waterhoogte", "numeriekewaarde", "waarde", "meting"),
    ),
    codes=((USGS_HEIGHT, "ft"),),
)
DISCHARGE = re.compile(
    r"(?i)(?<![^\W_])(?:q|flow|cfs|cumecs?|d[eé]bit|00060)(?![^\W_])|discharge|streamflow|(?:ab|durch)fl[uü][sß]"
    r"|(?-i:\bQ[a-z]+[A-Z]\b)|debiet|afvoer|przepływ|(?:m|ft)\^?[3³][ /_]*s|(?<![a-z])l/s"
)
OTHER_QUANTITY = re.compile(
    r"(?i)temperat|°C|velocity|geschwindigkeit|snelheid|pr[eé]cipit|niederschlag|rainfall|\brain\b|neerslag|\bpluie|snow|schnee"
    r"|_00010"
)
# Services mark a gap with signs, with a word, or with a code of two or three letters such as Ice.
_MISSING_WORDS = re.compile(
    r"(?i)|x+([.,]x+)?|[-–—?*.]+|(?-i:[A-Z][A-Za-z]{1,2})|#?n\.?/?a\.?n?|null|none|missing|lücke|luecke|fehlt|#nv"
)
# In centimetres these are levels that rivers reach, so only the readings around them show them to be codes.
DOUBTFUL_CODES = re.compile(r"(?:[-−]99|999)(?:[.,](?:0+|9+))?")
_MISSING_NUMBERS = frozenset(
    (
        -777,
        -888,
        -999,
        -999.9,
        -999.99,
        -32768,
        *(sign * (10**k - less) for k in range(4, 10) for sign in (1, -1) for less in (0, 1)),
    )
)
_UNIT_LINE = re.compile(r"(?i)[#\s]*(?:ts_)?(?:units?|einheit|eenheid)(?:name|symbol)?\s*[:=\s][:=\s]*(\S.*)")
LEVEL_WORDS = re.compile(r"(?i)level|stage|height|wasserst[aä]nd|pegelstand|waterstand|waterhoogte|hauteur d|_00065")
# The hydrological services' codes for a water level.
LEVEL_CODES = re.compile(r"(?i)^(?:[WHS]|HG|WL)(?:[._ ].*)?$|WATHTE|\b00065\b|^pegel$")
_PLAUSIBLE_DEPTHS = (-3.0, 40.0)


def require_level(name: str, place: object, subject: str, remedy: str = "") -> None:
    """Refuse a heading, unit or quantity that names something else. `subject` starts the sentence."""
    if DISCHARGE.search(name):
        raise InputError.at(
            Code.BAD_TABLE,
            place,
            f"{subject} is a discharge, which is not a length; a gauge needs water levels{remedy}",
        )
    if OTHER_QUANTITY.search(name):
        raise InputError.at(Code.BAD_TABLE, place, f"{subject} is not a water level{remedy}")


def names_a_quantity(text: str) -> bool:
    return any(words.search(text) for words in (DISCHARGE, OTHER_QUANTITY, LEVEL_WORDS))


def titles_of(preamble: Iterable[list[str]]) -> list[str]:
    """The lines above a header."""
    lines = (" ".join(" ".join(cells).split()).lstrip("# ")[:300] for cells in preamble)
    return [line for line in lines if re.search(r"\w", line)]


def units_in(titles: Iterable[str]) -> list[str]:
    stated = [match[1] for line in titles if (match := _UNIT_LINE.match(line))]
    return [unit for unit in stated if len(unit.split()) == 1 or as_unit(unit.strip("[]()"), LENGTH)]


def level_unit(heading: Heading, place: str, gauge: Gauge, stated: Collection[str] = ()) -> str:
    """The one unit on which the heading, the study and whatever else the file has `stated` agree."""
    subject = f"the column {shown(heading.text)}"
    # A unit of length outweighs a word such as "low flow" in the heading.
    for name in (*stated, heading.unit, "" if as_unit(heading.unit, LENGTH) else heading.text):
        require_level(name, place, subject)
    units = [unit for text in (heading.unit, *stated) if (unit := bracketed_unit(text.strip("[]()"), LENGTH))]
    try:
        scales = {factor(unit, LENGTH): unit for unit in units}
    except ValueError as error:
        raise InputError.at(Code.BAD_TABLE, place, f"{subject} {error}") from None
    if len(scales) > 1:
        raise InputError.at(
            Code.BAD_TABLE, place, f"{subject} is said to be in {' and in '.join(scales.values())}; keep one unit"
        )
    if scales and gauge.unit and factor(gauge.unit, LENGTH) not in scales:
        raise InputError.at(Code.BAD_TABLE, place, f"{subject} is in {units[0]}, but the study says {gauge.unit}")
    if not units and not gauge.unit:
        raise InputError.at(Code.BAD_TABLE, place, f"{subject} has no unit; add `unit: cm` or `unit: m` beside `file:`")
    return units[0] if units else str(gauge.unit)


def is_plausible_level(level: float, depth_at_zero: float) -> bool:
    return _PLAUSIBLE_DEPTHS[0] <= level + depth_at_zero <= _PLAUSIBLE_DEPTHS[1]


def range_of(record: LevelRecord) -> str:
    return f"levels from {record.daily_levels.min():.4g} to {record.daily_levels.max():.4g} m"


class LevelReader:
    """Reads the cells of one series, in the light of all of them."""

    def __init__(self, cells: Collection[str], unit: str, gauge: Gauge) -> None:
        self.scale, self.depth_at_zero = factor(unit, LENGTH), gauge.depth_at_zero
        self.codes = {str(code).strip().lower() for code in gauge.missing}
        readings = [cell for cell in cells if not self._is_code(cell)]
        # A code with a thousands mark, such as -9.999, proves nothing about the mark.
        readings = [cell for cell in readings if not self._is_grouped_code(cell)]
        self.marks = decimal_marks(readings, self._is_plausible)
        self.beside = whole_numbers(readings, self._is_plausible)

    def _metres(self, text: str) -> float:
        number, unit = split_number(text)
        return in_parts(text, LENGTH) or number * (factor(unit, LENGTH) if unit else self.scale)

    def _is_plausible(self, text: str) -> bool:
        try:
            return is_plausible_level(self._metres(text), self.depth_at_zero)
        except ValueError:
            return False

    def _is_code(self, text: str) -> bool:
        if _MISSING_WORDS.fullmatch(text) or text.lower() in self.codes:
            return True
        try:
            number = split_number(text)[0]
        except ValueError:
            return False
        return f"{number:.12g}" in self.codes or bool(
            number in _MISSING_NUMBERS and ((number < 0 and number % 10) or not self._is_plausible(text))
        )

    def _is_grouped_code(self, text: str) -> bool:
        return self.scale < 0.1 and (readings := both_readings(text)) is not None and self._is_code(readings[1])

    def read(self, text: str, place: str) -> float:
        """The level of a cell in metres, NaN for a missing-value code."""
        if isinstance(text, UnknownCell):
            raise InputError.at(Code.BAD_TABLE, place, f"the level is unknown: the cell {text.cause}")
        if self._is_code(text) or (not self.marks and self._is_grouped_code(text)):
            return math.nan
        subject = f"the level {shown(text)}"
        try:
            settled = settle(text, self._is_plausible, self.marks, self.beside)
            level = self._metres(settled)
        except ValueError as error:
            raise InputError.at(
                Code.BAD_TABLE, place, f"{subject} {error}; if it marks a missing reading, list it under `missing`"
            ) from None
        if not self._is_plausible(settled):
            raise InputError.at(
                Code.BAD_TABLE,
                place,
                f"{subject} gives a fairway depth of {level + self.depth_at_zero:.4g} m; "
                "check `unit` and `depth_at_zero`, or list it under `missing`",
            )
        return level
