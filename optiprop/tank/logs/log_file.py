"""Reads a log as it was exported: wide, with a column for each series, or long, with a row for each reading."""

import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.errors import Code, InputError, Notice
from optiprop.monitoring import stop_if_cancelled
from optiprop.notices import note
from optiprop.reading.dates import DateError
from optiprop.reading.numbers import shown
from optiprop.reading.tables.cells import Reading, Row, is_comment, readings, several_sheets
from optiprop.reading.tables.headings import as_unit, bracketed_unit, is_chosen, position_of
from optiprop.reading.tables.source import Source
from optiprop.reading.text_file import suggestion
from optiprop.reading.units import LENGTH, POWER, REVOLUTIONS, factor
from optiprop.tank.logs.cells import Clock, numbers
from optiprop.tank.logs.channels import OF_EACH_ENGINE, QUANTITIES, Channel, named, recognise

_TOP, _CHUNK = 200, 20_000
_LEFT_OUT = "-"
_UPSTREAM = re.compile(r"(?i)up|(?:zu )?berg|op|out|1$|\+")
_DOWNSTREAM = re.compile(r"(?i)down|(?:zu )?tal|af|back|ret|-1")


class Series(NamedTuple):
    """The valid readings of a channel in SI, with their times [s]. A log without times counts its rows."""

    channel: Channel
    times: Array
    values: Array


class Layout(NamedTuple):
    """A log's header, with the channel of each column that we know."""

    way: Reading
    line: int
    header: list[str]
    channels: dict[int, Channel]

    def columns(self, quantity: str) -> list[int]:
        return [k for k, own in self.channels.items() if own.quantity == quantity]

    @property
    def is_long(self) -> bool:
        return bool(self.columns("parameter") and self.columns("value") and self.columns("timestamp"))


@dataclass(frozen=True)
class Log:
    source: Source
    series: list[Series]
    has_times: bool


def _choices(source: Source, quantity: str, names: Sequence[str]) -> list[str]:
    """Several columns, as of several engines, are joined by +."""
    chosen = source.columns[quantity]
    return (
        [chosen]
        if any(is_chosen(name, chosen) and "+" in name for name in names)
        else [own.strip() for own in chosen.split("+")]
    )


def _channel(name: str, source: Source, chosen: str | None) -> Channel | None:
    """`chosen` is the quantity for which the user names it."""
    if chosen is not None:
        return named(name, chosen)._replace(engine=name)
    channel = recognise(name)
    return None if channel is None or channel.quantity in source.columns else channel


def _channels(header: list[str], source: Source) -> dict[int, Channel]:
    chosen = {
        position_of(own, header): name
        for name in source.columns
        for own in _choices(source, name, header)
        if own != _LEFT_OUT
    }
    found = ((k, _channel(cell.lstrip("# "), source, chosen.get(k))) for k, cell in enumerate(header[:1000]))
    return {k: own for k, own in found if own is not None}


def find_layout(source: Source) -> Layout | None:
    """The row near the top that names most channels."""
    ways, are_sheets = readings(source)
    best = []
    for way in ways:
        found: list[Layout] = []
        with suppress(InputError):  # a wrong delimiter may not even split the file
            for line, cells in islice(way(), _TOP):
                if sum(bool(re.match(r"[-+]?\d", cell)) for cell in cells) <= len(cells) / 2 and not any(
                    ";" in own for own in cells
                ):
                    found.append(Layout(way, line, cells, _channels(cells, source)))
                elif any(len(own.channels) > 2 for own in found):
                    break
        best += [max(found, key=lambda own: len(own.channels))] if found else []
    best = [own for own in best if len(own.channels) > 1]
    if are_sheets and sum(len(own.channels) > 2 for own in best) > 1 and any(map(has_log_columns, best)):
        raise several_sheets(source)
    # Spaces split a header into more words than it has headings, so they serve only if nothing else does.
    return max(
        best if are_sheets else [own for own in best if own.way is not ways[-1]] or best,
        key=lambda own: len(own.channels),
        default=None,
    )


def has_log_columns(layout: Layout) -> bool:
    has_place = any(map(layout.columns, ("river_km", "latitude")))
    return bool(layout.is_long or layout.columns("speed_over_ground") or (has_place and layout.columns("timestamp")))


def has_rows_beyond(layout: Layout, count: int) -> bool:
    return any(islice(layout.way(), layout.line + count + 1, None))


@dataclass
class _Reader:
    """Collects each channel's readings, a chunk of rows at a time."""

    source: Source
    layout: Layout
    clock: Clock = field(default_factory=Clock)
    parts: dict[Channel, list[tuple[Array, Array]]] = field(default_factory=dict)
    unused: dict[str, None] = field(default_factory=dict)
    ships: set[str] = field(default_factory=set)
    rows: int = 0
    skipped: list[int] = field(default_factory=list)

    def _add(self, channel: Channel, stamps: Array, cells: Sequence[str], line: int) -> None:
        place, kind = f"{self.source.file}:{line}", QUANTITIES[channel.quantity].kind
        if channel.quantity == "direction":
            signs = {
                own: 1.0 if _UPSTREAM.match(own) else -1.0 if _DOWNSTREAM.match(own) else np.nan for own in set(cells)
            }
            values = np.array([signs[cell] for cell in cells])
        elif kind is None:
            return
        else:
            values = numbers(cells, kind in (REVOLUTIONS, POWER) or (kind is LENGTH and channel.unit in ("cm", "mm")))
            if np.isnan(values).all() and (cell := next((own for own in cells if re.match(r"-?\d", own)), None)):
                cause = f"{shown(channel.name)} holds {shown(cell)}; a log's cells must be plain numbers"
                raise InputError.at(Code.BAD_TABLE, place, cause)
        known = np.isfinite(values)
        self.parts.setdefault(channel, []).append((stamps[known], values[known]))

    def _add_long(self, stamps: Array, cells: list[list[str]], line: int) -> None:
        keys = itemgetter(*self.layout.columns("parameter")[:1], *self.layout.columns("unit")[:1])
        value, rows = self.layout.columns("value")[0], dict[str | tuple[str, str], list[int]]()
        for k, own in enumerate(cells):
            rows.setdefault(keys(own), []).append(k)
        for key, members in rows.items():
            name, unit = (key, "") if isinstance(key, str) else key
            chosen = (
                own
                for own in self.source.columns
                if any(is_chosen(name, text) for text in _choices(self.source, own, [name]))
            )
            if (channel := _channel(name, self.source, next(chosen, None))) is None:
                self.unused[name] = None
            else:
                channel = channel._replace(unit=bracketed_unit(unit, QUANTITIES[channel.quantity].kind) or channel.unit)
                self._add(channel, stamps[members], [cells[k][value] for k in members], line)

    def take(self, chunk: list[list[str]], line: int) -> None:
        if not chunk:
            return
        stop_if_cancelled()
        layout, times = self.layout, self.layout.columns("timestamp")
        if times:
            times.sort(key=lambda k: bool(re.match(r"\d\d?:", chunk[0][k])))
            is_split = len(times) > 1 and not re.search(r":|\d{9}", chunk[0][times[0]])
            stamps = self.clock.read(
                [f"{own[times[0]]} {own[times[1]]}" if is_split else own[times[0]] for own in chunk]
            )
        else:
            stamps = np.column_stack([np.full(len(chunk), -1.0), self.rows + np.arange(len(chunk))])
        self.rows += len(chunk)
        self.ships |= {own[k] for k in layout.columns("ship")[:1] for own in chunk if own[k]}
        if layout.is_long:
            self._add_long(stamps, chunk, line)
        for k, channel in layout.channels.items():
            self._add(channel, stamps, [own[k] for own in chunk], line)

    def _heed(self, line: int, cells: list[str]) -> None:
        """A row that holds no readings: another header, the units, or a remark."""
        channels = self.layout.channels
        units = {k: as_unit(cells[k].strip("[]()"), QUANTITIES[own.quantity].kind) for k, own in channels.items()}
        if len(found := _channels(cells, self.source)) > 1 and sum(map(bool, units.values())) < 2:
            self.layout = Layout(self.layout.way, line, cells, found)
        elif any(units.values()):
            with_units = {k: own._replace(unit=units[k] or own.unit) for k, own in channels.items()}
            self.layout = self.layout._replace(channels=with_units)
        elif any(cells) and not is_comment(cells):
            self.skipped.append(line)

    def read(self, rows: Iterable[Row]) -> None:
        chunk: list[list[str]] = []
        first, (key, width) = 0, self._shape()
        for line, cells in rows:
            if len(cells) < width:
                cells += [""] * (width - len(cells))
            if cells[key][:1].isdigit() and not cells[0].startswith("#"):
                if any(cells[width:]):
                    cause = "has more cells than the header; a decimal comma needs semicolons between cells"
                    raise InputError.at(Code.BAD_TABLE, f"{self.source.file}:{line}", cause)
                first = first if chunk else line
                chunk.append(cells)
                if len(chunk) < _CHUNK:
                    continue
            elif not any(cells):
                continue
            self.take(chunk, first)
            chunk = []
            if not cells[key][:1].isdigit():
                self._heed(line, cells)
                key, width = self._shape()
        self.take(chunk, first)

    def _shape(self) -> tuple[int, int]:
        """The column that starts with a digit in every row of readings, and the number of columns."""
        keys = (
            k
            for name in ("timestamp", "speed_over_ground", "speed_through_water", "speed")
            for k in self.layout.columns(name)
        )
        return next(keys, 0), len(self.layout.header)


def _scale(channel: Channel, source: Source) -> float:
    """Raises ValueError with the rest of a sentence."""
    if (kind := QUANTITIES[channel.quantity].kind) is None:
        return 1.0
    stated = source.unit.get(channel.quantity) if isinstance(source.unit, dict) else None
    if stated and as_unit(channel.unit, kind) and factor(stated, kind) != factor(channel.unit, kind):
        raise ValueError(f"is not in {stated}, the unit that is given for it")
    if not (unit := stated or channel.unit or kind.bare):
        raise ValueError("has no unit")
    return factor(unit, kind)


def _series(reader: _Reader, starts: Array) -> Iterator[Series]:
    source, problems = reader.source, []
    for channel, parts in reader.parts.items():
        stamps, values = (np.concatenate(own) for own in zip(*parts, strict=True))
        quantity = QUANTITIES[channel.quantity]
        try:
            values = values * _scale(channel, source) if len(values) else values
        except ValueError as error:
            unit = quantity.kind.units[0] if quantity.kind else ""
            advice = source.caller.naming("unit", channel.quantity, "USgal/h" if "gal" in str(error) else unit)
            text = f"{shown(channel.name)} {error}; give its unit as in {advice}"
            problems.append(Notice(Code.BAD_TABLE, f"{source.file}:{reader.layout.line}", text))
            continue
        times, (low, high) = starts[stamps[:, 0].astype(int)] + stamps[:, 1], quantity.valid
        is_valid = np.isfinite(times) & (((values >= low) & (values <= high)) | (quantity.kind is None))
        if is_valid.any():
            stated = source.unit.get(channel.quantity) if isinstance(source.unit, dict) else None
            yield Series(channel._replace(unit=stated or channel.unit), times[is_valid], values[is_valid])
        elif len(values):
            text = f"{shown(channel.name)} holds no plausible {channel.quantity}, and is not used; check its unit"
            note(Code.LEFT_OUT, source.file, text)
    if problems:
        raise InputError(*problems)


def _without_rivals(series: list[Series], source: Source) -> list[Series]:
    """Of one quantity: a whole ship's series before its engines', and no two for the same engine."""
    kept = []
    for quantity in dict.fromkeys(own.channel.quantity for own in series):
        own = [one for one in series if one.channel.quantity == quantity]
        if quantity in OF_EACH_ENGINE:
            own = [one for one in own if not one.channel.engine] or own
        engines = {one.channel.engine if quantity in OF_EACH_ENGINE else "" for one in own}
        if quantity != "draught" and len(engines) < len(own):
            first, second = (one.channel.name for one in own[:2])
            advice = source.caller.naming("columns", quantity, first)
            advice += ", and join those of several engines with +" * (quantity in OF_EACH_ENGINE)
            cause = f"{shown(first)} and {shown(second)} could each be the {quantity}; choose with {advice}"
            raise InputError.at(Code.BAD_TABLE, source.file, cause)
        kept += own
    return kept


def read_log(source: Source, layout: Layout) -> Log:
    for name in (*source.columns, *(source.unit if isinstance(source.unit, dict) else ())):
        if name not in QUANTITIES:
            raise InputError.at(
                Code.BAD_TABLE, source.file, f"a log has no column {shown(name)}; {suggestion(name, QUANTITIES)}"
            )
    if isinstance(source.unit, str):
        raise InputError.at(
            Code.BAD_TABLE,
            source.file,
            f"say which column is in {source.unit}, as in {source.caller.naming('unit', 'fuel', 'l/h')}",
        )
    reader = _Reader(source, layout)
    reader.read(row for row in layout.way() if row[0] > layout.line)
    if len(reader.ships) > 1:
        raise InputError.at(
            Code.BAD_TABLE, source.file, f"holds several ships ({', '.join(sorted(reader.ships)[:5])}); keep one"
        )
    try:
        series = _without_rivals(list(_series(reader, reader.clock.starts())), source)
    except DateError as error:
        raise InputError.at(Code.BAD_TABLE, source.file, f"{error}") from None
    found = {own.channel.quantity for own in series} | {own.quantity for own in layout.channels.values()}
    if lacking := [own for name, own in source.columns.items() if name not in found and own != _LEFT_OUT]:
        raise InputError.at(Code.BAD_TABLE, source.file, f"has no readings under {shown(lacking[0])}")
    if reader.skipped:
        note(
            Code.LEFT_OUT,
            f"{source.file}:{reader.skipped[0]}",
            f"{len(reader.skipped):,} rows such as this have no time, and were left out",
        )
    unused = [*(cell for k, cell in enumerate(layout.header) if cell and k not in layout.channels), *reader.unused]
    read = (
        own.quantity
        + f" [{own.unit}]" * bool(own.unit)
        + f" from {shown(own.name)}" * (not own.name.startswith(own.quantity))
        for own, _, _ in series
    )
    rest = f"; not used: {', '.join(map(shown, unused[:20]))}" * bool(unused)
    logging.getLogger("optiprop").info(
        "%s: read %s rows of %s%s", source.file, f"{reader.rows:,}", ", ".join(read), rest
    )
    return Log(source, series, bool(layout.columns("timestamp")))
