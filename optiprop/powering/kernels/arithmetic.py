"""Single operations, for wiring as stages."""

from optiprop.compiled.jit import formula


@formula
def product(value: float, factor: float) -> float:
    return value * factor


@formula
def ratio(value: float, divisor: float) -> float:
    return value / divisor


@formula
def multiply_add(value: float, factor: float, addend: float) -> float:
    return value * factor + addend


@formula
def greater(value: float, other: float) -> float:
    return other if other > value else value


@formula
def tilted(value: float, share: float, factor: float) -> float:
    """The value times a factor that fades in a straight line, from all of it at a share of 0 to none at 1."""
    return value * (1.0 + (factor - 1.0) * (1.0 - share))
