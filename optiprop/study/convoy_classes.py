"""The units that make up each class of convoy.

Barges and formations are from Rijkswaterstaat's Richtlijnen Vaarwegen 2020, tables 5 and 8. It gives no pusher but
a large one of about 40 x 15 m, so the pushers are illustrative, with the draught and fullness of Zentari's (2023).
"""

from typing import Any, NamedTuple

from optiprop.study.hull_classes import ASSUMED_BLOCK_COEFFICIENT, CLASSES

# Length, beam and design draught [m].
BARGES = {"Europa I": (70.0, 9.5, 3.0), "Europa II": (76.5, 11.4, 3.5), "Europa IIa": (76.5, 11.4, 4.0)}
BARGE_ALIASES = tuple(
    (spelling, name)
    for name in BARGES
    for spelling in (name.replace("Europa", "Europe"), name.replace("II", "2").replace("I", "1"))
)
_LONGEST_PUSHER, _WIDEST_PUSHER, _PUSHER_DRAUGHT, _PUSHER_BLOCK = 40.0, 15.0, 1.6, 0.72
_LONGEST_MOTOR_SHIP = {5.05: 38.5, 9.5: 105.0, 11.4: 110.0}


class _Formation(NamedTuple):
    """Where no barge is named, it takes three quarters of the class's length."""

    barge_length: float | None
    abreast: int = 1
    in_line: int = 1
    alongside: int = 0


_EUROPA_I, _EUROPA_II, _SPITS = BARGES["Europa I"][0], BARGES["Europa II"][0], 38.5
_PUSHED = {
    "BO1 BO2 BO3 BO4 BIIL-1": _Formation(None),
    "BI IV-pushed": _Formation(_EUROPA_I),
    "BII-1 BIIa-1 Va-pushed": _Formation(_EUROPA_II),
    "BII-2l Vb": _Formation(_EUROPA_II, 1, 2),
    "BII-2b VIa": _Formation(_EUROPA_II, 2, 1),
    "BII-4 VIb-pushed": _Formation(_EUROPA_II, 2, 2),
    "BII-6l VIc": _Formation(_EUROPA_II, 2, 3),
    "BII-6b VIc-wide": _Formation(_EUROPA_II, 3, 2),
    "VII": _Formation(_EUROPA_II, 3, 3),
}
_COUPLED = {
    "C1l": _Formation(_SPITS),
    "C1b": _Formation(_SPITS, 1, 0, 1),
    "C2l": _Formation(_EUROPA_I),
    "C2b": _Formation(_EUROPA_I, 1, 0, 1),
    "C3l": _Formation(_EUROPA_II),
    "C3b": _Formation(_EUROPA_II, 1, 0, 1),
    "C4": _Formation(_EUROPA_II, 2, 1, 1),
}
_FORMATIONS = {name: formation for names, formation in _PUSHED.items() for name in names.split()} | _COUPLED


def units_of(name: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The `hull` and the `convoy` that a class stands for, within its main dimensions."""
    whole, formation = CLASSES[name], _FORMATIONS[name]
    length = formation.barge_length or 0.75 * whole.length
    beam = round(whole.beam / max(formation.abreast, 1 + formation.alongside), 2)
    room = whole.length - formation.in_line * length
    barge = {"length": length, "beam": beam, "design_draught": whole.design_draught}
    convoy = {
        "barge": barge,
        "abreast": formation.abreast,
        "in_line": formation.in_line,
        "alongside": formation.alongside,
    }
    if name in _COUPLED:
        hull = barge | {"length": min(room, _LONGEST_MOTOR_SHIP[beam]), "block_coefficient": ASSUMED_BLOCK_COEFFICIENT}
        return hull, convoy | {"lead": "motor-ship"}
    hull = {
        "length": min(room, _LONGEST_PUSHER),
        "beam": _WIDEST_PUSHER if formation.abreast * formation.in_line >= 4 else beam,
        "design_draught": _PUSHER_DRAUGHT,
        "block_coefficient": _PUSHER_BLOCK,
        "tunnel_stern": True,
    }
    return hull, convoy | {"lead": "pusher", "pusher_draught": "least"}
