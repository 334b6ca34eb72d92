"""What is declared of every method."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from optiprop.powering.submodel import Citation, Submodel, join


@dataclass(frozen=True, kw_only=True)
class Method:
    """A published method.

    Attributes
    ----------
    source : str
        The citation, with what in the method is our own choice.
    in_band : bool
        Whether the default uncertainty band tries it.
    ignores : tuple of str
        The keys of a study that have no effect with it. A study that states one gets a notice.
    """

    source: str
    in_band: bool = False
    ignores: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class SimpleMethod(Method):
    """A method whose stages are the same for every ship."""

    submodel: Submodel


Kind_co = TypeVar("Kind_co", bound=Method, covariant=True)


class MethodTable(Mapping[str, Kind_co]):
    """The methods for one subject, by the names that a study gives them."""

    def __init__(self, subject: str, methods: Mapping[str, Kind_co]) -> None:
        self.subject, self._methods = subject, methods

    def __getitem__(self, name: str) -> Kind_co:
        return self._methods[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._methods)

    def __len__(self) -> int:
        return len(self._methods)

    def citation(self, name: str) -> Citation:
        return Citation(self.subject, name, self[name].source)


def cited(table: MethodTable[SimpleMethod], name: str) -> Submodel:
    """A method's stages and flags, with its citation."""
    return join(table.citation(name), table[name].submodel)
