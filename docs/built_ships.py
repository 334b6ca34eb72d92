"""Our predictions beside the published figures of built ships. validation.md lists the sources and the assumptions."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import optiprop
from docs.comparisons import Rows, error


class Ship(NamedTuple):
    name: str
    length: float
    beam: float
    design_draught: float
    block_coefficient: float
    screws: int
    is_ducted: bool
    diameter: float
    speed_kmh: float
    power_kw: float
    draught: float | None = None

    def study(self) -> dict[str, Any]:
        """In deep water with the best pitch. No limit may steer the pitch, since the diameter is mostly assumed."""
        hull = {name: getattr(self, name) for name in ("length", "beam", "design_draught", "block_coefficient")}
        return {
            "hull": hull,
            "propeller": {
                "count": self.screws,
                "series": "Ka 4-70" if self.is_ducted else "B",
                "diameter": self.diameter,
            },
            "operation": {"draught": self.draught, "speed": f"{self.speed_kmh} km/h"},
            "limits": dict.fromkeys(("cavitation", "tip_speed", "diameter_to_draught"), "off"),
        }


# Marine Engineering Bureau, news items 511 and 726: 11.7 kn on 2,100 kW, measured on trial.
TRIAL = Ship("RST27 tanker", 138.03, 16.6, 4.2, 0.936, 2, True, 1.8, 21.67, 2100, draught=3.25)
# A comparison table on korabel.ru, with dimensions from Russian Wikipedia.
TWIN_SCREW = (
    Ship("Volgo-Don 1565 at 3.6 m", 135.24, 16.5, 3.6, 0.844, 2, True, 1.8, 19, 1324),
    Ship("Volgo-Don 1565 at 4.4 m", 135.24, 16.5, 4.4, 0.878, 2, True, 1.8, 18, 1324),
)
# Sellers' loaded speeds in Dutch brokers' listings of February 2026.
SINGLE_SCREW = (
    Ship("Motor vessel 67 x 8.2 m", 65.66, 8.2, 2.52, 0.872, 1, False, 1.48, 16.6, 412),
    Ship("Motor vessel 63 x 7.0 m", 61.74, 7.04, 2.54, 0.803, 1, True, 1.4, 19, 441),
    Ship("Motor vessel 85 x 8.2 m", 82.97, 8.25, 2.94, 0.873, 1, True, 1.5, 16.5, 500),
    Ship("Motor vessel 80 x 10.1 m", 78.2, 10.08, 2.76, 0.844, 1, False, 1.6, 20, 736),
    Ship("Motor vessel 73 x 7.1 m", 71.54, 7.06, 2.79, 0.899, 1, True, 1.45, 19, 634),
)
# Wikipedia's page on each type; for Amadeus Queen, binnenschifffahrt-online.de of April 2018.
PASSENGER = (
    Ship("Project 92-016", 128.15, 15.21, 2.9, 0.7, 3, False, 2.03, 26, 2208),
    Ship("Project 302", 121.78, 15.71, 2.88, 0.7, 3, False, 2.02, 25.5, 2205),
    Ship("Project 301", 118, 16, 2.76, 0.686, 3, False, 1.93, 28, 2208),
    Ship("Project 588", 90, 12.0, 2.37, 0.605, 3, False, 1.68, 24, 885),
    Ship("Project 26-37", 90.88, 9.7, 2.39, 0.7, 3, False, 1.68, 25, 1158),
    Ship("Project 646", 61.55, 8.1, 2.22, 0.7, 2, False, 1.55, 25.5, 588),
    Ship("Project 785", 76, 9.6, 1.9, 0.724, 2, False, 1.33, 20.5, 588),
    Ship("Project 305", 73.55, 11.44, 1.36, 0.7, 2, False, 0.95, 20, 588),
    Ship("Project Q-003", 81, 9.68, 1.55, 0.7, 2, False, 1.08, 29, 1766),
    Ship("Project Q-040", 103.93, 12.04, 2.3, 0.7, 2, False, 1.61, 22, 1324),
    Ship("Project Q-065", 85.34, 13.83, 1.63, 0.7, 3, False, 1.14, 22, 987),
    Ship("Project Q-053", 109.18, 16.27, 1.56, 0.75, 2, False, 1.09, 24, 1720),
    Ship("Amadeus Queen", 127.44, 10.97, 1.52, 0.75, 2, False, 1.06, 22, 1446),
    Ship("Donau (1982)", 74.1, 10.54, 1.3, 0.75, 2, False, 0.91, 25, 735),
)
GROUPS = {
    "Measured on trial": (TRIAL,),
    "Cargo, two screws": TWIN_SCREW,
    "Cargo, one screw": SINGLE_SCREW,
    "Passenger": PASSENGER,
}
SHIPS = tuple(ship for group in GROUPS.values() for ship in group)

# Amsterdam to Ludwigshafen, as schematised in the validation notebooks of OpenTNSim-Energy: km, depth in m, and in
# m/s the current and the speeds over the ground up and down. The first leg is a canal.
_RHINE_LEGS = ((72.1, 6, 0.5, 3, 4.85), (378.4, 4.5, 1.3, 2.8, 4.85), (50, 3.2, 2, 1.4, 4), (100, 4.5, 1.3, 2.8, 4.85))
# The draught in m, and the litres of a fuel report.
RHINE_TRIP = {"Upstream": (2.65, 11457), "Downstream": (2.3, 3488)}


@cache
def predicted(ship: Ship, interaction: str = "michalski-anchored") -> float:
    return optiprop.evaluate(ship.study(), {"models.interaction": interaction}).brake_power_kw


@cache
def band(ship: Ship) -> tuple[float, float]:
    """The 5 to 95 % band of the default uncertainty analysis."""
    question = {"variables": {"propeller.diameter": [ship.diameter]}, "objectives": {"minimise": "brake_power_kw"}}
    design = optiprop.sweep(ship.study() | question, uncertainty=True).recommended
    return design.brake_power_kw_p05, design.brake_power_kw_p95


def errors(ships: Iterable[Ship], interaction: str = "michalski-anchored") -> Any:
    return np.array([predicted(ship, interaction) / ship.power_kw - 1 for ship in ships])


def ships_in_band(ships: Iterable[Ship]) -> int:
    return sum(band(ship)[0] <= ship.power_kw <= band(ship)[1] for ship in ships)


def rhine_litres(direction: str, slope: float = 0.16, hotel_kw: float = 87.5) -> float:
    draught, sign = RHINE_TRIP[direction][0], 1 if direction == "Upstream" else -1
    ship = {
        "hull": {"length": 135, "beam": 11.4, "design_draught": draught, "block_coefficient": 0.87},
        "propeller": {"series": "Ka 4-70", "diameter": 1.7},
        "engine": {"power": "875 kW", "hotel_load": f"{hotel_kw} kW"},
        "limits": dict.fromkeys(("cavitation", "tip_speed"), "off"),
    }
    kilograms = 0.0
    for k, (length, depth, current, *ground_speeds) in enumerate(_RHINE_LEGS):
        leg = {
            "length": f"{length} km",
            "depth": depth,
            "current": f"{sign * current} m/s",
            "slope": f"{sign * slope * (k > 0)} m/km",
        }
        speed = f"{ground_speeds[sign < 0] + sign * current} m/s"
        kilograms += optiprop.evaluate(ship | {"operation": {"speed": speed}, "waterway": {"legs": [leg]}}).fuel_kg
    return kilograms / 0.84


def power() -> Rows:
    methods = ("michalski-anchored", "papmel", "michalski")
    yield "Ships", "Number", *(f"`{name}`" for name in methods), "Within the uncertainty band"
    for name, ships in (GROUPS | {"All": SHIPS}).items():
        yield (
            name,
            str(len(ships)),
            *(error(1 + np.median(errors(ships, m)), 1) for m in methods),
            str(ships_in_band(ships)),
        )
    yield "All, median absolute error", "", *(f"{100 * np.median(abs(errors(SHIPS, m))):.1f} %" for m in methods), ""


def rhine_trip() -> Rows:
    yield "Error in fuel volume", *RHINE_TRIP, "Round trip"
    reported = [litres for *_, litres in RHINE_TRIP.values()]
    for name, settings in (
        ("With slope and hotel load", ()),
        ("With slope, without hotel load", (0.16, 0)),
        ("Without slope or hotel load", (0, 0)),
    ):
        ours = [rhine_litres(direction, *settings) for direction in RHINE_TRIP]
        yield name, *map(error, ours, reported), error(sum(ours), sum(reported))


def save_plot(file: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure((6.4, 5.6), layout="constrained")
    axes = figure.subplots()
    ends = np.array([250, 5000])
    axes.plot(ends, ends, color="0.4", linewidth=1, label="Predicted = published")
    for (name, ships), marker in zip(GROUPS.items(), "*sDo", strict=True):
        published = [ship.power_kw for ship in ships]
        (dots,) = axes.plot(
            published, list(map(predicted, ships)), marker, markersize=13 if marker == "*" else 6, label=name
        )
        axes.vlines(published, *np.transpose(list(map(band, ships))), color=dots.get_color(), alpha=0.45)
    axes.set(
        xscale="log",
        yscale="log",
        xlabel="Published brake power [kW]",
        ylabel="Predicted brake power, with its 5 to 95 % band [kW]",
    )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_ticks([250, 500, 1000, 2000, 4000], ["250", "500", "1,000", "2,000", "4,000"])
    axes.minorticks_off()
    axes.legend(frameon=False)
    figure.savefig(file, dpi=100)
