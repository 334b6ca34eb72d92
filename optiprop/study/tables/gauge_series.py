"""Picks the one series of levels out of a gauge's table, which may hold several stations or quantities."""

import re
from collections.abc import Iterator
from itertools import chain

from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.numbers import shown
from optiprop.reading.tables.cells import Row
from optiprop.reading.tables.headings import squeezed
from optiprop.reading.tables.table_file import Table
from optiprop.study.schema.waterway import Gauge
from optiprop.study.tables.gauge_exports import CLOCK_TIME
from optiprop.study.tables.levels import require_level, units_above

# The headings of the columns that say which series a row belongs to, and when it was read.
ROLES = {
    "station": r"(monitoring)?(station|site|gauge|pegel|messstelle|meetpunt|locatie|location|ort)s?"
    r"(name|naam|id|no|nr|number|nummer|code|identificatie)?",
    "quantity": r"(quantity|parameter|variable|grootheid|(mess)?gr(ö|oe)(ß|ss)e|series|timeseries)"
    r"(name|code|cd|omschrijving)?",
    "unit": r"(units?|einheit|eenheid|uom)(code|name|symbol|ofmeasure)?",
    "time": r"(time|hour|uhrzeit|zeit|stunde|tijd|waarnemingtijd)(of\w+|utc|met\w*|cet|mez)?|tzcd",
}
# The hydrological services' short names for rainfall, snow, temperatures and velocity.
_OTHER_CODES = re.compile(r"(?i)(?:N|NS|RR|SH|[WL]?T|V)(?:[._ ].*)?|precip.*|rain.*|neerslag.*")


def _indices(table: Table, role: str, gauge: Gauge) -> list[int]:
    chosen, taken = gauge.columns.get(role), {heading.index for heading in table.headings.values()}
    pattern = re.escape(squeezed(chosen)) if chosen else ROLES[role]
    found = [k for k, cell in enumerate(table.header) if k not in taken and re.fullmatch(pattern, squeezed(cell))]
    if chosen and not found:
        raise InputError.at(Code.BAD_TABLE, f"{table.path}:{table.header_line}", f"has no column {shown(chosen)}")
    return found


class Series:
    """Iterate over `rows` first; `units` then checks that they were one series."""

    def __init__(self, table: Table, gauge: Gauge) -> None:
        self.table, self.wanted = table, {"station": gauge.station, "quantity": gauge.quantity}
        self.at = {role: _indices(table, role, gauge) for role in ROLES}
        # Each combination of station, quantity and unit, with whether it is wanted.
        self.seen: dict[tuple[str, ...], bool] = {}
        self.key = [*self.at["station"], *self.at["quantity"], *self.at["unit"]]
        for role, name in self.wanted.items():
            if name is not None and not self.at[role]:
                raise InputError.at(
                    Code.BAD_TABLE,
                    f"{table.path}:{table.header_line}",
                    f"has no column in which to look for the {role} {shown(name)}; "
                    f"name it with `columns: {{{role}: ...}}`",
                )

    def _names(self, key: tuple[str, ...], role: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, (key[self.key.index(k)] for k in self.at[role]))))

    def _has(self, key: tuple[str, ...], role: str) -> bool:
        name, own = self.wanted[role], self._names(key, role)
        return name is None or name.casefold() in (text.casefold() for text in (*own, " ".join(own)))

    def rows(self) -> Iterator[tuple[int, str, str, str]]:
        """The line, date, time of day and level of each wanted row."""
        date, level = self.table.headings["date"].index, self.table.headings["level"].index
        first: Row | None = next(self.table.rows, None)
        if first is None:
            return
        times = self.at["time"] or [k for k, cell in enumerate(first[1]) if k != level and CLOCK_TIME.fullmatch(cell)]
        for line, cells in chain([first], self.table.rows):
            if self.key:
                key = tuple(cells[k] for k in self.key)
                if key not in self.seen:
                    self.seen[key] = all(self._has(key, role) for role in self.wanted)
                if not self.seen[key]:
                    continue
            yield line, cells[date], " ".join(cells[k] for k in times) if times else "", cells[level]

    def units(self) -> list[str]:
        """The units that the file states outside its header."""
        place, kept = f"{self.table.path}:{self.table.header_line}", [key for key in self.seen if self.seen[key]]
        for role, name in self.wanted.items():
            among = kept or list(self.seen)
            names = list(dict.fromkeys(filter(None, (" ".join(self._names(key, role)) for key in among))))
            listed = ", ".join(map(shown, names[:10]))
            if self.seen and not any(self._has(key, role) for key in self.seen):
                raise InputError.at(Code.BAD_TABLE, place, f"has no {role} {shown(name)}; it has {listed}")
            if kept and len(names) > 1:
                raise InputError.at(
                    Code.BAD_TABLE, place, f"holds more than one {role} ({listed}); choose with `{role}:` beside `file`"
                )
            if kept and names and role == "quantity":
                require_level(names[0], place, f"the quantity {listed}")
                if self.wanted[role] is None and _OTHER_CODES.fullmatch(names[0]):
                    raise InputError.at(
                        Code.BAD_TABLE,
                        place,
                        f"the quantity {listed} is not a water level; if it is one, name it with `quantity:`",
                    )
        if self.table.repeated_headers and not self.at["station"]:
            note(
                Code.ASSUMED,
                f"{self.table.path}:{self.table.repeated_headers[0]}",
                "repeats the header; the readings below are "
                "taken as the same gauge's, so remove them if they are another station's",
            )
        return [unit for key in kept for unit in self._names(key, "unit")] or units_above(
            self.table.preamble, self.table.headings["level"], self.table.path
        )
