"""The choices that decide which stages make up a ship's chain."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto

from optiprop.physics.machinery.fuels import GAS_OIL


class Screws(StrEnum):
    """The arrangement of the propellers, as the formulas for the wake tell them apart."""

    TWIN = "twin"  # two or more
    SINGLE = "single"
    OPEN_STERN = "open"  # one, at an open stern


class Lead(StrEnum):
    """The unit of a convoy that has the propellers."""

    PUSHER = "pusher"
    MOTOR_SHIP = "motor-ship"


class Drive(Enum):
    """How power reaches the propellers."""

    DIRECT = auto()
    ELECTRIC = auto()  # the main engines are the generators
    GENERATOR_SETS = auto()  # sets and motors have ratings of their own
    BATTERY = auto()


class Lightship(StrEnum):
    """How the lightship weight is found where it is not simply as stated."""

    HEKKENBERG = "hekkenberg"
    VAN_DORSSER = "van-dorsser"
    CONVOY = "convoy"
    SCALED = "scaled"  # a stated weight follows the design


class Consumption(StrEnum):
    """What the specific fuel consumption depends on."""

    SPEED_AND_LOAD = "speed-and-load"
    LOAD = "load"
    NOMINAL = "nominal"


class Matching(Enum):
    """Where the gear ratio and the blade area are matched."""

    FULL_POWER = auto()  # at the design point
    SPEEDS_SAILED = auto()  # there is no rated power, and so no design point
    VOYAGE = auto()  # `engine.match: voyage`, the rule of release 0.1


class Stopping(StrEnum):
    """Where the ship must stop, and within what distance."""

    AS_STATED = "stated"  # downstream, within any distance that the study states
    RHINE = "rhine"
    RHINE_STILL_WATER = "rhine-still-water"


@dataclass(frozen=True)
class Configuration:
    """Methods go by their names in the tables of `optiprop.powering.methods`."""

    resistance: str = "holtrop-1984"
    shallow_water: str = "raven-karpov"
    interaction: str = "michalski-anchored"
    squat: str = "auto"
    cavitation: str = "keller"
    series: str = "B"
    scale_correction: bool = True
    hull_limits: bool = True
    # Whether the propellers can lose thrust near the surface: open ones, with no tunnel over them.
    ventilation: bool = False
    screws: Screws = Screws.TWIN
    # Whether a shaft on the centreline adds drag to that of the shafts beside it.
    centre_shaft: bool = False
    azimuth: bool = False
    controllable_pitch: bool = False
    # Whether any width is given, and whether the banks then raise the resistance.
    channel: bool = False
    return_current: bool = True
    lightship: Lightship | None = None
    convoy: Lead | None = None
    # Whether a pusher lies deeper than its design draught where its propellers need that.
    pusher_at_least_draught: bool = False
    drive: Drive = Drive.DIRECT
    fuel: str = GAS_OIL
    consumption: Consumption = Consumption.SPEED_AND_LOAD
    matching: Matching = Matching.SPEEDS_SAILED
    # Without this limit, the cavitation criterion still sizes an `auto` blade area.
    limits_cavitation: bool = True
    stopping: Stopping = Stopping.AS_STATED

    @property
    def has_rated_motors(self) -> bool:
        return self.drive in (Drive.GENERATOR_SETS, Drive.BATTERY)

    @property
    def minimised_rate(self) -> str:
        """The field that the solvers minimise. With generator sets it is power, since fuel has a step for each set."""
        return "supplied_power" if self.has_rated_motors else "fuel_rate"

    @property
    def minimised_total(self) -> str:
        """The field of that rate's total on a leg."""
        return "energy" if self.has_rated_motors else "fuel"

    @property
    def energy_carrier(self) -> str:
        """The field of a leg that has a price."""
        return "energy" if self.drive is Drive.BATTERY else "fuel"
