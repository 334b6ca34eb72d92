"""Lays a route's legs along their axis, out and back."""

import numpy as np

from optiprop.compiled.engine import Values
from optiprop.voyage.axes import LEG, Axes
from optiprop.voyage.case import Case


def leg_inputs(case: Case, axes: Axes) -> dict[str, Values]:
    """Each input of the legs as [1, leg, *designs], with which legs are `outbound` and which one `carries_cargo`."""
    if (route := case.route) is None:
        return {}
    columns = {name: axes.along_legs(column) for name, column in case.legs.items()}
    outbound = np.ones(len(route.names))
    if route.round_trip:
        for name, back in case.legs_back().items():
            columns[name] = np.concatenate(np.broadcast_arrays(columns[name], axes.along_legs(back)), axis=LEG)
        outbound = np.append(outbound, 0 * outbound)
    columns["outbound"] = axes.along_legs(outbound)
    if case.states("charging_power"):
        columns["is_recharged"] = axes.along_legs(np.arange(len(outbound)) < route.stretches[-1].start)
    return {**columns, "carries_cargo": columns["outbound"] if route.return_in_ballast else 1.0}
