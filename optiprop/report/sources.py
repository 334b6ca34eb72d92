"""The methods that a study uses, with their sources."""

from collections.abc import Iterator

from optiprop.report.display import Table
from optiprop.sailing.wiring import wiring_of
from optiprop.study.study import Study

_KARPOV = "Karpov's (1946) wave speed"
_MICHALSKI = "Michalski's fit to the diagrams of Basin et al. (1976), scaled by Holtrop's deep-water w and t"
_HOLTROP_1982 = "Holtrop & Mennen (1982), Int. Shipbuilding Progress 29, 166-170"
_KA = "Ka-series in nozzle 19A: Oosterveld (1970), NSMB publication 345"
_BURRILL = "Burrill & Emerson (1963), Trans. North East Coast Institution 79"

# By input, the subject and the source of each choice.
SOURCES = {
    "models.resistance": (
        "Resistance",
        {
            "holtrop-1984": "Holtrop (1984), Int. Shipbuilding Progress 31, 272-276. "
            "Its limits on slender, full and broad hulls are our own choice",
            "holtrop-1982": f"{_HOLTROP_1982}. Its limits on slender, full and broad hulls are our own choice",
            "howe": "Howe (1967), in the form of Padovezi (1997), with depth and width in it and no other correction. "
            "Its guards near the bed and the banks are our own choice",
        },
    ),
    "models.shallow_water": (
        "Shallow water",
        {
            "raven-karpov": f"Raven's (2016) viscous term with {_KARPOV}. The pairing is our own choice",
            "zeng": f"Zeng et al. (2019), J. Marine Science and Technology 24, with {_KARPOV}",
            "millward": f"Millward (1989), Int. Shipbuilding Progress 36, with {_KARPOV}",
            "raven": "Raven (2016), as in ITTC procedure 7.5-04-01-01.1",
            "none": "No correction",
        },
    ),
    "models.interaction": (
        "Wake and thrust deduction",
        {
            "michalski-anchored": "Holtrop's w and t in deep water, changed with depth and speed as in Michalski's fit "
            "to the diagrams of Basin et al. (1976). Joining them so is our own choice",
            "papmel": "Papmel's formulas, as the FreeShip Plus program gives them; they know no depth",
            "michalski": f"{_MICHALSKI}. Holding it clear of its poles is our own choice",
            "michalski-published": f"{_MICHALSKI}, as published and with its poles",
            "holtrop": f"{_HOLTROP_1982}, and Holtrop (1984); for deep water",
        },
    ),
    "propeller.series": (
        "Propeller",
        {
            "B": "Wageningen B-series: Oosterveld & van Oossanen (1975), Int. Shipbuilding Progress 22, 251-262",
            **dict.fromkeys(("Ka 3-65", "Ka 4-70", "Ka 5-75"), _KA),
            "measured": "The study's measured open-water curve, faired by polynomials",
        },
    ),
    "models.squat": (
        "Squat",
        {
            "auto": "Tuck (1966) with the ICORELS (1980) coefficient; in a channel, "
            "the larger of that and Römisch (1989)",
            "icorels": "Tuck (1966) with the ICORELS (1980) coefficient",
            "romisch": "Römisch (1989)",
            "huuska": "Huuska (1976)",
            "barrass": "Barrass's blockage form",
            "barrass-2004": "Barrass (2004)",
        },
    ),
    "limits.cavitation": (
        "Cavitation",
        {
            "keller": "Auf'm Keller (1966), Schip en Werf",
            "off": "Not checked",
            **{f"burrill-{line}": _BURRILL for line in ("2.5", "5", "10", "tug")},
        },
    ),
}


def _rows(study: Study) -> Iterator[tuple[str, ...]]:
    is_howe = study.values_of("models.resistance") == ("howe",)
    for name, (subject, sources) in SOURCES.items():
        for choice in () if is_howe and name == "models.shallow_water" else study.values_of(name):
            yield subject, choice, sources[choice]
    case = study.case()
    if "azimuth" in study.values_of("propeller.mount"):
        yield "Azimuth thruster", "", "The series' curves with DNV-ST-0111's efficiency and Veth's greatest loading"
    if True in study.values_of("propeller.controllable_pitch"):
        yield "Controllable pitch", "", "The series' curves at each setting, which is our own choice, less AVEVA's 3 %"
    if case.config.convoy and not is_howe:
        yield (
            "Convoy",
            case.config.convoy,
            "Taken as one hull, which is our own choice, with two constants fitted to Zentari's (2023) model tests",
        )
    if "battery" in (drives := study.values_of("engine.drive")):
        yield "Battery", "", "A balance of energy, with MARIN's (2019) usable share and mass by default"
    if drives != ("battery",):
        for fuel in study.values_of("engine.fuel"):
            yield "Fuel", fuel, "Regulation (EU) 2023/1805, as programs that implement it give its figures"
        yield "NOx and particles", ", ".join(study.values_of("engine.stage")), "TNO (2019), as OpenTNSim gives it"
    if case.config.channel and not is_howe:
        yield (
            "Channel width",
            "schijf",
            "Schijf (1949). Adding the return current beyond open water's to the speed is our own choice",
        )
    if case.config.lightship:
        trend = "Hekkenberg's (2013) trend, from the stated weight or from an M8's by " * (
            case.config.lightship in ("hekkenberg", "scaled")
        )
        yield (
            "Lightship weight",
            case.config.lightship,
            f"{trend}van Dorsser et al. (2020), EJTIR 20(3), and van Dorsser (2024)",
        )
    if case.states("engine_power"):
        yield "Stopping", "", "Rhine inspection rules, Dienstanweisung Nr. 2, in the text of 2008"
    if any(flag.name == "engine_map_range" for flag in wiring_of(case).flags):
        yield (
            "Consumption",
            "speed-and-load",
            "The shape of a Detroit Diesel Series 60 truck engine's map (Merrion 1994)",
        )
    elif case.states("engine_power") and case.config.consumption and drives != ("battery",):
        yield "Consumption", "load", "Jalkanen et al. (2012), as in the Fourth IMO GHG Study (2020)"
    if case.states("anchor_wake"):
        yield "Measured w and t", "", "They anchor Michalski's trend, in place of Holtrop's values"
    if case.states("resistance_curve"):
        yield (
            "Measured resistance",
            "",
            "The measured curve, times the change that the methods above predict for depth and draught",
        )


def methods_table(study: Study) -> Table:
    note = (
        "The default methods give built ships' published power to about a fifth, but few of those are measured. "
        "Use the results to compare designs, not to guarantee a speed."
    )
    return Table("Methods and sources", ("Subject", "Choice", "Source"), list(_rows(study)), first_number=3, note=note)
