"""A calibrated study that another study includes gives its ship, and not the trip that it happened to hold."""

from optiprop.reading.document import Document

_QUESTION = ("variants", "variables", "objectives", "plots", "uncertainty")
_WAYS_TO_SAIL = ("speed", "power", "engine_rpm", "arrival_time")
_WAY_BACK = ("round_trip", "return_draught", "return_speed", "return_power", "return_engine_rpm", "return_in_ballast")


def as_included(fragment: Document, including: Document) -> Document:
    if fragment.get(("models", "calibration")) is None:
        return fragment
    ship = fragment.copy()
    has_waterway = including.get(("waterway",)) is not None
    has_way_to_sail = any(including.get(("operation", key)) is not None for key in _WAYS_TO_SAIL)
    for section in ("waterway", "name") * has_waterway + _QUESTION * (has_waterway or has_way_to_sail):
        ship.data.pop(section, None)
    if isinstance(operation := ship.get(("operation",)), dict):
        for key in _WAYS_TO_SAIL * has_way_to_sail + _WAY_BACK * has_waterway:
            operation.pop(key, None)
    return ship
