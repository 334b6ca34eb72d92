"""An engine as its maker prints it: the limit curve, and fuel rates.

The limit curve is a table of the number of points, their rising speeds and their powers. Between points the power is
linear. Ours: below the first point it falls with the square of the speed, which is less than an engine gives.
"""

from optiprop.compiled.elementary import at_least, at_most, clamp
from optiprop.compiled.jit import formula
from optiprop.compiled.lanes import Table
from optiprop.physics.machinery.engines import speed_and_load_factor


@formula
def _segment(table: Table, start: int, points: int, value: float) -> tuple[int, int, float]:
    """Among rising values from `start` on: the two around this one, and its share of the way, held at the ends."""
    low = start
    while low < start + points - 2 and table[low + 1] < value:
        low += 1
    if points == 1:
        return low, low, 0.0
    return low, low + 1, clamp((value - table[low]) / (table[low + 1] - table[low]), 0.0, 1.0)


@formula
def greatest_power(revolutions: float, engine_curve: Table) -> float:
    """On the limit curve [W]; above its last point, that point's."""
    points = int(engine_curve[0])
    low, high, share = _segment(engine_curve, 1, points, revolutions)
    on_curve = engine_curve[points + low] + share * (engine_curve[points + high] - engine_curve[points + low])
    power: float = on_curve * at_most(revolutions / engine_curve[1], 1.0) ** 2
    return power


@formula
def available_torque(
    engine_revolutions: float, rated_revolutions: float, curve_rating: float, engine_curve: Table
) -> float:
    """The greatest torque at this speed, as a share of the rated torque [-]."""
    return greatest_power(engine_revolutions, engine_curve) * rated_revolutions / (curve_rating * engine_revolutions)


@formula
def torque_reached(demand: float, rated_revolutions: float, curve_rating: float, engine_curve: Table) -> float:
    """The share of rated torque [-] where a cubic load first meets the limit curve, or else at rated speed.

    `demand` is the share of rated power that the load would take at rated speed.
    """
    cubic, low, high = demand * curve_rating / rated_revolutions**3, 0.0, rated_revolutions
    for point in range(1, int(engine_curve[0]) + 1):
        speed = at_most(engine_curve[point], rated_revolutions)
        if cubic * speed**3 > greatest_power(speed, engine_curve):
            high = speed
            break
        low = speed
    for _ in range(48):
        middle = 0.5 * (low + high)
        if cubic * middle**3 > greatest_power(middle, engine_curve):
            high = middle
        else:
            low = middle
    return demand * (high / rated_revolutions) ** 2


@formula
def _correction_at_speed(fuel_table: Table, column: int, load: float) -> float:
    speeds = int(fuel_table[0])
    start, end = int(fuel_table[column + speeds]), int(fuel_table[column + speeds + 1])
    points = (end - start) // 2
    low, high, share = _segment(fuel_table, start, points, load)
    value: float = fuel_table[points + low] + share * (fuel_table[points + high] - fuel_table[points + low])
    return value


@formula
def consumption_factor(
    load: float, revolutions: float, table_rating: float, specific_consumption: float, fuel_table: Table
) -> float:
    """The maker's specific consumption over the nominal one [-], at a share of the table's rating [W].

    Ours: the built-in shape is scaled so that it passes through the maker's points. The scale is linear between them,
    along propeller curves from one speed to the next, and is held beyond them.

    The table holds the number of speeds, the greatest speed and power, the rising speeds, and where each speed's part
    starts and the last ends. A part holds rising values of P/n^3 in shares of the greatest, and then their scales.
    """
    speed_share, power_share = revolutions / fuel_table[1], load * table_rating / fuel_table[2]
    low, high, share = _segment(fuel_table, 3, int(fuel_table[0]), revolutions)
    heaviness = power_share / at_least(speed_share, 1e-6) ** 3
    below, above = _correction_at_speed(fuel_table, low, heaviness), _correction_at_speed(fuel_table, high, heaviness)
    return (below + share * (above - below)) * speed_and_load_factor(power_share, speed_share) / specific_consumption
