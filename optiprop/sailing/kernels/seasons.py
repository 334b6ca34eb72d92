"""Sums daily quantities over a gauge record without visiting its days."""

from typing import Any

from optiprop.compiled.jit import kernel


@kernel
def sum_over_years(nodes: Any, places: Any, daily: Any, counts: Any, moments: Any, totals: Any) -> None:
    """Add to `totals[design, quantity, year]` the sum over days of a quantity that is linear between nodes.

    `nodes[design, node]` are rising levels, `places` their positions among the record's distinct
    levels, and `daily[design, quantity, node]` the quantities there. `counts` and `moments`
    [position, year] hold the number and the sum of the readings below each position.
    """
    for design in range(len(nodes)):
        for node in range(nodes.shape[1] - 1):
            start, end = places[design, node], places[design, node + 1]
            if end <= start:
                continue
            level, span = nodes[design, node], nodes[design, node + 1] - nodes[design, node]
            first_counts, last_counts, first_sums, last_sums = counts[start], counts[end], moments[start], moments[end]
            for quantity in range(daily.shape[1]):
                value, own = daily[design, quantity, node], totals[design, quantity]
                slope = (daily[design, quantity, node + 1] - value) / span if span > 1e-9 else 0.0
                for year in range(len(own)):
                    days = last_counts[year] - first_counts[year]
                    own[year] += days * value + (last_sums[year] - first_sums[year] - days * level) * slope
