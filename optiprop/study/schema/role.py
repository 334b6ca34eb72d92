"""What an input means to the model, declared beside its unit, range and default."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple, get_args, get_origin

from optiprop.reading.document import KeyPath
from optiprop.reading.entries import Entry, Quantity, Section, entry_of, inner_section, keys_of


@dataclass(frozen=True, eq=False)
class Role:
    """The role of an input. Most inputs need none.

    Attributes
    ----------
    absent : float, optional
        The value of its field where the study gives no number. An input of a leg that has one is a condition of the
        waterway: it takes this value at the design point and on trial too, and a leg that leaves it out takes the
        waterway's.
    meanings : mapping
        The number that each of its keywords stands for.
    reverses : bool
        Whether its sign turns on the way back.
    needs : tuple of str
        The keys that a study must state beside it.
    displaces : tuple of str
        The keys that say the same in another way. Overriding it takes them away.
    result : str, optional
        The result that repeats its value, and so serves as its column in tables.
    varies : bool
        False if it decides what a study is, or which results it has.
    weighs : bool
        Whether the lightship weight follows it.
    """

    absent: float | None = None
    meanings: Mapping[str, float] = field(default_factory=dict)
    reverses: bool = False
    needs: tuple[str, ...] = ()
    displaces: tuple[str, ...] = ()
    result: str | None = None
    varies: bool = True
    weighs: bool = False


class Declaration(NamedTuple):
    """One key of a section. `entry` is None for an inner section or a table, and `inner` is None for a value."""

    key: str
    attribute: str
    entry: Entry | None
    role: Role
    inner: type[Section] | None
    is_table: bool
    # The field of the chain that the input sets.
    field: str | None


@cache
def declarations(section: type[Section]) -> tuple[Declaration, ...]:
    def declared(key: str, name: str) -> Declaration:
        info, inner = section.model_fields[name], inner_section(section, name)
        role = next((item for item in info.metadata if isinstance(item, Role)), Role())
        kinds = (info.annotation, *get_args(info.annotation))
        is_table = inner is not None and any(get_origin(kind) is tuple for kind in kinds)
        how = entry_of(section, name)
        return Declaration(key, name, how, role, inner, is_table, how.field if isinstance(how, Quantity) else None)

    return tuple(declared(key, name) for key, name in keys_of(section).items())


def walk(section: type[Section], path: KeyPath = ()) -> Iterator[tuple[KeyPath, Declaration]]:
    """Every key in and below a section. A table's columns stand under row 0."""
    for own in declarations(section):
        yield (*path, own.key), own
        if own.inner is not None:
            yield from walk(own.inner, (*path, own.key, 0) if own.is_table else (*path, own.key))
