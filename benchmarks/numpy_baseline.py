"""The default calculation in plain NumPy, written from the papers' formulas and not from the kernels.

It is the baseline for speed, and the tests use it as an independent calculation. It covers twin
B-series screws on a hull with the default form, in open water, below a Froude number of 0.4.
Only the coefficient tables are shared with the package.
"""

from typing import Any

import moocore
import numpy as np
from scipy.interpolate import PchipInterpolator

from optiprop.physics.interaction.michalski import DEDUCTION_FIT, WAKE_FIT
from optiprop.physics.propeller import wageningen_b
from optiprop.physics.resistance import karpov

G, RHO, NU, VAPOUR = 9.81, 999.1026, 1.1386e-6, 1705.8
RHINE = {"length": 110.0, "beam": 11.4, "design_draught": 3.5, "block": 0.87, "depth": 5.0, "lightship": 880e3}
_KARPOV_CUBICS = PchipInterpolator(np.arange(len(karpov.ALPHA)) / 10, karpov.ALPHA).c


def _trends(p: Any, g: Any) -> tuple[Any, Any]:
    p, g = np.clip(p, 0.55, 0.9), np.clip(g, 1.2, 8.0)
    lagrange = ((g - 4) * (g - 8) / 12, (g - 2) * (g - 8) / -8, (g - 2) * (g - 4) / 24)

    def cubic(c: Any) -> Any:
        return c[0] + p * (c[1] + p * (c[2] + p * c[3]))

    def trend(fit: Any) -> Any:
        return sum(weight * cubic(above) / cubic(below) for weight, (above, below) in zip(lagrange, fit, strict=True))

    return trend(WAKE_FIT), trend(DEDUCTION_FIT)


def michalski(p: Any, g: Any, r: Any, s: Any) -> tuple[Any, Any, Any]:
    f_w, f_t = _trends(p, g)
    w, t = np.clip(f_w * r, -0.3, 0.6), np.clip(f_t * s, 0.0, 0.6)
    return w, t, (1 - t) / (1 - w)


def _friction(speed: Any, length: Any) -> Any:
    return 0.075 / (np.log10(speed * length / NU) - 2) ** 2


def _form(L: Any, B: Any, T: Any, cb: Any, cm: Any) -> tuple[Any, Any]:
    """1 + k1, along its tangent beyond C_P 0.85, and C_A."""
    cp = np.minimum(cb / cm, 0.85)
    tangent = 1 + 0.72581 * (cb / cm - cp) / (1 - cp)
    k1 = (
        0.93
        + 0.487118
        * (B / L) ** 1.06806
        * (T / L) ** 0.46106
        * (1 - cp) ** -0.72581
        * (L * L / (cb * B * T)) ** 0.36486
        * tangent
    )
    return k1, 0.006 * (L + 100) ** -0.16 - 0.00205 + 0.003 * np.sqrt(L / 7.5) * cb**4 * (
        0.04 - np.minimum(T / L, 0.04)
    )


def _baselines(L: Any, B: Any, T: Any, cb: Any, form: tuple[Any, Any], D: Any) -> tuple[Any, Any]:
    cv = form[0] * _friction(0.15 * np.sqrt(G * L), L) + form[1]
    return 0.3095 * cb + 10 * cv * cb - 0.23 * D / np.sqrt(B * T), 0.325 * cb - 0.1885 * D / np.sqrt(B * T)


def _karpov(fh: Any, ratio: Any) -> Any:
    cubics = np.asarray(_KARPOV_CUBICS)
    fh, ratio = np.broadcast_arrays(np.clip(fh, 0, 1), ratio)
    row = np.minimum((10 * fh).astype(int), 9)
    place = np.interp(ratio, np.asarray(karpov.DEPTH_RATIOS), np.arange(12.0))
    column, x = np.minimum(place.astype(int), 10), fh - row / 10
    left, right = (((c[0] * x + c[1]) * x + c[2]) * x + c[3] for c in (cubics[:, row, j] for j in (column, column + 1)))
    return left + (right - left) * (place - column)


def _waves(L: Any, B: Any, T: Any, cb: Any, cm: Any, cwp: Any, speed: Any) -> Any:
    cp, volume, fn = cb / cm, cb * L * B * T, speed / np.sqrt(G * L)
    held, held_cwp = np.minimum(cp, 0.85), np.minimum(cwp, 0.9)
    entrance = (
        (L / B) ** 0.80856
        * (1 - held_cwp) ** 0.30484
        * (1 - held) ** 0.6367
        * (L * (1 - held) / B) ** 0.34574
        * (100 * volume / L**3) ** 0.16302
    )
    c7 = np.where(B / L < 0.11, 0.229577 * (B / L) ** 0.33333, B / L)
    c1 = 2223105 * c7**3.78613 * (T / B) ** 1.07961 * (89 - 89 * np.exp(-entrance)) ** -1.37565
    blunting = 0.30484 * (cwp - held_cwp) / (1 - held_cwp) + 0.98244 * (cp - held) / (1 - held)
    c1 = c1 * (1 + 1.37565 * entrance / np.expm1(entrance) * blunting)
    cp = held + 0.02 * (cp - held) / np.hypot(cp - held, 0.02)
    c16 = np.where(cp < 0.8, 8.07981 * cp - 13.8673 * cp**2 + 6.984388 * cp**3, 1.73014 - 0.7067 * cp)
    slenderness = L / np.cbrt(volume)
    m1 = 0.0140407 * np.minimum(L / T, 40) - 1.75254 / slenderness - 4.79323 * B / L - c16
    m4 = 0.4 * np.clip(-1.69385 + (slenderness - 8) / 2.36, -1.69385, 0) * np.exp(-0.034 * fn**-3.29)
    lam = 1.446 * cp - 0.03 * np.minimum(L / B, 12)
    return c1 * (1 - 0.08 / cm) * volume * RHO * G * np.exp(m1 * fn**-0.9 + m4 * np.cos(lam / fn**2))


def _in_advance_ratio(terms: Any, pitch: Any, area: float, blades: int) -> list[Any]:
    powers = {t: pitch**t for t in (0, 1, 2, 3, 6)}
    return [sum(c * area**u * blades**v * powers[t] for c, s, t, u, v in terms if s == k) for k in range(4)]


def hull_and_flow(D: Any, T: Any, V: Any, ship: Any = RHINE, area: float = 0.7, blades: int = 4) -> dict[str, Any]:
    """All that does not depend on the pitch."""
    L, B, Td, block, h = (ship[name] for name in ("length", "beam", "design_draught", "block", "depth"))
    growth = (T / Td) ** ((1 + 2 * block) / (3 * block) - 1)
    cb, cwp, cm = block * growth, (1 + 2 * block) / 3 * growth, 1 - (1 - 1 / (1 + (1 - block) ** 3.5)) * Td / T
    surface = L * (2 * T + B) * np.sqrt(cm) * (0.453 + 0.4425 * cb - 0.2862 * cm - 0.003467 * B / T + 0.3696 * cwp)
    surface = np.maximum(surface, cwp * L * B)
    form, q, cf, fh = _form(L, B, T, cb, cm), RHO * V**2 / 2, _friction(V, L), V / np.sqrt(G * h)
    transom = q * 0.1 * B * T * 0.2 * np.maximum(1 - 0.2 * V / np.sqrt(2 * G * 0.1 * T / (1 + cwp)), 0)
    viscous = q * surface * (cf * form[0] + form[1]) * (1 + 0.57 * (T / h) ** 1.79)
    resistance = (
        viscous + q * cf * 2.5 * 0.05 * surface + transom + _waves(L, B, T, cb, cm, cwp, V / _karpov(fh, h / T))
    )

    own, here, deep = _baselines(L, B, T, cb, form, D), _trends(fh, h / T), _trends(0.55, 8.0)
    w, t = np.clip(own[0] * here[0] / deep[0], -0.3, 0.6), np.clip(own[1] + here[1] - deep[1], 0.0, 0.6)
    thrust, volume = resistance / (1 - t) / 2, cb * L * B * T
    squat = 2.4 * volume / L**2 * fh**2 / np.sqrt(1 - np.minimum(fh, 0.99) ** 2)
    keller = (1.3 + 0.3 * blades) * thrust / ((101325 + RHO * G * (T - D / 2 - 0.05) - VAPOUR) * D**2) + 0.1
    payload = RHO * volume - ship["lightship"]
    feasible = (h - T - squat >= 0.3) & (fh <= 0.7) & (D / T <= 0.7 + 1e-9) & (keller <= area) & (payload >= 0)
    return {"resistance_n": resistance, "wake_fraction": w, "thrust_deduction": t, "squat_m": squat, "thrust": thrust,
            "payload_t": payload / 1e3, "feasible": feasible, "inflow": V * (1 - w), "prismatic": cb / cm}  # fmt: skip


def propeller(flow: dict[str, Any], D: Any, pitch: Any, area: float = 0.7, blades: int = 4) -> dict[str, Any]:
    kt, kq = (
        _in_advance_ratio(terms, pitch, area, blades)
        for terms in (wageningen_b.THRUST_TERMS, wageningen_b.TORQUE_TERMS)
    )
    chord = 2.073 * area * D / blades
    drag = (
        (2 + 4 * (0.0185 - 0.00125 * blades) * D / chord)
        * (0.003605 - (1.89 + 1.62 * np.log10(chord / 3e-5)) ** -2.5)
        * chord
        * blades
        / D
    )
    kt[0], kq[0] = kt[0] + 0.3 * drag * pitch, kq[0] - 0.25 * drag

    thrust, inflow = flow["thrust"], flow["inflow"]
    bend = kt[2] - thrust / (RHO * D**2 * inflow**2)
    j = 2 * kt[0] / (np.sqrt(kt[1] ** 2 - 4 * kt[0] * bend) - kt[1])
    for _ in range(4):
        j = j - (kt[0] + j * (kt[1] + j * (bend + j * kt[3]))) / (kt[1] + j * (2 * bend + 3 * j * kt[3]))
    n = inflow / (j * D)
    power = (
        4
        * np.pi
        * RHO
        * n**3
        * D**5
        * (kq[0] + j * (kq[1] + j * (kq[2] + j * kq[3])))
        / (0.9737 + 0.111 * flow["prismatic"] - 0.06325 * pitch)
    )

    return {"rpm": 60 * n, "delivered_power_kw": power / 1e3, "feasible": flow["feasible"] & (np.pi * n * D <= 39)}


def chain(D: Any, pitch: Any, T: Any, V: Any, ship: Any = RHINE, area: float = 0.7, blades: int = 4) -> dict[str, Any]:
    """Power, payload and feasibility under the default limits. The arguments broadcast."""
    flow = hull_and_flow(D, T, V, ship, area, blades)
    found = flow | propeller(flow, D, pitch, area, blades)
    return {name: values for name, values in found.items() if name not in ("thrust", "inflow", "prismatic")}


def rhine_axes(steps: int) -> list[Any]:
    """Diameter, pitch ratio, draught and speed."""
    return [np.linspace(low, high, steps) for low, high in ((1.2, 2.0), (0.6, 1.4), (1.8, 3.5), (8 / 3.6, 18 / 3.6))]


def rhine_sweep(steps: int, broadcast: bool) -> Any:
    """The front of the Rhine study as [power, -speed, -payload].

    Plainly, every design is a row and is computed in full, a diameter at a time to spare memory.
    With `broadcast`, NumPy too computes each stage once per distinct input.
    """
    diameters, *axes = rhine_axes(steps)
    grid = np.ix_(*axes) if broadcast else [axis.ravel() for axis in np.meshgrid(*axes, indexing="ij")]
    front = np.zeros((0, 3))
    for diameter in diameters:
        found = chain(diameter, *grid)
        columns = np.broadcast_arrays(found["delivered_power_kw"], -grid[2], -found["payload_t"])
        front = np.concatenate([front, np.column_stack([column[found["feasible"]] for column in columns])])
        front = front[moocore.is_nondominated(front)] if len(front) else front
    return front
