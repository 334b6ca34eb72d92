"""The words and ranges that several sections share."""

AUTO, DEEP, OPEN = ("auto",), ("deep",), ("open",)
DRAUGHTS, DEPTHS, WIDTHS, SPEEDS, POWERS = (0.01, 30.0), (0.02, 12_000.0), (0.1, 1e6), (0.01, 30.0), (1.0, 2e8)
BEAMS, BLOCKS = (0.1, 100.0), (0.3, 0.99)
ENGINE_SPEEDS = (0.1, 200.0)
SLOPES = (-0.01, 0.01)
LONGEST_TIME = 366 * 86400.0
# From a narrow lock to an estuary, so that a width of 1.000 m is a kilometre.
USUAL_WIDTHS = (2.1, 2099.0)
