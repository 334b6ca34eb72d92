"""A gauge history against the same ship evaluated day by day."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.optimize import brentq
from support import RHINE, STUDIES, paths, rhine

import optiprop
from benchmarks import made_up
from docs.comparisons import day_by_day
from optiprop import models

KAUB = STUDIES / "kaub.yaml"
LEVELS = pd.Series(*made_up.daily_levels(26)[::-1])


@pytest.fixture(scope="module")
def gauge(tmp_path_factory):
    return {"file": made_up.write_levels(tmp_path_factory.mktemp("gauge") / "levels.csv", 26), "depth_at_zero": 1.13}


def test_the_median_and_the_low_percentile_are_those_of_the_days(gauge):
    design = rhine(waterway={"gauge": gauge})
    expected = (*(LEVELS.quantile([0.5, 0.05]) / 100 + 1.13), 9497)
    assert (design.depth_median_m, design.depth_p05_m, design.gauge["days"]) == approx(expected)


def test_the_navigable_share_is_a_count_of_days(gauge):
    design = rhine(waterway={"gauge": gauge | {"allowance": 0.3, "flood_mark": "640 cm"}}, propeller__diameter=1.4)
    sails = (LEVELS >= 230 - 113) & (LEVELS <= 640)
    assert design.navigable_share == approx(sails.mean(), abs=1e-12)
    assert design.worst_year_navigable_share == approx(sails.groupby(sails.index.year).mean().min())
    draught = np.minimum(LEVELS[sails] / 100 + 0.83, 2.8)
    assert design.mean_payload_t == approx(
        models.hydrostatics(models.Hull(110, 11.4, 3.5, 0.87, draught=draught), 880e3).payload.mean() / 1e3, rel=1e-4
    )


def test_by_default_the_ship_leaves_room_for_clearance_and_squat(gauge):
    hull = models.Hull(110, 11.4, 3.5, 0.87, draught=2.0)
    least = brentq(lambda h: h - 2.3 - models.squat(hull, 2.5, h), 2.3, 4)
    assert rhine(
        waterway={"gauge": gauge | {"crossing_speed": "9 km/h"}}, propeller__diameter=1.4, operation__speed="9 km/h"
    ).navigable_share == approx((least <= LEVELS / 100 + 1.13).mean())


def test_a_steady_gauge_gives_the_voyage_times_the_trips(tmp_path):
    (tmp_path / "steady.csv").write_text(
        "date,level [m]\n" + "".join(f"{day:%Y-%m-%d},4\n" for day in pd.date_range("2020", periods=366))
    )
    design = optiprop.evaluate(
        KAUB,
        paths(
            waterway__gauge__file=str(tmp_path / "steady.csv"),
            waterway__gauge__unit=None,
            operation__draught=2.5,
            operation__working_share=0.5,
        ),
    )
    voyage = optiprop.evaluate(
        KAUB,
        {"waterway.gauge": None, "objectives": {}, "operation.draught": 2.5}
        | {f"waterway.legs[{k}].follows_gauge": False for k in (0, 1)},
    )
    trips = 0.5 * 365.25 * 24 / (voyage.time_h + 48)
    assert (design.tonnes_per_year, design.fuel_kg_per_t) == approx(
        (trips * voyage.payload_t, voyage.fuel_kg / voyage.payload_t)
    )
    assert design.cost_eur_per_t == approx((voyage.cost_eur + 48 * 100.56) / voyage.payload_t)


@pytest.mark.parametrize("diameter", [1.2, 1.7, 2.2])
def test_the_distribution_is_within_half_a_per_cent_of_every_day(diameter, gauge):
    study = optiprop.load_study(KAUB, {"propeller.diameter": diameter, "waterway.gauge.file": gauge["file"]})
    exact = day_by_day(study)
    assert optiprop.evaluate(study)[list(exact)].to_dict() == approx(exact, rel=5e-3)


def test_only_legs_that_follow_the_gauge_change_depth(gauge):
    changes = {"waterway.gauge": gauge | {"reference_level": LEVELS.median() / 100 + 0.5}}
    legs = optiprop.evaluate(KAUB, changes | {"waterway.legs[0].follows_gauge": False}).legs
    assert list(legs.depth_m[:2]) == approx([5.5, 3.7])


def test_a_larger_propeller_sails_less_and_yearly_figures_do_not_jump():
    table = optiprop.sweep(
        KAUB, overrides={"variables": {"propeller.diameter": {"min": 1.2, "max": 2.2, "steps": 400}}}
    ).table
    assert (table.navigable_share.diff().dropna() <= 0).all()
    assert table.fuel_kg_per_t.iloc[-1] < table.fuel_kg_per_t.iloc[0]
    assert (
        table[["worst_year_navigable_share", "worst_year_tonnes", "worst_year_fuel_kg_per_t"]]
        .pct_change()
        .abs()
        .max()
        .max()
        < 0.025
    )


@pytest.mark.parametrize("changes", [{"propeller.diameter": 2.5}, {"waterway.gauge.flood_mark": "-20 cm"}])
def test_a_ship_that_never_sails_is_infeasible(changes, gauge):
    design = optiprop.evaluate(RHINE, {"waterway": {"gauge": gauge}} | changes)
    assert design.navigable_share == 0
    assert "navigable" in design.violations


def test_a_timetable_on_a_gauge():
    design = optiprop.evaluate(KAUB, {"operation.arrival_time": "55 h", "limits.timetable": "median-day"})
    assert (design.feasible, design.time_h) == (True, approx(55))
    assert design.fuel_kg_per_t < optiprop.evaluate(KAUB).fuel_kg_per_t


def test_the_allowance_is_kept_under_propellers_that_reach_below_the_keel():
    """A shaft at 0.6 m puts the tips of a 1.6 m propeller 0.2 m below the keel, so the ship loads that much less."""
    common = {"waterway.gauge.allowance": 0.5, "propeller.diameter": 1.6, "operation.draught": 3.4}
    above, below = (optiprop.evaluate(KAUB, common | {"propeller.shaft_height": height}) for height in (0.8, 0.6))
    assert above.draught_m == approx(above.depth_median_m - 0.5)
    assert below.draught_m == approx(above.draught_m - 0.2)
