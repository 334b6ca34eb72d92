"""Our resistance of pushed convoys against Zentari's model tests, and the fit of its two constants."""

import math
from functools import cache

import numpy as np
from scipy.optimize import least_squares

import optiprop
from docs.comparisons import Rows, error
from docs.published import CONVOY_MODELS, CONVOY_RUNS, CONVOY_SCALE, CONVOY_TANK_WIDTH, CONVOY_VISCOSITY
from optiprop.models.arrays import DENSITY, VISCOSITY
from optiprop.physics.hull import convoy
from optiprop.physics.resistance.friction import ittc_1957

CONSTANTS = np.array([convoy.PUSHER_DRAG, convoy.BOTTOM_GAIN_OF_TWO_ABREAST])
_ALLOWANCE, _SCALES = 0.0004, (1, CONVOY_SCALE)
RUNS = [(formation, *run) for formation, runs in CONVOY_RUNS.items() for run in runs]
_IN_DEEP_WATER = np.array([[run[0] for run in RUNS].index(formation) for formation, *_ in RUNS])


def measured(scale: float) -> np.ndarray:
    """Resistance [N]. To the ship by the ITTC 1957 line with no form factor and an allowance, which is our choice."""
    forces = []
    for formation, _, speed, total in RUNS:
        length, surface = CONVOY_MODELS[formation]
        coefficient = 1e-3 * total
        if scale > 1:
            coefficient += ittc_1957(speed * length * scale**1.5 / VISCOSITY) + _ALLOWANCE
            coefficient -= ittc_1957(speed * length / CONVOY_VISCOSITY)
        forces.append(0.5 * DENSITY * coefficient * speed**2 * surface * scale**3)
    return np.array(forces)


def predicted(scale: float, **models: object) -> np.ndarray:
    size, forces = scale / CONVOY_SCALE, []
    pusher = {"length": 32 * size, "beam": 11 * size, "design_draught": 1.6 * size, "block_coefficient": 0.72}
    barge = {"length": 76.45 * size, "beam": 11.36 * size, "design_draught": 2.8 * size, "block_coefficient": 0.924}
    for (abreast, in_line), depth_ratio, speed, _ in RUNS:
        tank = {"depth": depth_ratio * 2.8 * size, "width": CONVOY_TANK_WIDTH * scale}
        study = {
            "hull": pusher,
            "convoy": {"barge": barge, "abreast": abreast, "in_line": in_line},
            "propeller": {"diameter": 1.1 * size},
            "operation": {"speed": f"{speed * math.sqrt(scale):.6f} m/s"},
            "waterway": tank if depth_ratio < math.inf else {},
            "water": {"viscosity": CONVOY_VISCOSITY} if scale == 1 else {},
            "models": models,
        }
        forces.append(optiprop.evaluate(study).resistance_n)
    return np.array(forces)


@cache
def _corners() -> np.ndarray:
    """Our resistance over the measured, with each constant at 0 and 1. It is linear in each."""

    def ratios(drag: float, gain: float) -> list[np.ndarray]:
        return [predicted(scale, pusher_drag=drag, abreast_gain=gain) / measured(scale) for scale in _SCALES]

    return np.array([[ratios(drag, gain) for gain in (0, 1)] for drag in (0, 1)])


def errors(constants: np.ndarray) -> np.ndarray:
    """[scale, run]."""
    drag, gain = ([1 - value, value] for value in constants)
    return np.einsum("i,j,ijkl", drag, gain, _corners()) - 1


def ratio_errors(constants: np.ndarray) -> np.ndarray:
    """Of each model's resistance over that of its first run, in deep water."""
    ratios = 1 + errors(constants)[0]
    return ratios / ratios[_IN_DEEP_WATER] - 1


def fitted(left_out: np.ndarray) -> np.ndarray:
    """The drag to the totals at both scales, and the gain to the measured ratios, which need no scaling."""
    drag, gain = 0.0, 0.0
    has_ratio = ~left_out & ~left_out[_IN_DEEP_WATER] & np.isfinite([run[1] for run in RUNS])
    for _ in range(6):
        (drag,) = least_squares(lambda x, gain=gain: errors((x[0], gain))[:, ~left_out].ravel(), 0.0).x
        (gain,) = least_squares(lambda x, drag=drag: np.append(ratio_errors((drag, x[0]))[has_ratio], 1e-3 * x), 0.0).x
    return np.array([drag, gain])


def errors_when_left_out(groups: np.ndarray) -> np.ndarray:
    """Each point's error from a fit that has seen none of its group."""
    return sum(np.where(groups == group, errors(fitted(groups == group)), 0.0) for group in set(groups))


def points() -> Rows:
    yield (
        "Barges abreast x in line",
        "h/T",
        "Speed [km/h]",
        "Tests at full scale [kN]",
        "Error of optiprop",
        "Error of Howe's formula",
    )
    tests, howe = measured(CONVOY_SCALE), predicted(CONVOY_SCALE, resistance="howe")
    for (formation, ratio, speed, _), force, ours, his in zip(RUNS, tests, errors(CONSTANTS)[1], howe, strict=True):
        run = (
            " x ".join(map(str, formation)),
            f"{ratio:g}".replace("inf", "deep"),
            f"{3.6 * speed * CONVOY_SCALE**0.5:.0f}",
        )
        yield *run, f"{force / 1e3:.1f}", error(1 + ours, 1, 0), error(his, force, 0)


def means() -> Rows:
    yield "Mean absolute error", "At model scale", "At full scale"
    found = {
        "optiprop": errors(CONSTANTS),
        "optiprop, with each run left out of the fit in turn": errors_when_left_out(np.arange(len(RUNS))),
        "optiprop, with each formation left out of the fit in turn": errors_when_left_out(
            np.array([sum(run[0]) for run in RUNS])
        ),
        "optiprop, without the two fitted constants": errors(np.zeros(2)),
    }
    yield from ((name, *(f"{100 * np.abs(row).mean():.1f} %" for row in rows)) for name, rows in found.items())
    howe = predicted(CONVOY_SCALE, resistance="howe") / measured(CONVOY_SCALE) - 1
    yield "Howe's formula", "", f"{100 * np.abs(howe).mean():.1f} %"
