"""Every input means the same wherever it is given, and none is accepted and then dropped.

The inputs are taken from their declarations, so a new one is tested at once.
"""

import copy
import json
import math
from functools import cache

import pytest
from pytest import approx
from support import STUDIES

import optiprop
from optiprop.reading.document import split_path
from optiprop.reading.entries import Choice, Count, Quantity, Switch
from optiprop.study.schema.inputs import DECLARATIONS
from optiprop.study.variables import variable_entries

_LEG = {"length": "60 km", "depth": 4.4, "current": "3 km/h", "slope": "0.1 m/km", "width": 70, "wait": "1 h"}
_LEG |= {"wind": "5 m/s"}
_HULL = {"length": 86, "beam": 9.5, "design_draught": 2.9, "block_coefficient": 0.87, "lightship": "estimate"}
_HULL |= {"windage_area": 50}
_FORM = {
    "midship_coefficient": 0.99,
    "waterplane_coefficient": 0.93,
    "wetted_surface": 1200,
    "entrance_angle": 45,
    "transom_area": 2,
    "appendage_area": 40,
    "bulb_area": 1,
    "bulb_height": 1,
    "thruster_diameter": 0.8,
    "roughness": "0.3 mm",
    "tunnel_stern": True,
}
_ENGINE = {"power": "400 kW", "rpm": 1800, "hotel_load": "20 kW"}
_POINT = {
    "hull": _HULL,
    "propeller": {"diameter": 1.4, "pitch_ratio": 0.9, "area_ratio": 0.75},
    "operation": {"draught": 2.4, "speed": "12 km/h"},
    "waterway": {"depth": 4.5},
}
_TRIP = _POINT | {
    "engine": _ENGINE,
    "operation": {"draught": 2.4, "return_draught": 2.1, "speed": "12 km/h", "port_time": "20 h"},
    "waterway": {"legs": [_LEG | {"speed_limit": "8 km/h"}, {"length": "30 km", "depth": 5}]},
}
_GAUGE = {"file": str(STUDIES / "kaub_durations.csv"), "unit": "cm", "depth_at_zero": 1.12, "flood_mark": 5}
_BARGE = {"length": 76.5, "beam": 11.4, "design_draught": 3.5, "lightship": "400 t"}
_CURVE = [{"speed": "10 km/h", "resistance": "15 kN"}, {"speed": "14 km/h", "resistance": "30 kN"}]
_MEASURED = {"wake_fraction": 0.25, "thrust_deduction": 0.18, "speed": "12 km/h", "draught": 2.4, "depth": 3}
_SETTINGS = [("speed", "10 km/h"), ("power", "200 kW"), ("engine_rpm", 1200)]
# Between them, these studies give every input something to act on. All values are illustrative.
BASES = [
    _POINT,
    _POINT | {"engine": _ENGINE, "models": {"low_load_factor": 1.1, "light_draught_factor": 1.1}},
    _POINT
    | {
        "hull": _HULL | _FORM | {"lightship": "500 t"},
        "propeller": _POINT["propeller"] | {"count": 3, "shaft_height": 0.8, "astern_thrust": "0.1 kN/kW"},
        "engine": _ENGINE
        | {"gear_ratio": 5, "match": {"draught": 2.5, "depth": 6}, "fuel_density": 820, "co2_factor": 3.1}
        | {"well_to_wake": "90 g/MJ", "nox": "6 g/kWh", "pm": "0.1 g/kWh"},
        "operation": {"draught": 2.4, "power": "250 kW", "hours_per_year": 5000},
        "waterway": {"depth": 4.5, "width": 60},
        "water": {"density": 1001, "viscosity": 1.1e-6, "vapour_pressure": "1800 Pa"},
        "limits": {"trial": {"depth": 6, "draught": 2.5}, "stopping": 450, "stopping_draught": 2.7}
        | {"keller_constant": 0.15, "light_draught": 2, "diameter_to_draught": 0.9},
        "costs": {"time_price": "80 EUR/h", "engine_price": "200 EUR/kW"},
    },
    _TRIP,
    _TRIP
    | {
        "operation": {"draught": 2.6, "arrival_time": "14 h", "min_speed": "10 km/h"},
        "waterway": {
            "gauge": _GAUGE | {"reference_level": 2, "crossing_speed": "8 km/h"},
            "legs": [_LEG | {"follows_gauge": True}],
        },
    },
    _POINT | {"waterway": {"gauge": _GAUGE | {"allowance": 0.5}}},
    _TRIP | {"engine": _ENGINE | {"drive": "battery", "battery": {"capacity": "9000 kWh", "mass": "90 t"}}},
    _POINT | {"engine": _ENGINE | {"drive": "battery", "battery": {"endurance": "8 h", "life": "8 years"}}},
    _POINT
    | {
        "propeller": {"diameter": 1.4, "mount": "azimuth", "controllable_pitch": True},
        "engine": _ENGINE | {"drive": "electric", "fuel": "hydrogen", "generators": {"count": 2, "power": "300 kW"}},
        "limits": {"thruster_loading": "400 kW/m2"},
    },
    _POINT
    | {
        "hull": {"length": 30, "beam": 10, "design_draught": 1.8, "block_coefficient": 0.62},
        "convoy": {"barge": _BARGE, "abreast": 2, "pusher_draught": 1.9},
    },
    _POINT | {"measured": {"interaction": _MEASURED, "resistance": {"draught": 2.4, "curve": _CURVE}}},
    _POINT
    | {
        "hull": {"length": 86, "beam": 9.5, "design_draught": 2.9, "displacement": "2000 t"},
        "propeller": {"diameter": 1.5, "count": 1},
        "operation": {"draught": 1.5, "speed": "12 km/h"},
        "models": {"interaction": "michalski"},
    },
    _POINT | {"hull": _HULL | {"length": 30}, "propeller": _POINT["propeller"] | {"count": 3}},
    _TRIP
    | {
        "operation": {"draught": 2.6, "arrival_time": "6 h"},
        "waterway": {"gauge": _GAUGE, "legs": [_LEG | {"follows_gauge": True}]},
    },
    _POINT | {"engine": _ENGINE | {"match": {"rpm_margin": 0.02}}},
    _TRIP
    | {
        "engine": _ENGINE | {"idle_rpm": 900, "match": {"light_running": 0.05}},
        "operation": {"draught": 2.4, "engine_rpm": 1400, "return_engine_rpm": 1000},
    },
    *(_TRIP | {"operation": _TRIP["operation"] | {f"return_{way}": value}} for way, value in _SETTINGS[:2]),
    *(_TRIP | {"waterway": {"legs": [_LEG | {f"set_{way}": value}]}} for way, value in _SETTINGS),
    _TRIP
    | {
        "engine": _ENGINE | {"drive": "battery", "battery": {"charging_power": "800 kW"}},
        "waterway": {"legs": [_LEG | {"charge": True}]},
    },
]
# These do not reach the chain: the first two are written as other inputs, and the last serves comparisons alone.
NOT_IN_THE_CHAIN = {"propeller.pitch", "hull.prismatic_coefficient", "costs.investment"}
INPUTS = [name for name in variable_entries() if name not in NOT_IN_THE_CHAIN]
# For inputs that are 0 in every study above, a value of some weight.
FROM_ZERO = {"limits.payload": 9e5, "operation.tow_force": 5e3, "waterway.slope": 1e-4}


def written_in(study, name, value):
    study = holder = copy.deepcopy(study)
    *path, key = split_path(name)
    for part in path:
        holder = holder[part] if isinstance(part, int) else holder.setdefault(part, {})
    holder[key] = value
    return study


def other_values(name, now):
    """Values that differ from the study's, as a user writes them."""
    how = DECLARATIONS[name].entry
    if isinstance(how, Switch):
        return [not now]
    if isinstance(how, Choice):
        return [option for option in how.options if option != now][:3]
    if isinstance(how, Count):
        return [now + 1] if now is not None else []
    if not isinstance(now, float):
        return []
    return [how.write(0.94 * now if now else FROM_ZERO.get(name, 0.2 * how.high))]


def numbers(design):
    found = {name: value for name, value in design.items() if isinstance(value, float) and math.isfinite(value)}
    limits = design["limits"].to_dict("records") if hasattr(design["limits"], "to_dict") else design["limits"]
    return found | {f"margin {k}": own["margin"] for k, own in enumerate(limits) if own["margin"] == own["margin"]}


@cache
def as_written(index):
    study = optiprop.load_study(BASES[index])
    return study, numbers(optiprop.evaluate(study))


def effective_change(name):
    """The first study and value with which the input changes a result or a margin, and the results then."""
    for index, base in enumerate(BASES):
        study, before = as_written(index)
        try:
            values = other_values(name, study.value_at(split_path(name)))
        except TypeError:  # the study has no legs
            continue
        for value in values:
            try:
                after = numbers(optiprop.evaluate(written_in(base, name, value)))
            except (optiprop.InputError, KeyError):
                continue
            if after != approx(before, rel=1e-7):
                return base, value, after
    pytest.fail(f"{name} is accepted, but changes nothing in any of the studies")


@pytest.mark.parametrize("name", INPUTS)
def test_an_input_counts_and_means_the_same_wherever_it_is_given(name, tmp_path):
    base, value, expected = effective_change(name)
    expected = {key: approx(number, rel=1e-9, abs=1e-9) for key, number in expected.items()}
    whole, top = written_in(base, name, value), split_path(name)[0]
    (fragment := tmp_path / "fragment.yaml").write_text(json.dumps({top: whole[top]}))
    rest = {key: section for key, section in base.items() if key != top}
    designs = {
        "override": optiprop.evaluate(base, {name: value}),
        "include": optiprop.evaluate(rest | {"include": str(fragment)}),
        "include as an override": optiprop.evaluate(rest, {"include": str(fragment)}),
        "variant": optiprop.compare(base | {"variants": {"other": {name: value}}}).iloc[1],
        "stored": optiprop.evaluate(optiprop.load_study(whole).to_dict()),
    }
    for way, design in designs.items():
        assert {key: numbers(design)[key] for key in expected} == expected, way

    results = [key for key in expected if not key.startswith("margin ")]
    swept = base | {"variables": {name: [value]}}
    try:
        table = optiprop.sweep(swept).table
    except optiprop.NoFeasibleDesignError as error:
        table = error.outcome.table
    variable = optiprop.load_study(swept).variables[0]
    evaluator, rows = optiprop.Evaluator(base), {"variable": table.iloc[0]}
    rows["evaluator"] = evaluator.evaluate({name: [value, value]}, results).iloc[1]
    if isinstance(variable.entry, Quantity):
        bare = variable.values[0] * variable.column_scale
        rows["evaluator, bare number"] = evaluator.evaluate({name: bare}, results).iloc[0]
    for way, row in rows.items():
        shared = [key for key in results if key in row]
        assert {key: row[key] for key in shared} == {key: expected[key] for key in shared}, way
        assert row["violations"] == "; ".join(designs["override"].violations), way
