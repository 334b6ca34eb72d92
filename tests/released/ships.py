"""The ships whose numbers are held from release to release, and the calls of `optiprop.models` likewise."""

import math

import numpy as np

from optiprop import models

METHODS = {
    "models.resistance": ("holtrop-1984", "holtrop-1982"),
    "models.shallow_water": ("raven-karpov", "zeng", "millward", "raven", "none"),
    "models.interaction": ("michalski", "michalski-published", "holtrop"),
    "models.squat": ("auto", "icorels", "romisch", "huuska", "barrass", "barrass-2004"),
    "limits.cavitation": ("keller", "burrill-2.5", "burrill-5", "burrill-10", "burrill-tug", "off"),
    "propeller.series": ("B", "Ka 3-65", "Ka 4-70", "Ka 5-75"),
}
# What a change of method is held to. The ships as they stand are held to every result.
MAIN_RESULTS = ("resistance_n", "wake_fraction", "thrust_deduction", "brake_power_kw", "rpm", "squat_m")
MAIN_RESULTS += ("required_area_ratio",)

_RHINE = {"length": 110, "beam": 11.4, "design_draught": 3.5, "block_coefficient": 0.87, "lightship": "880 t"}
_DUCTED = {"series": "Ka 4-70", "diameter": 1.5, "pitch_ratio": 1.1}
_ENGINE = {"power": "640 kW", "rpm": 1800, "hotel_load": "25 kW"}
_LEGS = [
    {"length": "130 km", "depth": 4.6, "current": "5 km/h"},
    {"length": "40 km", "depth": 4, "width": 55, "speed_limit": "10 km/h", "wait": "90 min"},
]
POINTS = {
    "rhine": {
        "hull": _RHINE,
        "propeller": {"diameter": 1.6, "pitch_ratio": 0.9, "area_ratio": 0.7},
        "operation": {"draught": 2.8, "speed": "14 km/h"},
        "waterway": {"depth": 5},
    },
    "single screw in a canal": {
        "hull": {"length": 67, "beam": 8.2, "design_draught": 2.5, "block_coefficient": 0.8, "lightship": "estimate"},
        "propeller": {"count": 1, "diameter": 1.45, "pitch_ratio": 0.8, "area_ratio": 0.65},
        "operation": {"speed": "9 km/h"},
        "waterway": {"depth": 4, "width": 45},
    },
    "passenger": {
        "hull": {"length": 80, "beam": 8.89, "design_draught": 1.25, "displacement": "521.4 t"},
        "propeller": {"diameter": 0.875},
        "operation": {"speed": "12 km/h"},
        "waterway": {"depth": 2.5},
    },
}
OTHERS = {
    "fast, at a given power": {
        "hull": {"length": 30, "beam": 6, "design_draught": 1.4, "block_coefficient": 0.5, "open_stern": True},
        "propeller": {"count": 1, "diameter": 0.95},
        "engine": {"power": "700 kW", "rpm": 2100, "drive": "electric", "hotel_load": "20 kW"},
        "operation": {"power": "600 kW"},
        "water": {"kind": "sea"},
    },
    "broad and fast": {
        "hull": {"length": 20, "beam": 7, "design_draught": 2, "block_coefficient": 0.55},
        "propeller": {"diameter": 1.3, "pitch_ratio": 0.9, "area_ratio": 0.8},
        "operation": {"speed": "23 km/h"},
    },
    "round trip": {
        "hull": {"class": "M8", "block_coefficient": 0.88, "tunnel_stern": True},
        "propeller": _DUCTED | {"count": 3},
        "engine": _ENGINE | {"gear_ratio": 5},
        "operation": {"draught": 2.6, "return_draught": "least", "speed": "12 km/h"},
        "waterway": {"legs": _LEGS},
    },
    "timetable": {
        "hull": _RHINE,
        "propeller": _DUCTED | {"pitch_ratio": "auto"},
        "engine": _ENGINE,
        "operation": {"draught": 2.6, "arrival_time": "24 h"},
        "waterway": {"legs": _LEGS},
        "limits": {"trial": {"depth": 5}},
    },
    "gauge": {
        "hull": _RHINE | {"tunnel_stern": True},
        "propeller": _DUCTED,
        "engine": {"power": "640 kW"},
        "operation": {"speed": "13 km/h", "return_draught": "least", "return_in_ballast": True, "port_time": "48 h"},
        "waterway": {
            "gauge": {"file": "levels.csv", "depth_at_zero": 1.13, "flood_mark": 5},
            "legs": [_LEGS[0] | {"follows_gauge": True}],
        },
    },
}

_AUTO_PLANT = {"hull": _RHINE | {"tunnel_stern": True}, "propeller": {"diameter": 1.6}, "engine": _ENGINE}
_TRIP = {"operation": {"draught": 2.6, "return_draught": "least", "speed": "12 km/h"}, "waterway": {"legs": _LEGS}}
_PLAN = {"operation": {"draught": 2.6, "arrival_time": "24 h"}, "waterway": {"legs": _LEGS}}
_PUSHED = {
    "hull": {"length": 38, "beam": 12, "design_draught": 1.8, "block_coefficient": 0.62, "tunnel_stern": True},
    "convoy": {"barge": "Europa II", "abreast": 2, "in_line": 2},
    "propeller": {"series": "Ka 4-70", "count": 3, "diameter": 1.9},
    "engine": {"power": "1100 kW", "rpm": 900},
    "operation": {"draught": 2.8, "speed": "12 km/h"},
    "waterway": {"depth": 5.5},
}
# What release 0.2.0 added.
SINCE_0_2 = {
    "auto plant": _AUTO_PLANT | _TRIP,
    "stated gear": _AUTO_PLANT | _TRIP | {"engine": _ENGINE | {"gear_ratio": 5}},
    "tip speed binds": _AUTO_PLANT | _TRIP | {"limits": {"tip_speed": "19 m/s"}},
    "tip speed holds back a plan": _AUTO_PLANT | _PLAN | {"limits": {"tip_speed": "20 m/s"}},
    "bollard pull binds": _AUTO_PLANT | _TRIP | {"limits": {"bollard_pull_n": {"min": "140 kN"}}},
    "controllable pitch": _AUTO_PLANT | _PLAN | {"propeller": {"diameter": 1.6, "controllable_pitch": True}},
    "thrusters": _AUTO_PLANT | _TRIP | {"propeller": _DUCTED | {"mount": "azimuth"}, "limits": {"stopping": "rhine"}},
    "generators": _AUTO_PLANT
    | _TRIP
    | {"engine": _ENGINE | {"drive": "electric", "generators": ["600 kW", "600 kW", "250 kW"], "fuel": "methanol"}},
    "battery": _AUTO_PLANT | _TRIP | {"engine": _ENGINE | {"drive": "battery"}},
    "pushed convoy": _PUSHED,
    "pushed convoy by Howe": _PUSHED | {"models": {"resistance": "howe"}},
    "coupled convoy": _AUTO_PLANT | _TRIP | {"convoy": {"barge": "Europa II"}},
}


def levels_text():
    """Three made-up years of daily levels, for the gauge ship's levels.csv."""
    days = np.arange("2001-01-01", "2004-01-01", dtype="datetime64[D]")
    levels = (270 + 170 * math.sin(k / 58) + 90 * math.sin(k / 190 + 1) for k in range(len(days)))
    return "date,level [cm]\n" + "".join(f"{day},{level:.0f}\n" for day, level in zip(days, levels, strict=True))


def cases():
    """Each case's name, study and overrides, in which every method is named, and whether it is a ship as it stands."""
    for name, ship in (POINTS | OTHERS).items():
        named = {path: choices[0] for path, choices in METHODS.items()}
        named["propeller.series"] = ship["propeller"].get("series", "B")
        yield name, ship, named, True
        for path, choices in METHODS.items() if name in POINTS else ():
            yield from ((f"{name}, {path}={choice}", ship, named | {path: choice}, False) for choice in choices[1:])


def cases_of(release):
    """The cases that the record of a release holds."""
    yield from cases()
    if release != "0.1.0":
        ships = POINTS | OTHERS | SINCE_0_2
        yield from ((f"{name}, default methods", ship, {}, True) for name, ship in ships.items())


def model_calls():
    """Each function's arguments."""
    hull = models.Hull(110, 11.4, 3.5, 0.8, draught=2.8)
    return {
        "benedek_1965": (0.003, 0.0015, 160, 0.0012, 0.5),
        "benedek_2008": (0.004, 0.35, 0.003, 0.0015, 160),
        "burrill_area_ratio": (4e4, 1.6, 0.9, 2.8, 4.5, 1.2e5),
        "friction_coefficient": (3e8,),
        "holtrop_interaction": (hull, 3.9, 1.6),
        "hydrostatics": (hull, 8.8e5),
        "ittc78_wake": (0.35, 0.2, 0.55),
        "karpov_speed_factor": (0.62, 1.8),
        "keller_area_ratio": (4e4, 1.6, 4, 1.2e5),
        "lightship_estimate": (110, 11.4, 3.5),
        "michalski": (0.6, 3, 1.6, 1.5),
        "michalski_scales": (hull, 1.6),
        "open_water": (0.4, 0.9),
        "operating_point": (4e4, 2.8, 1.6, 0.9),
        "part_load_factor": (0.4,),
        "resistance": (hull, 3.9, 5),
        "schijf": (2.5, 31, 4, 55),
        "schmiechen_thrust_deduction": (0.6, 0.3),
        "squat": (hull, 3.9, 5),
    }
