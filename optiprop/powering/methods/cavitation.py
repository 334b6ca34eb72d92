"""Criteria for cavitation. Each writes required_area_ratio."""

from optiprop.compiled.stages import stage
from optiprop.physics.propeller import burrill, keller
from optiprop.powering.methods.method import MethodTable, SimpleMethod
from optiprop.powering.submodel import Flag, join


def _burrill(line: str) -> SimpleMethod:
    a, b, c = burrill.LINES[line]
    outside = "the cavitation number is outside 0.2 to 1.0, where Burrill's line was fitted"
    return SimpleMethod(
        source="Burrill & Emerson (1963), Trans. North East Coast Institution 79",
        submodel=join(
            stage(burrill.least_area_ratio, "required_area_ratio cavitation_number", a=a, b=b, c=c),
            Flag("burrill_range", "cavitation_number", *burrill.FITTED_RANGE, outside),
        ),
    )


CAVITATION = MethodTable(
    "Cavitation",
    {
        "keller": SimpleMethod(
            source="Auf'm Keller (1966), Schip en Werf",
            submodel=join(stage(keller.least_area_ratio, "required_area_ratio")),
        ),
        **{f"burrill-{line}": _burrill(line) for line in burrill.LINES},
    },
)
