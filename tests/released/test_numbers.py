"""The numbers of each release. They catch drift, and prove nothing right."""

import pytest
from released import ships
from released.record import RELEASES, differences, entries, recorded, restoring, with_former_speed

import optiprop
from optiprop import models

SHIPS = {(release, name.split(", ")[0]) for release in RELEASES for name, *_ in ships.cases_of(release)}


@pytest.mark.parametrize(("release", "ship"), sorted(SHIPS))
def test_a_ship_keeps_its_numbers(release, ship, stored):
    numbers = recorded(release, "numbers.json")
    for name, study, named, _ in ships.cases_of(release):
        if name.split(", ")[0] != ship:
            continue
        before, overrides, tolerance = numbers[name], restoring(release, study) | named, 1e-5
        if release == "0.1.0":
            overrides["operation.return_in_ballast"] = study["operation"].get("return_in_ballast", False)
            tolerance = 1e-3 if name == "timetable" else tolerance  # that release's planned speeds were good to 0.1 %
            if "gauge" in before:  # it showed these at the stated draught, beside the median day's power
                before |= {"full_draught_m": before.pop("draught_m"), "full_payload_t": before.pop("payload_t")}
                del before["displacement_t"], before["wetted_surface_m2"]
        design = optiprop.evaluate(study, overrides).to_dict()
        design["columns"] = {key: list(design[key]) for key in ("limits", "legs") if key in design}
        assert list(differences(before, with_former_speed(design), name, tolerance)) == []


@pytest.mark.parametrize(("release", "name", "before"), entries("models.json"))
def test_a_model_keeps_its_numbers_and_the_fields_that_callers_unpack(release, name, before):
    now = getattr(models, name)(*ships.model_calls()[name])
    if isinstance(before, dict):
        assert now._fields == tuple(before)
        now = now._asdict()
    assert list(differences(before, now)) == []
