"""What a result is said to need is what it needs, and every limit has its words."""

import pytest
from study.test_every_input import BASES
from support import RHINE, problems

import optiprop
from optiprop.compiled.stages import computable
from optiprop.powering.limits import LIMITS
from optiprop.powering.result import Origin
from optiprop.powering.results import RESULTS
from optiprop.report.plain_words import limit_words


@pytest.mark.parametrize("base", BASES)
def test_a_study_that_meets_a_results_needs_has_that_result(base):
    study = optiprop.load_study(base)
    design, model = optiprop.evaluate(study), study.model()
    met = {name for name, result in RESULTS.items() if all(map(model.has, result.needs))}
    assert met - set(design.index) == {"howe_resistance_n"}  # which needs that method


@pytest.mark.parametrize("base", BASES)
def test_no_result_asks_for_more_than_its_formulas_need(base):
    model = optiprop.load_study(base).model()
    plant = ("density", "viscosity", "vapour_pressure", "pitch_ratio", "area_ratio")
    at_hand = computable(model.chain, (*model.stated, *plant))
    refused = {name for name, own in RESULTS.items() if own.origin is Origin.CHAIN and own.output in at_hand}
    # Without a route or a stated speed, these two would only repeat a default.
    assert refused - set(model.results) <= {"ground_speed_m_s", "operation_speed_m_s"}


@pytest.mark.parametrize(
    ("result", "lacking"),
    [
        ("mean_payload_t", "`waterway.gauge`"),
        ("fuel_kg_per_tkm", "a route under `waterway.legs`"),
        ("engine_torque", "`engine.power` and `engine.rpm`"),
        ("howe_resistance_n", "another method than those under `models`"),
    ],
)
def test_the_message_names_only_what_the_study_lacks(result, lacking):
    assert problems(RHINE, objectives={"maximise": [result]}).endswith(f"asks for {result}, which needs {lacking}")


@pytest.mark.parametrize("name", LIMITS)
def test_a_limit_has_words_for_the_report_and_a_meaning_for_the_manual(name):
    assert limit_words(name) != name
    assert "_" not in limit_words(name)
    assert LIMITS[name].meaning
