"""Odd gauge records: narrow ones, ones with gaps, and parts of years. Days are counted by hand."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import RHINE, STUDIES

import optiprop
from benchmarks import made_up

KAUB = STUDIES / "kaub.yaml"
LEVELS = pd.Series(*made_up.daily_levels(8)[::-1])
# The ship needs 1.7/1.1 m of draught and 0.3 m more, which a reading of 72 cm gives.
FIXED = {"waterway.gauge.allowance": 0.3, "waterway.gauge.flood_mark": "off"}


@pytest.fixture
def on(tmp_path):
    def evaluate(levels, **changes):
        levels.rename("level").rename_axis("date").to_csv(tmp_path / "levels.csv")
        return optiprop.evaluate(KAUB, {"waterway.gauge.file": tmp_path / "levels.csv"} | changes)

    return evaluate


def test_only_levels_that_occur_count_for_limits_and_sizing(on):
    high = LEVELS[:730] % 20 + 400
    changes = {"propeller.series": "B", "engine": {}, "limits.depth_ratio": {"min": 1.15}}
    changes["waterway.gauge.crossing_speed"] = "auto"
    design = on(high, **changes)
    assert design.feasible
    assert design.limits.gauge_level_m.dropna().between(4, 4.19).all()
    assert design.area_ratio == approx(
        max(
            on(high * 0 + level, **changes, **{"waterway.gauge.reference_level": high.median() / 100}).area_ratio
            for level in (400, 419)
        ),
        rel=1e-3,
    )


def test_levels_in_a_gap_of_the_record_do_not_count_either(on):
    split = pd.Series(
        np.where(LEVELS[:730] < LEVELS[:730].quantile(0.2), 20, 400 + LEVELS[:730] % 20), LEVELS.index[:730]
    )
    design = on(split)
    assert design.limits.gauge_level_m.dropna().between(4, 4.19).all()
    assert design.navigable_share == approx((split > 20).mean())


def test_the_worst_year_of_a_record_of_weekdays(on):
    weekdays = LEVELS[LEVELS.index.day_of_week < 5]
    shares = (weekdays >= 72).groupby(weekdays.index.year).mean()
    assert on(weekdays, **FIXED).worst_year_navigable_share == approx(shares.min())
    assert shares.min() < 0.9


def test_parts_of_years_never_give_a_worst_year_better_than_the_mean(on):
    days = pd.date_range("2018-07-01", "2019-07-01")
    drought = pd.Series(np.where((days.year == 2018) & (days.month > 8), 40, 250), days)
    with pytest.warns(optiprop.OptipropWarning, match="no whole year"):
        design = on(drought, **FIXED)
    assert (design.worst_year, design.gauge["partial_years"]) == (2018, [2018, 2019])
    assert design.worst_year_navigable_share == design.navigable_share == approx(1 - 122 / 366)
    longer = on(pd.concat([drought, pd.Series(250, pd.date_range("2019-07-02", "2019-12-31"))]), **FIXED)
    assert longer.worst_year_tonnes == longer.tonnes_per_year
    assert longer.worst_year_cost_eur_per_t >= longer.cost_eur_per_t


def test_a_timetable_holds_on_every_day_sailed():
    strict, lax = (
        optiprop.evaluate(KAUB, {"operation.arrival_time": "40 h", "limits.timetable": days})
        for days in ("every-day", "median-day")
    )
    assert (strict.violations, lax.violations, lax.time_h) == (["arrival_time"], [], approx(40))
    assert strict.limits.set_index("name").value["arrival_time"] == approx(lax.longest_time_h)
    assert lax.longest_time_h > 41
    assert optiprop.evaluate(KAUB, {"operation.arrival_time": f"{1.01 * lax.longest_time_h} h"}).feasible


def test_draught_and_payload_are_those_at_which_the_power_was_computed():
    design = optiprop.evaluate(KAUB)
    out = design.legs.iloc[0]
    assert (design.draught_m, design.payload_t, design.displacement_t) == (
        out.draught_m,
        out.payload_t,
        out.displacement_t,
    )
    assert design.transport_tkm == approx(300 * design.payload_t)
    assert (design.full_draught_m, design.full_payload_t) == approx((3.5, 0.87 * 110 * 11.4 * 3.5 * 0.9991026 - 880))


def test_a_draught_that_varies_is_told_from_the_median_days():
    overrides = {"variables": {"operation.draught": ["2.0 m", "3.5 m"]}}
    table = optiprop.sweep(KAUB, overrides=overrides).table
    assert list(table.full_draught_m) == [2.0, 3.5]
    deepest = optiprop.evaluate(KAUB, {"operation.draught": "3.5 m"})
    assert table.draught_m[1] == approx(deepest.draught_m)
    assert deepest.draught_m < 3.5


DAYS = pd.date_range("2017-01-01", "2019-12-31")
DROUGHT = (DAYS >= "2018-09-01") & (DAYS < "2018-11-01")


@pytest.mark.parametrize(
    "kept",
    [DAYS >= "2018-01-01", (DAYS < "2018-02-01") | (DAYS >= "2018-04-01"),
     (DAYS.year != 2018) | (DAYS.day == 1) | DROUGHT,
     (DAYS.year != 2018) | DROUGHT],
    ids=["whole", "gap", "thin", "drought only"],
)  # fmt: skip
def test_a_year_with_gaps_has_lost_the_days_on_record(on, kept):
    levels = pd.Series(np.where(DROUGHT | ((DAYS.year == 2019) & (DAYS.day_of_year <= 46)), 20, 300), DAYS)
    design = on(levels[kept], **FIXED)
    assert (design.worst_year, design.worst_year_navigable_share) == (2018, approx(1 - 61 / 365))
    assert design.worst_year_tonnes == approx(on(levels, **FIXED).worst_year_tonnes)


def test_no_year_is_named_beside_the_mean(on):
    autumns = DAYS[DAYS.month.isin([9, 10])]
    design = on(pd.Series(np.where(autumns.month == 9, 20, 300), autumns), **FIXED)
    assert design.worst_year_navigable_share == design.navigable_share == approx(31 / 61)
    assert (design.worst_year, design.feasible) == (None, True)


@pytest.mark.parametrize(("share", "hours"), [(None, 4318), (0.99, 0.99 * 8766), (1, 8766)])
def test_a_stated_working_share_fills_that_share_of_the_year_also_when_stored(share, hours):
    """14 km/h for Panteia's 4,318 h, or for a share of 365.25 days."""
    study = optiprop.load_study(RHINE, {"operation.working_share": share})
    for source in (study, study.to_dict()):
        assert optiprop.evaluate(source).km_per_year == approx(14 * hours)
