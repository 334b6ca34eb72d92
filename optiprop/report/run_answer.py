"""The answer of a sweep or a search."""

from optiprop.advice.outcome import Outcome
from optiprop.report.answer import (
    Answer,
    closing_lines,
    gain_text,
    limits_text,
    low_water_cards,
    new_size_words,
    plant_words,
    saving_cards,
)
from optiprop.report.display import in_words, percent, shown
from optiprop.report.figures.catalogue import subject_of
from optiprop.report.plain_words import broken_words, listed
from optiprop.report.tables.outcome_tables import changes_text, key_columns


def _question(outcome: Outcome) -> str:
    study, lead = outcome.study, outcome.summary["lead"]
    first, *others = (in_words(objective.result) for objective in study.objectives)
    if not others:
        return f"For the {'greatest' if study.objectives[0].maximise else 'least'} {first}"
    if lead["gives_up_nothing"]:
        return f"For the least {first}, with no worse {listed(others)} than as written"
    return f"For a balance of {listed([first, *others])} over the ranges given"


def answer_of(outcome: Outcome) -> Answer | None:
    study, summary = outcome.study, outcome.summary
    design, written = summary.get("nearest") or summary.get("lead"), summary["as_written"]
    if design is None:
        return None
    changes = design.get("change_from_written", {})
    cards = [
        (
            shown(name, study).label,
            shown(name, study).with_unit(design.get(name)),
            f"{percent(changes[name], signed=True)} on as written" if changes.get(name) is not None else "",
        )
        for name in key_columns(study)
        if "navigable" not in name or "nearest" in summary
    ]
    if "nearest" in summary:
        return Answer("No design is feasible. This one comes nearest", f"But {limits_text(study, design)}", [], cards)
    lines = [("Against the design as written", f"{changes_text(design) or 'no comparison'}.")]
    lines.append(("In fuel and money", gain_text(study, design)))
    if not written["feasible"]:
        lines.append(("The design as written", f"it fails on {broken_words(written)}."))
    chosen = subject_of(outcome, design)[0]
    advice = f"{_question(outcome)}: {new_size_words(chosen, design, study, written)}{plant_words(chosen, design)}."
    return Answer(
        "The recommended design",
        advice,
        lines + closing_lines(study, design),
        saving_cards(design) + low_water_cards(design, written) + cards,
    )
