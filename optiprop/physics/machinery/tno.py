"""NOx and particles of inland ships' engines in service: TNO (2019), as OpenTNSim gives it. No test of compliance."""

import numpy as np

from optiprop.compiled.elementary import at_least, clamp, select
from optiprop.compiled.jit import formula

# The first is for engines of 1995 to 2002.
STAGES = ("unregulated", "ccr-1", "ccr-2", "stage-v", "stage-v-large")
# Stage V has stricter classes from these ratings [W]. The last of `STAGES` has no class below 130 kW.
_SMALL_ENGINE, _MEDIUM_ENGINE = 75e3, 130e3
LARGE_ENGINE = 300e3
# By class: NOx and PM10 [g/kWh], and the row of corrections for NOx.
# Below 130 kW they are Stage V's limits, whose NOx includes HC. Ours: those engines take the corrections of CCR 2, and
# the class from 19 kW serves for smaller ones too.
_CLASSES = np.array((
    (9.4, 0.3, 0), (9.2, 0.3, 0), (7.0, 0.2, 1), (4.7, 0.3, 1), (5.4, 0.14, 1), (2.1, 0.1, 2), (1.8, 0.015, 3),
)).ravel()  # fmt: skip
# At 5, 10, ... 100 % of rated power. Each row takes two lines, and the last is for particles.
_CORRECTIONS = np.array((
    1.83, 1.34, 1.17, 1.10, 1.06, 1.04, 1.03, 1.02, 1.01, 1.00,
    1.00, 0.99, 0.99, 0.98, 0.98, 0.97, 0.97, 0.97, 0.97, 0.97,
    2.02, 1.42, 1.27, 1.19, 1.15, 1.13, 1.11, 1.09, 1.08, 1.07,
    1.07, 1.06, 1.06, 1.05, 1.05, 1.05, 1.04, 1.04, 1.04, 1.04,
    3.99, 2.63, 2.12, 1.85, 1.69, 1.58, 1.50, 1.44, 1.39, 1.35,
    1.32, 1.29, 1.27, 1.25, 1.24, 1.22, 1.21, 1.20, 1.19, 1.18,
    4.79, 3.07, 2.42, 2.08, 1.88, 1.73, 1.63, 1.56, 1.50, 1.45,
    1.41, 1.37, 1.35, 1.32, 1.30, 1.28, 1.27, 1.25, 1.24, 1.23,
    2.44, 1.63, 1.32, 1.19, 1.12, 1.08, 1.05, 1.03, 1.01, 1.01,
    1.00, 1.00, 0.99, 0.99, 0.98, 0.98, 0.97, 0.97, 0.97, 0.97,
))  # fmt: skip


@formula
def factors(emission_stage: float, rating: float) -> tuple[float, float, float]:
    """NOx and particles [kg/J] of an engine of this place in `STAGES`, and the row of its corrections."""
    size = select(emission_stage == 4.0, at_least(rating, _MEDIUM_ENGINE), rating)
    of_stage_v = 3.0 + 1.0 * (size >= _SMALL_ENGINE) + 1.0 * (size >= _MEDIUM_ENGINE) + 1.0 * (size >= LARGE_ENGINE)
    at = 3 * int(select(emission_stage < 3.0, emission_stage, of_stage_v))
    return _CLASSES[at] / 3.6e9, _CLASSES[at + 1] / 3.6e9, _CLASSES[at + 2]


@formula
def _correction(row: float, load: float) -> float:
    place = clamp(20.0 * load - 1.0, 0.0, 19.0)
    column = int(place if place < 18.0 else 18.0)  # NaN takes the last cell
    at = 20 * int(row) + column
    value: float = _CORRECTIONS[at] + (place - column) * (_CORRECTIONS[at + 1] - _CORRECTIONS[at])
    return value


@formula
def corrections(nox_row: float, load: float) -> tuple[float, float]:
    """The factors on NOx and on particles [-] at a share of rated power, held outside 5 to 100 %."""
    return _correction(nox_row, load), _correction(4.0, load)
