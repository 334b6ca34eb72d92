"""What a sweep or a search found."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from optiprop.compiled.engine import Array
from optiprop.study.study import Study


@dataclass
class Findings:
    """`numbers` [variable, design] and `objectives` [design, objective] are the front, sorted by its objectives."""

    study: Study
    command: str
    designs: int
    feasible: int
    seconds: float
    numbers: Array
    objectives: Array
    # The design that breaks its limits least.
    nearest: Array
    table: Any = None
    details: dict[str, Any] = field(default_factory=dict)
    # Whether a search's random sample held hardly any feasible design.
    is_narrow: bool = False

    @property
    def is_grid(self) -> bool:
        return self.command == "sweep"

    def __post_init__(self) -> None:
        if self.objectives.size:
            order = np.lexsort(self.objectives.T[::-1])
            self.numbers, self.objectives = self.numbers[:, order], self.objectives[order]
