"""The kinds of entry that a schema is made of, and checking a document against a schema."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pydantic_core import core_schema

from optiprop.errors import Code
from optiprop.reading.document import Document, KeyPath
from optiprop.reading.numbers import shown
from optiprop.reading.text_file import suggestion
from optiprop.reading.thousands import as_decimal, both_readings, settle
from optiprop.reading.units import NUMBER, Kind, rounded, to_si, written

REQUIRED: Any = ...
OFF = ("off", "none", "no", "false")
_TRUTHS = dict.fromkeys(("true", "yes", "on", "y", "x", "1", "ja", "wahr"), True) | dict.fromkeys(
    ("false", "no", "off", "n", "0", "nein", "falsch"), False
)
_CODES = {"extra_forbidden": Code.UNKNOWN_KEY, "missing": Code.MISSING_KEY}
_QUANTITY_PATTERN = r"^\s*[+-]?[.,]?\d"


class Section(BaseModel):
    """A section of a file. Unknown keys are refused."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


@dataclass(frozen=True)
class Entry:
    """How one value is read and written. Raises ValueError with the rest of a sentence about it."""

    def read(self, value: Any) -> Any:
        raise NotImplementedError

    def write(self, value: Any) -> Any:
        return value

    def json_schema(self) -> dict[str, Any]:
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> Any:
        writer = core_schema.plain_serializer_function_ser_schema(self.write)
        return core_schema.no_info_plain_validator_function(self.read, serialization=writer)

    def __get_pydantic_json_schema__(self, schema: Any, handler: Any) -> Any:
        return self.json_schema()


@dataclass(frozen=True)
class Quantity(Entry):
    """A number within a range, in SI. `field` is its name in the chain.

    The first of `words` stands for no number. Any of `keywords` is kept as it is.
    `usual` takes the place of the kind's.
    """

    kind: Kind
    field: str | None
    low: float
    high: float
    words: tuple[str, ...] = ()
    keywords: tuple[str, ...] = ()
    usual: tuple[float, float] | None = None

    def is_plausible(self, text: str) -> bool:
        try:
            number = to_si(text, self.kind)
        except ValueError:
            return False
        least, most = self.usual or self.kind.usual
        return self.low <= number <= self.high and least <= abs(number) <= most

    def number(self, value: Any) -> float:
        return to_si(settle(value, self.is_plausible) if isinstance(value, str) else value, self.kind)

    def read(self, value: Any) -> float | str | None:
        word = str(value).strip().lower()
        if word in self.words or word in self.keywords:
            return word if word in self.keywords else None
        try:
            number = self.number(value)
        except ValueError as error:
            others = (*self.words[:1], *self.keywords)
            raise ValueError(
                f"{error}{f' (or write {chr(32).join(others)})' if others and 'not a number' in str(error) else ''}"
            ) from None
        if not self.low <= number <= self.high:
            ends = [
                f"{side} {rounded(end, self.kind)}"
                for side, end in (("at least", self.low), ("at most", self.high))
                if math.isfinite(end)
            ]
            raise ValueError(f"must be {' and '.join(ends)}")
        return number

    def write(self, value: float | str | None) -> float | str | None:
        if value is None:
            return self.words[0] if self.words else None
        text = value if isinstance(value, str) else written(value, self.kind)
        if isinstance(text, str) and (readings := both_readings(text)) and self.is_plausible(readings[1]):
            return as_decimal(text)
        return text

    def json_schema(self) -> dict[str, Any]:
        forms: list[dict[str, Any]] = [{"type": "string", "pattern": _QUANTITY_PATTERN}]
        if self.kind is NUMBER:
            forms.append(
                {"type": "number"}
                | {k: v for k, v in (("minimum", self.low), ("maximum", self.high)) if math.isfinite(v)}
            )
        else:
            forms.append({"const": 0} if self.kind.bare is None else {"type": "number"})
        if self.words or self.keywords:
            forms.append({"enum": [*self.words, *self.keywords, *[False] * ("false" in self.words)]})
        return {"anyOf": [*forms, {"type": "null"}]}


@dataclass(frozen=True)
class Ratio(Quantity):
    """A number that may be written 2:1, or as a model's scale also 1:20."""

    either_way: bool = False

    def number(self, value: Any) -> float:
        if not isinstance(value, str) or value.count(":") != 1:
            return super().number(value)
        left, right = map(super().number, value.split(":"))
        if min(left, right) <= 0:
            raise ValueError("must be a ratio of two positive numbers")
        if left < right and not self.either_way:
            raise ValueError(f"is ambiguous: write {right / left:g}:1 for a reduction, or else {left / right:.4g}")
        return max(left, right) / min(left, right)


@dataclass(frozen=True)
class Several(Entry):
    """A short list of values of one kind."""

    each: Entry
    most: int

    def read(self, value: Any) -> tuple[Any, ...]:
        if not isinstance(value, list | tuple) or not 0 < len(value) <= self.most:
            raise ValueError(f"must be a list of 1 to {self.most} values in brackets")
        return tuple(map(self._read_one, value))

    def _read_one(self, value: Any) -> Any:
        try:
            return self.each.read(value)
        except ValueError as error:
            raise ValueError(f"holds {shown(value)}, and that {error}") from None

    def write(self, value: Any) -> Any:
        return None if value is None else list(map(self.each.write, value))

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["array", "null"], "items": self.each.json_schema()}


@dataclass(frozen=True)
class Count(Entry):
    low: int
    high: int

    def read(self, value: Any) -> int:
        if isinstance(value, str) and (readings := both_readings(value)):
            value = readings[1] if to_si(readings[1], NUMBER) <= self.high else value  # a count has no decimals
        number = value if type(value) is int else to_si(value, NUMBER)
        if number != int(number) or not self.low <= number <= self.high:
            raise ValueError(f"must be a whole number from {self.low:,} to {self.high:,}")
        return int(number)

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["integer", "null"], "minimum": self.low, "maximum": self.high}


def _letters(text: object) -> str:
    text = re.sub(r"^\s*-(?=[xyz]$)", "minus", str(text).lower()).removeprefix("+")  # an axis keeps its sign
    return re.sub(r"[\s_%-]", "", text).replace("ö", "o").replace("oe", "o").replace(",", ".")


@dataclass(frozen=True)
class Choice(Entry):
    options: tuple[str, ...]
    aliases: tuple[tuple[str, str], ...] = ()

    def read(self, value: Any) -> str:
        for spelling, option in (*((option, option) for option in self.options), *self.aliases):
            if _letters(spelling) == _letters(value):
                return option
        hint = suggestion(str(value), self.options)
        if hint.startswith("did") and len(self.options) < 10:
            hint += f" The choices are {', '.join(self.options)}"
        raise ValueError(f"is not a choice here; {hint}")

    def json_schema(self) -> dict[str, Any]:
        return {"enum": [*self.options, *(alias for alias, _ in self.aliases), None]}


@dataclass(frozen=True)
class Switch(Entry):
    def read(self, value: Any) -> bool:
        if (truth := _TRUTHS.get(str(value).strip().lower())) is None:
            raise ValueError("must be true or false")
        return truth

    def json_schema(self) -> dict[str, Any]:
        return {"enum": [True, False, "yes", "no", "on", "off", None]}


def printable(text: str) -> str:
    """Without control characters, which could steer a terminal and which a workbook cannot hold."""
    return " ".join(re.sub("[\x00-\x1f\x7f-\x9f\ufffe\uffff\u202a-\u202e\u2066-\u2069]", " ", text).split())


@dataclass(frozen=True)
class Text(Entry):
    def read(self, value: Any) -> str:
        if isinstance(value, dict | list) or len(str(value)) > 1000:
            raise ValueError(
                "must be a text of at most 1,000 characters; put quotes around one that holds brackets or a colon"
            )
        return printable(str(value))

    def json_schema(self) -> dict[str, Any]:
        return {"type": ["string", "number", "null"]}


def entry(
    how: Entry,
    default: Any,
    description: str,
    alias: str | None = None,
    headings: Iterable[str] = (),
    role: object = None,
) -> Any:
    """A field of a section. A default is written as a user would write it; `headings` are other names in a table.

    `role` is kept with the field, for the layer that knows what the value means.
    """
    info = Field(
        default if default in (REQUIRED, None) else how.read(default),
        description=description,
        alias=alias,
        examples=list(headings) or None,
    )
    info.metadata += [how] if role is None else [how, role]
    return info


def part(description: str, role: object) -> Any:
    """An optional table or inner section that has a role."""
    info: Any = Field(None, description=description)
    info.metadata.append(role)
    return info


def quantity(
    kind: Kind,
    field: str | None,
    default: Any,
    within: tuple[float, float],
    description: str,
    words: tuple[str, ...] = (),
    keywords: tuple[str, ...] = (),
    headings: Iterable[str] = (),
    usual: tuple[float, float] | None = None,
    role: object = None,
) -> Any:
    how = Quantity(kind, field, *within, words, keywords, usual)
    return entry(how, default, description, headings=headings, role=role)


def entry_of(model: type[Section], name: str) -> Entry | None:
    return next((item for item in model.model_fields[name].metadata if isinstance(item, Entry)), None)


def keys_of(model: type[Section]) -> dict[str, str]:
    """A section's attribute names by the keys that users write."""
    return {info.alias or name: name for name, info in model.model_fields.items()}


def inner_section(model: type[Section], name: str) -> type[Section] | None:
    """The section that a field holds, alone or in a list."""
    kinds = [model.model_fields[name].annotation]
    for kind in kinds:
        if isinstance(kind, type) and issubclass(kind, Section):
            return kind
        kinds += get_args(kind)
    return None


def _section_at(model: type[Section], path: KeyPath) -> type[Section]:
    for part in path:
        if isinstance(part, str):
            model = inner_section(model, keys_of(model)[part]) or model
    return model


def _explain(error: Any, model: type[Section]) -> str:
    if error["type"] == "extra_forbidden":
        key = str(error["loc"][-1])
        hint = (
            "put a space after the colon"
            if ":" in key
            else suggestion(key, keys_of(_section_at(model, error["loc"][:-1])))
        )
        return f"is not a known key; {hint}"
    if error["type"] == "missing":
        return "is missing or blank"
    if error["type"] == "value_error":
        return f"is {shown(error['input'])}, which {error['ctx']['error']}"
    shape = "a list" if error["type"] in ("tuple_type", "list_type") else "a section of `key: value` lines"
    return f"is {shown(error['input'])}, but must be {shape}"


def _without_blanks(value: Any, model: type[Section] | None) -> Any:
    """A known key with no value counts as absent."""
    if model is None or not isinstance(value, dict | list):
        return value
    if isinstance(value, list):
        return [_without_blanks(item, model) for item in value]
    names = keys_of(model)
    return {
        key: _without_blanks(item, inner_section(model, names[key]) if key in names else None)
        for key, item in value.items()
        if item is not None or key not in names
    }


Model = TypeVar("Model", bound=Section)


def check(document: Document, path: KeyPath, model: type[Model], data: Any) -> Model | None:
    """The section at `path` as a model, or None with its mistakes recorded in the document."""
    try:
        return model.model_validate(_without_blanks({} if data is None else data, model))
    except ValidationError as failure:
        for error in failure.errors():
            document.complain((*path, *error["loc"]), _explain(error, model), _CODES.get(error["type"], Code.BAD_VALUE))
    return None


def read_entry(document: Document, path: KeyPath, how: Entry, value: Any) -> Any:
    """One value, or None with its mistake recorded in the document."""
    try:
        return how.read(value)
    except ValueError as error:
        document.complain(path, f"is {shown(value)}, which {error}")
    return None


def read_at(document: Document, path: KeyPath, model: type[Section]) -> Any:
    """The value of one of a section's keys, before the section is checked; None if it is absent or wrong."""
    how, given = entry_of(model, keys_of(model)[str(path[-1])]), document.get(path)
    return None if how is None or given is None else read_entry(document, path, how, given)
