"""The answer of a sweep or a search."""

from optiprop.advice.lead import LEAD
from optiprop.advice.outcome import Outcome, verdict_on
from optiprop.advice.verdict import NET
from optiprop.advice.words import listed
from optiprop.report.answer import (
    Answer,
    Design,
    closing_lines,
    gain_text,
    limits_text,
    low_water_cards,
    new_size_words,
    plant_words,
    power_words,
    saving_cards,
    win_cards,
)
from optiprop.report.display import in_words, percent, shown
from optiprop.report.figures.catalogue import subject_of
from optiprop.report.plain_words import broken_words
from optiprop.report.tables.outcome_tables import changes_text, key_columns
from optiprop.report.verdict_words import heading_of, no_sure_win_text, too_close_text
from optiprop.study.schema.presentation import Report
from optiprop.study.study import Study


def _question(outcome: Outcome) -> str:
    study, lead = outcome.study, outcome.summary["lead"]
    first, *others = (in_words(objective.result) for objective in study.objectives)
    if not others:
        return f"For the {'greatest' if study.objectives[0].maximise else 'least'} {first}"
    if lead["gives_up_nothing"]:
        return f"For the least {first}, with no worse {listed(others)} than the baseline design"
    return f"For the best compromise between {listed([first, *others])} in the ranges given"


def _card_value(name: str, design: Design, study: Study) -> str:
    if name == "engine_power_kw" and design.get("installed_power_kw"):
        return power_words(round(design["installed_power_kw"] / design[name]), design[name])
    return shown(name, study).with_unit(design.get(name))


def _doubts(outcome: Outcome) -> list[str]:
    study, verdict, lead = outcome.study, verdict_on(outcome), outcome.summary["lead"]
    designs = {
        study.report.baseline: outcome.summary["as_written"] | {NET: 0.0},
        LEAD: lead | {NET: lead["saving_eur_per_year"] or 0.0},
    }
    too_close = too_close_text(verdict, designs, study.advice, LEAD) if verdict.too_close else ""
    return [text for text in (too_close, no_sure_win_text(verdict, lead)) if text]


def answer_of(outcome: Outcome) -> Answer | None:
    study, summary = outcome.study, outcome.summary
    design, written = summary.get("nearest") or summary.get("lead"), summary["as_written"]
    if design is None:
        return None
    changes = design.get("change_from_written", {})
    cards = [
        (
            shown(name, study).label,
            _card_value(name, design, study),
            f"{percent(changes[name], signed=True)} against "
            f"{study.report.baseline.replace('As written', 'the baseline')}"
            if changes.get(name) is not None
            else "",
        )
        for name in key_columns(study)
        if "navigable" not in name or "nearest" in summary
    ]
    if "nearest" in summary:
        return Answer("No design is feasible. This one comes nearest", f"But {limits_text(study, design)}", [], cards)
    baseline = "the baseline design" if study.report.baseline == Report().baseline else f"“{study.report.baseline}”"
    lines = [(f"Against {baseline}", f"{changes_text(design) or 'no comparison'}.")]
    lines.append(("In fuel and money", gain_text(study, design)))
    if not written["feasible"]:
        lines.insert(0, ("Note", f"{baseline} violates {broken_words(written)}."))
    chosen = subject_of(outcome, design)[0]
    advice = f"{_question(outcome)}: {new_size_words(chosen, design, study, written)}{plant_words(chosen, design)}."
    heading = heading_of(verdict_on(outcome))
    if verdict_on(outcome).choice == study.report.baseline:
        heading = f"Keep {baseline}"
        advice = f"Nothing in these ranges beats {baseline}. The best design found is described here. {advice}"
    return Answer(
        heading,
        " ".join([advice, *_doubts(outcome)]),
        lines + closing_lines(chosen, design),
        saving_cards(design) + low_water_cards(design, written) + cards + win_cards(design),
    )
