"""Picks the one series of levels out of a gauge's table, which may hold several stations or quantities."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np
from numpy.typing import NDArray

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.numbers import shown
from optiprop.reading.tables.headings import position_of, squeezed
from optiprop.reading.tables.table_file import Table
from optiprop.study.schema.waterway import Gauge
from optiprop.study.tables.gauge_exports import CLOCK_TIME
from optiprop.study.tables.levels import LEVEL_CODES, LEVEL_WORDS, require_level, titles_of

# The headings of the columns that say which series a row belongs to, when it was read, and whether it is valid.
ROLES = {
    "station": r"(monitoring|code|cd|id|nom)?"
    r"(station|site|gauge|pegel|messstellen?|messpunkt|meetpunt|locatie|location|ort)s?"
    r"(name|naam|id|no|nr|number|nummer|code|identificatie|hydro)?",
    "quantity": r"(quantity|parameter|variable|grootheid|grandeur\w*|grdserie|(mess)?gr(ö|oe)(ß|ss)e|series|timeseries)"
    r"(name|code|cd|omschrijving)?",
    "series": r"(ts|(time)?series|statistic|sensor)(id|key|cd|code)|statistic|(vertical)datum|hoedanigheid\w*",
    "unit": r"(units?|einheit|eenheid|uom)(code|name|symbol|ofmeasure)?",
    "time": r"(time|hour|uhrzeit|zeit|stunde|tijd|waarnemingtijd)(of\w+|utc|met\w*|cet|mez)?|tzcd",
    "month": r"months?|monat|maand|mois|mm",
    "day": r"day|tag|dag|jour|dd",
    "quality": r"(quality|qualifier|kwaliteit|qualit[äe]|flag|status)\w*",
}
_KEYS = ("station", "quantity", "series", "unit")
_IS_GAP = re.compile(r"(?i)hiaat|missing|\bgap\b|l(ü|ue)cke|fehl|invalid|ungültig|rejected|manquant")
# A column may tell series apart if it has no more values than this in as many first rows.
_FEW_VALUES, _FIRST_ROWS = 12, 400
# Two series differ by more than this on the days that they share [m]; a river's own change within a day averages out.
_APART = 0.1
# A step from one day to the next is sudden if it is more than this [m], and this many times the river's usual large
# one.
_STEP, _TIMES_USUAL = 0.3, 3
_KEYED = re.compile(r"([^:=]{2,40}?) ?[:=] ?(.+)|(\S+) (.+)")
# The station that a title names counts as one more cell, after a row's own.
_TITLED = -1


def _indices(table: Table, role: str, gauge: Gauge) -> list[int]:
    taken = {heading.index for heading in table.headings.values()}
    if (chosen := gauge.columns.get(role)) is None:
        return [
            k for k, cell in enumerate(table.header) if k not in taken and re.fullmatch(ROLES[role], squeezed(cell))
        ]
    if (position := position_of(chosen, table.header)) is None:
        raise InputError.at(Code.BAD_TABLE, f"{table.path}:{table.header_line}", f"has no column {shown(chosen)}")
    return [position]


def _sudden_step(groups: NDArray[np.intp], days: NDArray[np.datetime64], levels: Array) -> int | None:
    """The last row of a group after which the level jumps as the river does not."""
    steps, is_next = np.abs(np.diff(levels)), np.abs(np.diff(days).astype(int)) <= 1
    is_change = np.diff(groups) != 0
    if not (is_next & ~is_change).any():
        return None
    usual = np.quantile(steps[is_next & ~is_change], 0.99)
    sudden = np.flatnonzero(is_next & is_change & (steps > max(_STEP, _TIMES_USUAL * usual)))
    return int(sudden[0]) if len(sudden) else None


def _station_in(titles: Iterable[str]) -> dict[str, str]:
    """What lines such as `Station: Kaub` say, by their keys."""
    keyed = ((own[1] or own[3], own[2] or own[4]) for own in map(_KEYED.fullmatch, titles) if own)
    return {key: name for key, name in keyed if re.fullmatch(ROLES["station"], squeezed(key))}


class Series:
    """Iterate over `rows` first; the other methods then judge what was read."""

    def __init__(self, table: Table, gauge: Gauge) -> None:
        self.table, self.place = table, f"{table.path}:{table.header_line}"
        self.at = {role: _indices(table, role, gauge) for role in ROLES}
        self.titled = {} if self.at["station"] else _station_in(titles_of(table.preamble))
        self.at["station"] += [_TITLED] * bool(self.titled)
        # Without a column of quantities, the user's word is that the readings are levels.
        is_vouched_for = not self.at["quantity"] and bool(LEVEL_WORDS.search(gauge.quantity or ""))
        self.wanted = {"station": gauge.station, "quantity": None if is_vouched_for else gauge.quantity}
        self.key = [k for role in _KEYS for k in self.at[role]]
        # Each combination of the keys, with whether it is wanted.
        self.seen: dict[tuple[str, ...], bool] = {}
        # The other columns with few values, each combination of those, and each wanted row's.
        self.others: list[int] = []
        self.combinations: dict[tuple[str, ...], int] = {}
        self.of_row: list[int] = []
        for role, name in self.wanted.items():
            if name is not None and not self._columns(role):
                cause = f"has no column in which to look for the {role} {shown(name)}"
                raise InputError.at(Code.BAD_TABLE, self.place, f"{cause}; name it with `columns: {{{role}: ...}}`")

    def _columns(self, role: str) -> list[int]:
        """`station` also chooses among the series of one station."""
        return self.at[role] + self.at["series"] * (role == "station")

    def _names(self, key: tuple[str, ...], columns: list[int]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(filter(None, (key[self.key.index(k)] for k in columns))))

    def _has(self, key: tuple[str, ...], role: str) -> bool:
        name, own = self.wanted[role], self._names(key, self._columns(role))
        joined = (" ".join(self._names(key, self.at[part])) for part in (role, "series"))
        return name is None or name.casefold() in (text.casefold() for text in (*own, *joined))

    def rows(self) -> Iterator[tuple[int, str, str, str]]:
        """The line, date, time of day and level of each wanted row."""
        date, level = self.table.headings["date"].index, self.table.headings["level"].index
        if not (first := list(islice(self.table.rows, _FIRST_ROWS))):
            return
        cells = first[0][1]
        is_split = bool(self.at["month"] and self.at["day"] and re.fullmatch(r"\d{4}", cells[date]))
        parts = [date, self.at["month"][0], self.at["day"][0]] if is_split else [date]
        times = self.at["time"] or [k for k, cell in enumerate(cells) if k != level and CLOCK_TIME.fullmatch(cell)]
        known = {level, *parts, *times, *self.key}
        self.others = [
            k
            for k in range(min(len(cells) for _, cells in first))
            if k not in known and len({cells[k] for _, cells in first}) <= _FEW_VALUES
        ]
        quality, is_gap = self.at["quality"], _IS_GAP.search
        asides, heeded, station = self.table.asides, 0, next(iter(self.titled.values()), "")
        for line, cells in chain(first, self.table.rows):
            while self.titled and heeded < len(asides) and asides[heeded][0] < line:
                station = _station_in(titles_of([asides[heeded][1]])).get(next(iter(self.titled)), station)
                heeded += 1
            if self.titled:
                cells.append(station)
            if self.key:
                key = tuple(cells[k] for k in self.key)
                if key not in self.seen:
                    self.seen[key] = all(self._has(key, role) for role in self.wanted)
                if not self.seen[key]:
                    continue
            if self.others:
                self.of_row.append(
                    self.combinations.setdefault(tuple(cells[k] for k in self.others), len(self.combinations))
                )
            stamp = "-".join(cells[k] for k in parts) if is_split else cells[date]
            value = "" if quality and any(is_gap(cells[k]) for k in quality) else cells[level]
            yield line, stamp, " ".join(cells[k] for k in times) if times else "", value

    @property
    def _kept(self) -> list[tuple[str, ...]]:
        return [key for key in self.seen if self.seen[key]]

    def _values(self, role: str) -> list[str]:
        names = (" ".join(self._names(key, self.at[role])) for key in self._kept or self.seen)
        return list(dict.fromkeys(filter(None, names)))

    def require_one(self) -> None:
        """Refuse rows whose keys tell them apart, or call them something other than levels."""
        for role in ("station", "quantity", "series"):
            names, option = self._values(role), "quantity" if role == "quantity" else "station"
            listed = ", ".join(map(shown, names[:10]))
            if role in self.wanted and self.seen and not any(self._has(key, role) for key in self.seen):
                listed = listed or ", ".join(map(shown, self._values("series")[:10]))
                raise InputError.at(
                    Code.BAD_TABLE, self.place, f"has no {role} {shown(self.wanted[role])}; it has {listed}"
                )
            if self._kept and len(names) > 1:
                kind = "station or series" if role == "series" else role
                cause = f"holds more than one {kind} ({listed}); choose with `{option}:` beside `file:`"
                raise InputError.at(Code.BAD_TABLE, self.place, cause)
        for name in self._values("quantity") if self._kept else ():
            require_level(name, self.place, f"the quantity {shown(name)}")
            is_known = LEVEL_WORDS.search(f"{name} {self.table.headings['level'].text}") or LEVEL_CODES.search(name)
            if self.wanted["quantity"] is None and not is_known:
                advice = self.table.caller.naming("quantity", value=name)
                cause = f"the quantity {shown(name)} is not a known name for a water level; if it is one, add {advice}"
                raise InputError.at(Code.BAD_TABLE, self.place, cause)

    @property
    def names_quantity(self) -> bool:
        return bool(self._values("quantity"))

    def units(self) -> list[str]:
        return [unit for key in self._kept for unit in self._names(key, self.at["unit"])]

    def remarks(self) -> list[str]:
        """The columns that hold one text in every row read, and the headings of those that hold nothing."""
        found = self._values("series")
        for place, k in enumerate(self.others):
            heading, values = "".join(self.table.header[k : k + 1]), {own[place] for own in self.combinations}
            if values == {""}:
                found += [heading] * bool(re.search("[ :]", heading))
            elif len(values) == 1 and re.search(r"[^\W\d]", value := values.pop()):
                found.append(f"{heading}: {value}")
        return found

    def changes(self) -> list[str]:
        """The columns that hold a few texts in the rows read, each with its heading."""
        columns = ((k, dict.fromkeys(own[place] for own in self.combinations)) for place, k in enumerate(self.others))
        headed = (("".join(self.table.header[k : k + 1]), values) for k, values in columns if len(values) > 1)
        return [f"{heading}: {', '.join(filter(None, islice(values, _FEW_VALUES)))}" for heading, values in headed]

    def _splits(self, lines: NDArray[np.int64]) -> Iterator[tuple[str, NDArray[np.intp]]]:
        """Each way to group the rows: what to tell the user of it, and the group of each row."""
        for place, k in enumerate(self.others):
            values = [own[place] for own in self.combinations]
            if 1 < len(set(values)) <= _FEW_VALUES:
                heading, listed = "".join(self.table.header[k : k + 1]), ", ".join(map(shown, sorted(set(values))))
                advice = f"`columns: {{station: {k + 1}}}` and `station:` beside `file:`"
                cause = f"by its column {shown(heading)} ({listed}); choose with {advice}"
                yield cause, np.unique(values, return_inverse=True)[1][self.of_row]
        if headers := self.table.repeated_headers:
            yield f"with a new header in line {headers[0]}; keep one in the file", np.searchsorted(headers, lines)
        if within := [row for row in self.table.asides if lines[0] < row[0] < lines[-1] and titles_of([row[1]])]:
            cause = f"by line {within[0][0]}, {shown(titles_of([within[0][1]])[0])}; keep one in the file"
            yield cause, np.searchsorted([line for line, _ in within], lines)

    def require_no_hidden_key(self, lines: NDArray[np.int64], days: NDArray[np.datetime64], levels: Array) -> None:
        """Refuse groups of rows that give different levels for the same days, whatever their column is called."""
        is_read, day = ~np.isnan(levels), np.unique(days, return_inverse=True)[1]
        for cause, groups in self._splits(lines):
            sizes = np.bincount(groups[is_read], minlength=2)
            with np.errstate(invalid="ignore"):
                one, other = (
                    np.bincount(day[own], levels[own], day.max() + 1) / np.bincount(day[own], minlength=day.max() + 1)
                    for own in (is_read & (groups == group) for group in np.argsort(-sizes)[:2])
                )
            shared, least = np.isfinite(one - other), min(np.isfinite(one).sum(), np.isfinite(other).sum())
            if shared.sum() >= max(2, least / 2) and abs(np.median((one - other)[shared])) > _APART:
                raise InputError.at(Code.BAD_TABLE, self.place, f"holds more than one station or series, {cause}")
            if (k := _sudden_step(groups[is_read], days[is_read], levels[is_read])) is not None:
                text = f"the level jumps by {abs(np.diff(levels[is_read])[k]):.3g} m; it may hold two stations or zeros"
                note(Code.DOUBTFUL, f"{self.table.path}:{lines[is_read][k + 1]}", f"{text}, {cause}")
        if self.table.repeated_headers and self.at["station"] in ([], [_TITLED]) and len(self.seen) < 2:
            note(
                Code.ASSUMED,
                f"{self.table.path}:{self.table.repeated_headers[0]}",
                "repeats the header; the readings below are "
                "taken as the same gauge's, so remove them if they are another station's",
            )
