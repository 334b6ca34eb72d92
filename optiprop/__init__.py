"""Preliminary design of inland ships' propulsion in shallow water.

The public API is the names below and `optiprop.models`; all other modules may change. Each name is
imported when first used, so that the command line starts at once.
"""

import importlib
import os
from typing import TYPE_CHECKING, Any

from optiprop import source_digest  # noqa: F401  (it notes the state of the files before any other is imported)
from optiprop.errors import (
    CancelledError,
    InputError,
    NoFeasibleDesignError,
    Notice,
    OptipropError,
    OptipropWarning,
    OutputError,
)
from optiprop.version import __version__

if TYPE_CHECKING:
    from optiprop import models
    from optiprop.advice.outcome import Outcome
    from optiprop.api.comparing import compare
    from optiprop.api.design import datasheet, evaluate, new, plot
    from optiprop.api.evaluator import Evaluator
    from optiprop.api.model_tests import Calibration, analyse_test, calibrate, scale_test
    from optiprop.api.runs import optimise, optimize, sweep
    from optiprop.study.loading import load_study
    from optiprop.study.study import Study

_HOMES = {
    "api.comparing": ("compare",),
    "api.design": ("datasheet", "evaluate", "new", "plot"),
    "api.evaluator": ("Evaluator",),
    "api.model_tests": ("Calibration", "analyse_test", "calibrate", "scale_test"),
    "api.runs": ("optimise", "optimize", "sweep"),
    "advice.outcome": ("Outcome",),
    "study.loading": ("load_study",),
    "study.study": ("Study",),
}
__all__ = [
    "Calibration", "CancelledError", "Evaluator", "InputError", "NoFeasibleDesignError", "Notice", "OptipropError",
    "OptipropWarning", "Outcome", "OutputError", "Study", "__version__", "analyse_test", "calibrate", "compare",
    "datasheet", "evaluate", "load_study", "models", "new", "optimise", "optimize", "plot", "scale_test", "sweep",
]  # fmt: skip


def _require_compiler() -> None:
    if os.environ.get("NUMBA_DISABLE_JIT", "").strip().lstrip("0").isdecimal():
        raise OptipropError("NUMBA_DISABLE_JIT is set, but optiprop runs only as compiled code; unset it")


def __getattr__(name: str) -> Any:
    if name in __all__:
        _require_compiler()
    if name == "models":
        return importlib.import_module("optiprop.models")
    for module, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"optiprop.{module}"), name)
    raise AttributeError(f"module 'optiprop' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
