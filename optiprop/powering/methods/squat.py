"""Formulas for squat. Each writes the field squat."""

from functools import partial

from optiprop.compiled.stages import stage
from optiprop.physics.squat import barrass, huuska, icorels, romisch
from optiprop.powering.methods.method import MethodTable, SimpleMethod
from optiprop.powering.submodel import Flag, Submodel, above, join

_ICORELS = "Tuck (1966) with the ICORELS (1980) coefficient"
_FROUDE_RANGE = above("squat_range", "depth_froude", 0.7, "the squat formula is outside its range")
_range_of = partial(Flag, _FROUDE_RANGE.name, meaning=_FROUDE_RANGE.meaning)


def _romisch(field: str) -> Submodel:
    return join(stage(romisch.critical_speed, "critical_speed"), stage(romisch.squat, field))


SQUAT = MethodTable(
    "Squat",
    {
        "auto": SimpleMethod(
            source=f"{_ICORELS}; in a channel, the larger of that and Römisch (1989)",
            in_band=True,
            submodel=join(
                stage(icorels.squat, "open_squat"),
                _romisch("channel_squat"),
                stage(romisch.squat_in_channel, "squat"),
                _FROUDE_RANGE,
            ),
        ),
        "icorels": SimpleMethod(source=_ICORELS, submodel=join(stage(icorels.squat, "squat"), _FROUDE_RANGE)),
        "romisch": SimpleMethod(
            source="Römisch (1989)",
            in_band=True,
            submodel=join(_romisch("squat"), _range_of("depth_ratio", 1.19, 2.25)),
        ),
        "huuska": SimpleMethod(
            source="Huuska (1976)",
            in_band=True,
            submodel=join(stage(huuska.squat, "squat"), _FROUDE_RANGE, _range_of("depth_ratio", 1.1, 2.0)),
        ),
        "barrass": SimpleMethod(
            source="Barrass's blockage form", in_band=True, submodel=join(stage(barrass.squat, "squat"))
        ),
        "barrass-2004": SimpleMethod(
            source="Barrass (2004)",
            submodel=join(
                stage(barrass.squat_2004, "squat"),
                stage(barrass.blockage, "blockage"),
                _range_of("blockage", 0.10, 0.25),
            ),
        ),
    },
)
