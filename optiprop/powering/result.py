"""What is declared of a result. `results.py` holds the declarations."""

from dataclasses import KW_ONLY, dataclass
from enum import Enum, Flag, auto

from optiprop.compiled.stages import Chain, stage
from optiprop.powering.kernels.arithmetic import product, ratio
from optiprop.powering.needs import Need


class Aggregate(Enum):
    """How the result of a whole voyage follows from the values on its legs."""

    DESIGN = auto()  # the design's own value, on the way out
    MAX = auto()
    MIN = auto()
    MEAN = auto()  # weighted by the time under way
    SUM = auto()
    VOYAGE = auto()  # a single leg has no such value


class Origin(Enum):
    """What computes a result. All but the chain run only when one of their results is asked for."""

    CHAIN = auto()
    TOP_SPEED = auto()
    STEADY_VOYAGES = auto()
    MEAN_YEAR = auto()
    WORST_YEAR = auto()
    YEARLY_USE = auto()


class Topic(Flag):
    """What a result takes into account, so that an objective or a bound on it puts a price on that."""

    NONE = 0
    MONEY = auto()
    CARGO = auto()
    PACE = auto()
    COMBUSTION = auto()  # zero for a battery ship


@dataclass(frozen=True)
class Result:
    """A public result.

    Attributes
    ----------
    name : str
        As users write it, with its unit.
    field : str
        Its value in the chain, in SI units.
    scale : float
        The factor from SI to `unit`.
    per : str, optional
        A field to divide by.
    detail : bool
        Whether tables leave it out unless the study names it.
    """

    name: str
    field: str
    label: str
    unit: str = ""
    aggregate: Aggregate = Aggregate.MEAN
    scale: float = 1.0
    _: KW_ONLY
    per: str | None = None
    detail: bool = False
    needs: tuple[Need, ...] = ()
    origin: Origin = Origin.CHAIN
    topics: Topic = Topic.NONE

    @property
    def of_whole_voyage(self) -> bool:
        """Whether a bound on this result holds for the voyage, and not for each leg."""
        return self.aggregate in (Aggregate.SUM, Aggregate.DESIGN, Aggregate.VOYAGE)

    @property
    def fields(self) -> tuple[str, ...]:
        return (self.field,) if self.per is None else (self.field, self.per)

    @property
    def output(self) -> str:
        """The field that holds the result in its own unit."""
        return self.field if self.scale == 1.0 and self.per is None else f"result:{self.name}"

    @property
    def stages(self) -> Chain:
        if self.per is not None:
            return (
                stage(ratio, f"ratio:{self.name}", value=self.field, divisor=self.per),
                stage(product, self.output, value=f"ratio:{self.name}", factor=self.scale),
            )
        return () if self.scale == 1.0 else (stage(product, self.output, value=self.field, factor=self.scale),)
