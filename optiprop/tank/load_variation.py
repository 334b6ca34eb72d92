"""Resistance and thrust deduction from self-propulsion runs alone, by Schmiechen's axiom.

The axiom makes t proportional to the hull advance ratio J_H = V/(n D). At one speed, with the tow
force F varied, T (1 - t_H J_H) + F = R is then linear in t_H and R. That equation is our reading.
"""

from typing import Any

import numpy as np

from optiprop.tank.loading import LoadedTest

# Runs whose speeds differ by less than this share count as being at one speed.
_SAME_SPEED = 0.01
# T J_H must vary by this share for the two unknowns to be told apart.
_LEAST_VARIATION = 0.02


def _groups(loaded: LoadedTest) -> list[list[int]]:
    runs = loaded.runs
    groups: list[list[int]] = []
    for k in sorted(
        (k for k, run in enumerate(runs) if run.rpm), key=lambda k: (loaded.scale_of(runs[k]), runs[k].speed)
    ):
        first = runs[groups[-1][0]] if groups else None
        if (
            first is None
            or loaded.scale_of(first) != loaded.scale_of(runs[k])
            or runs[k].speed > first.speed * (1 + _SAME_SPEED)
        ):
            groups.append([])
        groups[-1].append(k)
    return groups


def estimates(loaded: LoadedTest) -> list[dict[str, Any]]:
    """One estimate for each speed that was run at several tow forces. `runs` counts from 1."""
    found = []
    for rows in _groups(loaded):
        runs = [loaded.runs[k] for k in rows]
        speed, thrust, tow, revolutions = np.array(
            [(run.speed, run.thrust, run.tow_force, run.rpm) for run in runs], float
        ).T
        weighted = thrust * speed / (revolutions * loaded.diameter_at(loaded.scale_of(runs[0])))
        if np.ptp(tow) == 0 or np.ptp(weighted) < _LEAST_VARIATION * weighted.mean():
            continue
        # Small differences of speed are taken out by letting the resistance go with its square.
        terms = np.column_stack([(speed / speed.mean()) ** 2, weighted])
        (resistance, slope), *_ = np.linalg.lstsq(terms, thrust + tow)
        misfit = thrust + tow - terms @ (resistance, slope)
        found.append(
            {
                "runs": [k + 1 for k in sorted(rows)],
                "speed_m_s": float(speed.mean()),
                "resistance_n": float(resistance),
                "deduction_per_advance_ratio": float(slope),
                "residual_n": float(np.sqrt((misfit**2).sum() / (len(rows) - 2))) if len(rows) > 2 else None,
            }
        )
    return found
