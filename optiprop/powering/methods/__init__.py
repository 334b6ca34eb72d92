"""The published methods that a study chooses by name, in one table for each subject.

A line in a table is all that a method needs. The schema then offers it, and the report and the manual cite it.
"""

from collections.abc import Mapping

from optiprop.powering.methods.cavitation import CAVITATION
from optiprop.powering.methods.interaction import INTERACTION
from optiprop.powering.methods.method import Method, MethodTable
from optiprop.powering.methods.resistance import RESISTANCE
from optiprop.powering.methods.series import SERIES
from optiprop.powering.methods.shallow_water import SHALLOW_WATER
from optiprop.powering.methods.squat import SQUAT

__all__ = ["CAVITATION", "INTERACTION", "METHODS", "RESISTANCE", "SERIES", "SHALLOW_WATER", "SQUAT"]

# Each table by the key of the study that chooses from it.
METHODS: Mapping[str, MethodTable[Method]] = {
    "models.resistance": RESISTANCE,
    "models.shallow_water": SHALLOW_WATER,
    "models.interaction": INTERACTION,
    "propeller.series": SERIES,
    "models.squat": SQUAT,
    "limits.cavitation": CAVITATION,
}
