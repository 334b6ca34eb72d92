"""Shares a voyage's time among its legs for least fuel.

At the optimum every leg trades fuel for time at one price [kg/s]. For a fuel rate f at a speed V against
a current c, that price is f'(V) (V - c) - f(V), which rises with the speed.
"""

import math
from typing import Any

from optiprop.compiled.elementary import at_least, at_most
from optiprop.compiled.jit import kernel

_TOLERANCE, _MOST_STEPS = 1e-13, 100


@kernel
def tabulate_prices(rates: Any, starts: Any, weights: Any, slowest: Any, fastest: Any, prices: Any) -> None:
    """Write `prices[plant, leg, node]` from fuel `rates[sample, leg, plant]` at even speeds over the ground.

    The rates are first taken at finer steps, each as `weights` of the six samples from its `starts`. The nodes
    are the slowest speed, the middle of each interval between steps, and the fastest.
    """
    last = len(starts)
    for plant in range(rates.shape[2]):
        for leg in range(rates.shape[1]):
            own, low, before = prices[plant, leg], slowest[plant, leg], rates[0, leg, plant]
            in_steps = low * (last - 1) / at_least(fastest[plant, leg] - low, 1e-9)
            for k in range(1, last):
                after = 0.0
                for j in range(6):
                    after += weights[k, j] * rates[starts[k] + j, leg, plant]
                own[k], before = (after - before) * (in_steps + k - 0.5) - 0.5 * (before + after), after
            own[0] = (15.0 * own[1] - 10.0 * own[2] + 3.0 * own[3]) / 8.0
            own[last] = (15.0 * own[last - 1] - 10.0 * own[last - 2] + 3.0 * own[last - 3]) / 8.0
            _make_rising(own)


@kernel
def _make_rising(prices: Any) -> None:
    """Where fuel has a hollow the price falls for a while. Level that stretch at its mean, as a convex hull would."""
    for k in range(1, len(prices)):
        if prices[k] > prices[k - 1]:
            continue
        first, total = k, prices[k]
        while first > 0 and not total / (k - first + 1) > prices[first - 1]:
            first -= 1
            total += prices[first]
        if first < k:
            mean = total / (k - first + 1)
            for j in range(first, k + 1):
                prices[j] = mean + 1e-7 * abs(mean) * (j - k)


@kernel
def _at_price(
    price: float, prices: Any, slowest: Any, fastest: Any, lengths: Any, nodes: Any, speeds: Any
) -> tuple[float, float]:
    """Write each leg's speed at a price. Returns the time, and how fast that falls as the price rises."""
    last = prices.shape[1] - 1
    time, fall = 0.0, 0.0
    for leg in range(len(lengths)):
        k = nodes[leg]
        while k < last - 1 and prices[leg, k + 1] < price:
            k += 1
        while k > 0 and prices[leg, k] > price:
            k -= 1
        nodes[leg] = k
        step = (fastest[leg] - slowest[leg]) / (last - 1)
        start, end = at_least(k - 0.5, 0.0), at_most(k + 0.5, last - 1.0)
        slope = (end - start) * step / (prices[leg, k + 1] - prices[leg, k])
        speed = slowest[leg] + start * step + slope * (price - prices[leg, k])
        if not speed < fastest[leg]:
            speed, slope = fastest[leg], 0.0
        elif speed < slowest[leg]:
            speed, slope = slowest[leg], 0.0
        speeds[leg], pace = speed, 1.0 / speed
        time += lengths[leg] * pace
        fall += lengths[leg] * pace * pace * slope
    return time, fall


@kernel
def allocate_time(
    prices: Any, slowest: Any, fastest: Any, lengths: Any, plants: Any, budgets: Any, nodes: Any, planned: Any
) -> None:
    """Write `planned[voyage, leg]`: the speeds over the ground that meet each voyage's budget of sailing time.

    `plants[voyage]` indexes the first four. `nodes[leg]` is room to work in. A voyage that cannot be on
    time gets the fastest speeds, and one with time to spare those of least fuel.
    """
    for voyage in range(len(budgets)):
        plant, budget, speeds = plants[voyage], budgets[voyage], planned[voyage]
        own, low, high, length = prices[plant], slowest[plant], fastest[plant], lengths[plant]
        least_time, dear = 0.0, 0.0
        for leg in range(len(length)):
            speeds[leg], nodes[leg] = high[leg], own.shape[1] // 2
            least_time += length[leg] / high[leg] if high[leg] > 0.0 else math.inf
            dear = at_least(dear, own[leg, -1])
        if not least_time < budget:
            continue
        # The price goes roughly with the cube of the speed, so Newton's steps are taken in its cube root.
        cheap, price = -1.0, 0.3 * dear * (least_time / budget) ** 3
        for _ in range(_MOST_STEPS):
            time, fall = _at_price(price, own, low, high, length, nodes, speeds)
            if (
                abs(time - budget) <= _TOLERANCE * budget
                or (price == 0.0 and time < budget)
                or dear - cheap < 1e-15 * dear
            ):
                break
            cheap, dear = (price, dear) if time > budget else (cheap, price)
            newton = (time - budget) / fall * time / budget
            price = price * (1.0 + newton / (3.0 * price)) ** 3 if abs(newton) < price else price + newton
            if not at_least(cheap, 0.0) < price < dear:
                price = 0.0 if cheap < 0.0 else 0.5 * (cheap + dear)
        if time > budget * (1.0 + 10.0 * _TOLERANCE):  # on a level stretch the price cannot be told finely enough
            _at_price(dear, own, low, high, length, nodes, speeds)
