"""Fleet classes as starting points for a hull.

From Rijkswaterstaat's Richtlijnen Vaarwegen 2020: table 8 (RWS 2010) and table 1 (CEMT 1992). Where a
class spans a range we take its largest ship, and its length overall stands in for the waterline's.
"""

from typing import NamedTuple

# The classes give no block coefficient. This one is illustrative.
ASSUMED_BLOCK_COEFFICIENT = 0.87


class HullClass(NamedTuple):
    length: float
    beam: float
    design_draught: float
    is_convoy: bool = False


_RWS = {
    "M1": HullClass(38.5, 5.05, 2.5),
    "M2": HullClass(55.0, 6.6, 2.6),
    "M3": HullClass(70.0, 7.2, 2.6),
    "M4": HullClass(73.0, 8.2, 2.7),
    "M5": HullClass(85.0, 8.2, 2.7),
    "M6": HullClass(85.0, 9.5, 2.9),
    "M7": HullClass(105.0, 9.5, 3.0),
    "M8": HullClass(110.0, 11.4, 3.5),
    "M9": HullClass(135.0, 11.4, 3.5),
    "M10": HullClass(110.0, 13.5, 4.0),
    "M11": HullClass(135.0, 14.2, 4.0),
    "M12": HullClass(135.0, 17.0, 4.0),
    "BO1": HullClass(55.0, 5.2, 1.9, is_convoy=True),
    "BO2": HullClass(70.0, 6.6, 2.6, is_convoy=True),
    "BO3": HullClass(80.0, 7.5, 2.6, is_convoy=True),
    "BO4": HullClass(85.0, 8.2, 2.7, is_convoy=True),
    "BI": HullClass(105.0, 9.5, 3.0, is_convoy=True),
    "BII-1": HullClass(110.0, 11.4, 3.5, is_convoy=True),
    "BIIa-1": HullClass(110.0, 11.4, 4.0, is_convoy=True),
    "BIIL-1": HullClass(135.0, 11.4, 4.0, is_convoy=True),
    "BII-2l": HullClass(190.0, 11.4, 4.0, is_convoy=True),
    "BII-2b": HullClass(145.0, 22.8, 4.0, is_convoy=True),
    "BII-4": HullClass(195.0, 22.8, 4.0, is_convoy=True),
    "BII-6l": HullClass(270.0, 22.8, 4.0, is_convoy=True),
    "BII-6b": HullClass(195.0, 34.2, 4.0, is_convoy=True),
    "C1l": HullClass(80.0, 5.05, 2.5, is_convoy=True),
    "C1b": HullClass(38.5, 10.1, 2.5, is_convoy=True),
    "C2l": HullClass(185.0, 9.5, 3.0, is_convoy=True),
    "C3l": HullClass(190.0, 11.4, 4.0, is_convoy=True),
    "C2b": HullClass(105.0, 19.0, 3.0, is_convoy=True),
    "C3b": HullClass(110.0, 22.8, 4.0, is_convoy=True),
    "C4": HullClass(185.0, 22.8, 4.0, is_convoy=True),
}
_CEMT = {
    "I": HullClass(38.5, 5.05, 2.2),
    "II": HullClass(55.0, 6.6, 2.5),
    "III": HullClass(80.0, 8.2, 2.5),
    "IV": HullClass(85.0, 9.5, 2.5),
    "Va": HullClass(110.0, 11.4, 2.8),
    "VIb": HullClass(140.0, 15.0, 3.9),
    "IV-pushed": HullClass(85.0, 9.5, 2.8, is_convoy=True),
    "Va-pushed": HullClass(110.0, 11.4, 4.5, is_convoy=True),
    "Vb": HullClass(185.0, 11.4, 4.5, is_convoy=True),
    "VIa": HullClass(110.0, 22.8, 4.5, is_convoy=True),
    "VIb-pushed": HullClass(195.0, 22.8, 4.5, is_convoy=True),
    "VIc": HullClass(280.0, 22.8, 4.5, is_convoy=True),
    "VIc-wide": HullClass(200.0, 34.2, 4.5, is_convoy=True),
    "VII": HullClass(285.0, 34.2, 4.5, is_convoy=True),
}
CLASSES = _RWS | _CEMT
# Its tables 2 and 3 give the empty draught of each CEMT class's motor ship. That is about twice the mean light draught,
# so we take it to be at the stern. A convoy's propellers are its pusher's, and have none.
_BY_LIGHT_DRAUGHT = {
    1.2: "M1 I",
    1.4: "M2 II",
    1.5: "M3 M4 M5 III",
    1.6: "M6 M7 IV",
    1.8: "M8 M9 Va",
    2.0: "M10 M11 M12 VIb",
}
LIGHT_DRAUGHTS = {name: draught for draught, names in _BY_LIGHT_DRAUGHT.items() for name in names.split()}
CLASS_ALIASES = (*((f"RWS {name}", name) for name in _RWS), *((f"CEMT {name}", name) for name in _CEMT))
