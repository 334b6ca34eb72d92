"""Methods for the resistance of the hull. Each writes predicted_resistance, and may write its terms."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from optiprop.compiled.stages import stage
from optiprop.physics.resistance import howe
from optiprop.powering.configuration import Configuration
from optiprop.powering.methods import holtrop
from optiprop.powering.methods.method import Method, MethodTable
from optiprop.powering.submodel import Submodel, above, below, join, times


@dataclass(frozen=True, kw_only=True)
class ResistanceMethod(Method):
    """A method for resistance.

    Attributes
    ----------
    submodel : callable
        Gives the stages for a configuration. They may read any field of the hull and the waterway. Nothing corrects
        their result, so they apply the study's correction for depth and its calibration factors themselves. What
        they do not apply is listed under `ignores`.
    holtrop_version : HoltropVersion
        The version whose form factor the wake needs.
    covers_waterway : bool
        Whether the width is part of the method. Otherwise it reads `flow_speed`, which may hold a return current.
    only_for_convoys : bool
        Whether it describes barges, and no ship alone.
    """

    submodel: Callable[[Configuration], Submodel]
    holtrop_version: holtrop.HoltropVersion = holtrop.OF_1984
    covers_waterway: bool = False
    only_for_convoys: bool = False


def _holtrop(version: holtrop.HoltropVersion) -> ResistanceMethod:
    return ResistanceMethod(
        source=f"{version.source}. The limits for slender, full and broad hulls are optiprop's own assumption",
        in_band=True,
        submodel=partial(holtrop.resistance, version),
        holtrop_version=version,
    )


def _howe(config: Configuration) -> Submodel:
    guarded = "Howe's formula is extended linearly, because the bed or the banks are so near"
    empty = "Howe's formula ignores the pusher, and underpredicts the resistance of empty barges"
    return join(
        stage(howe.resistance, "howe_resistance howe_guarded"),
        times("predicted_resistance", "howe_resistance", "viscous_factor"),
        above("howe_limited", "howe_guarded", 0.0, guarded),
        below("howe_empty", "draught", howe.EMPTY_DRAUGHT, empty),
    )


RESISTANCE = MethodTable(
    "Resistance",
    {
        "holtrop-1984": _holtrop(holtrop.OF_1984),
        "holtrop-1982": _holtrop(holtrop.OF_1982),
        "howe": ResistanceMethod(
            source="Howe (1967), in the form of Padovezi (1997), which includes depth and width. "
            "No other correction is applied. "
            "The extension near the bed and the banks is optiprop's own assumption",
            submodel=_howe,
            covers_waterway=True,
            only_for_convoys=True,
            ignores=(
                *("models.shallow_water", "models.wave_factor", "models.shallow_water_factor"),
                *("models.pusher_drag", "models.abreast_gain", "hull.roughness", "hull.appendage_area"),
                *("hull.appendage_factor", "hull.transom_area", "hull.thruster_diameter"),
            ),
        ),
    },
)
