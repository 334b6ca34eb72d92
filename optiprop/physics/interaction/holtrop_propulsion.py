"""Holtrop-Mennen propulsion factors that the 1982 and 1984 versions share. All are full-scale values."""

import math

from optiprop.compiled.jit import formula


@formula
def viscous_coefficient(
    friction_coefficient: float,
    form_factor: float,
    correlation_allowance: float,
    wetted_surface: float,
    appendage_area: float,
    appendage_factor: float,
) -> float:
    """C_V [-]. The papers do not define its form factor; weighting by area gives their printed value."""
    share = appendage_area / (wetted_surface + appendage_area)
    return (form_factor + (appendage_factor - form_factor) * share) * friction_coefficient + correlation_allowance


@formula
def stern_coefficients(
    length: float, beam: float, draught_aft: float, wetted_surface: float, diameter: float, prismatic: float, lcb: float
) -> tuple[float, float, float]:
    """c9, c11 and 1 - C_P1 [-] of the single-screw formulas. The last is NaN at and beyond its pole."""
    breadth = beam / draught_aft
    c8 = wetted_surface / (length * diameter) * (breadth if breadth < 5.0 else (7.0 * breadth - 25.0) / (breadth - 3.0))
    c9 = c8 if c8 < 28.0 else 32.0 - 16.0 / (c8 - 24.0)
    depth = draught_aft / diameter
    c11 = depth if depth < 2.0 else 0.0833333 * depth**3 + 1.33333
    fineness = 1.0 - (1.45 * prismatic - 0.315 - 0.0225 * lcb)
    return c9, c11, fineness if fineness > 0.0 else math.nan


@formula
def twin_screw(
    beam: float, draught: float, block: float, diameter: float, viscous_coefficient: float
) -> tuple[float, float]:
    """Wake fraction and thrust deduction [-] with two screws."""
    size = diameter / math.sqrt(beam * draught)
    return 0.3095 * block + 10.0 * viscous_coefficient * block - 0.23 * size, 0.325 * block - 0.1885 * size


@formula
def open_stern(block: float, viscous_coefficient: float) -> tuple[float, float]:
    """Wake fraction and thrust deduction [-] with one screw at an open stern. The authors call it tentative."""
    return 0.3 * block + 10.0 * viscous_coefficient * block - 0.1, 0.10


OPEN_STERN_ROTATIVE_EFFICIENCY = 0.98


@formula
def single_screw_rotative_efficiency(prismatic: float, lcb: float, area_ratio: float) -> float:
    return 0.9922 - 0.05908 * area_ratio + 0.07424 * (prismatic - 0.0225 * lcb)


@formula
def twin_screw_rotative_efficiency(prismatic: float, lcb: float, pitch_ratio: float) -> float:
    return 0.9737 + 0.111 * (prismatic - 0.0225 * lcb) - 0.06325 * pitch_ratio
