"""The numbers of release 0.1.0, with every method named. They catch drift, and prove nothing right."""

import pytest
from released import ships
from released.record import RESTORING, differences, recorded

import optiprop
from optiprop import models

NUMBERS = recorded("numbers.json")


@pytest.mark.parametrize("ship", [*ships.POINTS, *ships.OTHERS])
def test_a_ship_keeps_its_numbers(ship, stored):
    for name, study, named, _ in ships.cases():
        if name == ship or name.startswith(f"{ship}, "):
            ballast = {"operation.return_in_ballast": study["operation"].get("return_in_ballast", False)}
            design = optiprop.evaluate(study, RESTORING | named | ballast).to_dict()
            design["columns"] = {key: list(design[key]) for key in ("limits", "legs") if key in design}
            before = dict(NUMBERS[name])
            if "gauge" in before:  # that release showed these at the stated draught, beside the median day's power
                before |= {"full_draught_m": before.pop("draught_m"), "full_payload_t": before.pop("payload_t")}
                del before["displacement_t"], before["wetted_surface_m2"]
            if name == "timetable":
                # Today's plan burns a trace less than that release's, whose speeds were good to 0.1 % only.
                assert before["fuel_kg"] * (1 - 1e-6) < design["fuel_kg"] < before["fuel_kg"]
            assert list(differences(before, design, name, 1e-3 if name == "timetable" else 1e-5)) == []


@pytest.mark.parametrize(("name", "before"), recorded("models.json").items())
def test_a_model_keeps_its_numbers_and_the_fields_that_callers_unpack(name, before):
    now = getattr(models, name)(*ships.model_calls()[name])
    if isinstance(before, dict):
        assert now._fields == tuple(before)
        now = now._asdict()
    assert list(differences(before, now)) == []
