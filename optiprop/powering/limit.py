"""What is declared of a limit. `limits.py` holds the declarations."""

from dataclasses import KW_ONLY, dataclass
from enum import StrEnum, auto

from optiprop.compiled.stages import Chain, Source, stage
from optiprop.powering.kernels.margins import margin, margin_weight
from optiprop.powering.needs import Need
from optiprop.powering.result import Result


class SpeedCause(StrEnum):
    """What sets a speed, as `speed_limited_by` names it. Where several apply, the first is named."""

    POWER = auto()
    TORQUE = auto()
    RPM = auto()
    CLEARANCE = auto()
    CRITICAL_SPEED = auto()
    SPEED_LIMIT = auto()
    TIP_SPEED = auto()
    CAVITATION = auto()


@dataclass(frozen=True, eq=False)
class Limit:
    """A limit as users know it.

    Attributes
    ----------
    name : str
        Its name under `violations`.
    words : str
        The same for a reader of the report.
    meaning : str
        When it is violated, for the manual.
    slows : SpeedCause, optional
        Given if slowing down satisfies it.
    on_trial : bool
        Whether it also holds on the speed trial.
    """

    name: str
    words: str
    meaning: str = ""
    slows: SpeedCause | None = None
    on_trial: bool = False


@dataclass(frozen=True, eq=False)
class Constraint:
    """One inequality of a limit. Its margin is a share of the bound, or of `least_scale` if that is larger."""

    limit: Limit
    field: str
    is_maximum: bool
    bound: Source
    label: str
    unit: str = ""
    scale: float = 1.0
    _: KW_ONLY
    least_scale: float = 1e-9
    needs: tuple[Need, ...] = ()
    # Whether it is checked at the design point, where the speed sailed cannot help.
    at_design_point: bool = False
    # The result, if this is a user's bound on one.
    result: Result | None = None

    @property
    def margin(self) -> str:
        return f"margin:{self.field}:{self.bound}"

    @property
    def stages(self) -> Chain:
        weight, sign = f"weight:{self.margin}", 1.0 if self.is_maximum else -1.0
        return (
            stage(margin_weight, weight, bound=self.bound, sign=sign, least_scale=self.least_scale),
            stage(margin, self.margin, value=self.field, bound=self.bound, weight=weight),
        )


@dataclass(frozen=True)
class Bound:
    """A user's limit on a result, in the result's unit."""

    result: str
    is_maximum: bool

    @property
    def field(self) -> str:
        return f"{'max' if self.is_maximum else 'min'}:{self.result}"
