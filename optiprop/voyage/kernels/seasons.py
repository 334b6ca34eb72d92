"""Sums daily quantities over a gauge record without visiting its days."""

from typing import Any

from optiprop.compiled.jit import kernel


@kernel
def sum_over_years(nodes: Any, places: Any, daily: Any, counts: Any, moments: Any, totals: Any) -> None:
    """Add to `totals[quantity, design, year]` the sum over days of a quantity that is linear between nodes.

    `nodes[node, design]` are rising levels, `places` their positions among the record's distinct
    levels, and `daily[quantity, node, design]` the quantities there. `counts` and `moments`
    [position, year] hold the number and the sum of the readings below each position.
    """
    for quantity in range(len(daily)):
        for design in range(nodes.shape[1]):
            last = 0
            while last < len(nodes) - 1:
                first, value = last, daily[quantity, last, design]
                last += 1
                rise = daily[quantity, last, design] - value
                # A level stretch is summed in one step.
                while rise == 0.0 and last < len(nodes) - 1 and daily[quantity, last + 1, design] == value:
                    last += 1
                start, end = places[first, design], places[last, design]
                if end <= start:
                    continue
                level = nodes[first, design]
                span = nodes[last, design] - level
                slope = rise / span if span > 1e-9 else 0.0
                for year in range(counts.shape[1]):
                    days = counts[end, year] - counts[start, year]
                    above = moments[end, year] - moments[start, year] - days * level
                    totals[quantity, design, year] += days * value + above * slope
