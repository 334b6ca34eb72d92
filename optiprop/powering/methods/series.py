"""The sources of a propeller's open-water curves."""

from dataclasses import dataclass

from optiprop.physics.propeller import ka_series
from optiprop.powering.methods.method import Method, MethodTable


@dataclass(frozen=True, kw_only=True)
class Series(Method):
    """`fixes` names the keys under `propeller` that cannot vary with these curves."""

    is_ducted: bool = False
    fixes: tuple[str, ...] = ()


_KA = Series(
    source="Ka-series in nozzle 19A: Oosterveld (1970), NSMB publication 345", is_ducted=True, fixes=("blades",)
)
SERIES = MethodTable(
    "Propeller",
    {
        "B": Series(
            source="Wageningen B-series: Oosterveld & van Oossanen (1975), Int. Shipbuilding Progress 22, 251-262"
        ),
        **dict.fromkeys(ka_series.MEMBERS, _KA),
        "measured": Series(
            source="The study's measured open-water curve, faired by polynomials",
            fixes=("area_ratio", "blades", "pitch_ratio"),
        ),
    },
)
