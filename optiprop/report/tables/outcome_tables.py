"""What is said about a sweep or a search, in the terminal and in the report alike."""

from collections.abc import Mapping
from typing import Any

from optiprop.advice.highlights import NO_WORSE, RECOMMENDED
from optiprop.advice.outcome import Outcome
from optiprop.advice.uncertainty import LOSES_LEAST
from optiprop.advice.words import capitalised, input_words
from optiprop.report.answer import limits_text
from optiprop.report.display import Table, in_words, percent, shown, whole_percent
from optiprop.study.study import Study

Design = Mapping[str, Any]
_ROLE_LABELS = {NO_WORSE: "No worse than the baseline", LOSES_LEAST: "Least loss under uncertainty"}


def key_columns(study: Study) -> list[str]:
    """The variables, what is left to `auto`, and the objectives."""
    case = study.case()
    chosen = [name for name in ("pitch_ratio", "area_ratio") if not case.states(name)]
    chosen += ["gear_ratio"] * (not case.states("gear_ratio") and case.states("rated_revolutions"))
    chosen += [
        name for name, field in (("beam_m", "beam"), ("block_coefficient", "design_block")) if not case.states(field)
    ]
    objectives = [objective.result for objective in study.objectives]
    return [
        name for name in dict.fromkeys((*(v.column for v in study.variables), *chosen)) if name not in objectives
    ] + objectives


def roles(outcome: Outcome) -> list[tuple[str, Design]]:
    """The designs that are pointed out, by what they are called; the one that the report leads with is the first."""
    lead = outcome.summary["lead"]
    named = [("Recommended", lead)]
    for design in outcome.summary["highlights"]:
        extreme, _, result = design["role"].partition(" ")
        if design["role"] == RECOMMENDED:
            named += [("Best compromise", design)] * (design["row"] != lead["row"])
        elif design["role"] != NO_WORSE or not (design["row"] == lead["row"] or lead["gives_up_nothing"]):
            is_extreme = extreme in ("least", "most")
            named.append(
                (f"{extreme.capitalize()} {in_words(result)}" if is_extreme else _ROLE_LABELS[design["role"]], design)
            )
    return named


def counts_text(outcome: Outcome) -> str:
    summary = outcome.summary
    front = f", {summary['front_designs']:,} on the Pareto front" if outcome.study.objectives else ""
    return (
        f"{summary['designs']:,} designs in {summary['seconds']:.1f} s: "
        f"{summary['feasible_designs']:,} feasible{front}."
    )


def written_values(outcome: Outcome) -> dict[str, Any]:
    """The design as written, with its value of each variable."""
    study = outcome.study
    own = {}
    for variable in study.variables:
        value = study.value_at(variable.path)
        own[variable.column] = (
            value * variable.column_scale
            if isinstance(value, float) and not variable.is_choice
            else variable.entry.write(value)
        )
    return own | dict(outcome.summary["as_written"])


def highlights_table(outcome: Outcome) -> Table:
    study, columns = outcome.study, key_columns(outcome.study)
    designs = roles(outcome)
    written = written_values(outcome)
    designs.append((study.report.baseline + " (infeasible)" * (not written["feasible"]), written))
    rows = [(role, *(shown(name, study).text(design.get(name)) for name in columns)) for role, design in designs]
    return Table("The trade-off", ("", *(shown(name, study).heading for name in columns)), rows)


def binding_table(outcome: Outcome) -> Table:
    return Table(
        "What limits each design",
        (),
        [(role, limits_text(outcome.study, design).removesuffix(".")) for role, design in roles(outcome)],
        first_number=2,
    )


def changes_text(design: Design) -> str:
    return ", ".join(
        f"{in_words(name)} {percent(change, signed=True)}"
        for name, change in design["change_from_written"].items()
        if change is not None
    )


def uncertainty_sentences(outcome: Outcome) -> list[str]:
    doubt, designs = outcome.summary["uncertainty"], outcome.summary["highlights"]
    sentences = [
        f"The Pareto front was evaluated again under {doubt['samples']} sets of methods and assumptions. "
        f"Each 5 to 95 % band is {doubt['meaning']}."
    ]
    if (cause := doubt["matters_most"]) is not None:
        effect = doubt["matters_most_for"]
        share = percent(doubt["influence"][effect][cause])
        sentences.append(
            f"{capitalised(input_words(cause))} matters most: "
            f"it explains {share} of the variance in the recommended design's "
            f"{'feasibility' if effect == 'feasible' else in_words(effect)}."
        )
    steadiest = next(design for design in designs if design["role"] == LOSES_LEAST)
    values = ", ".join(
        f"{in_words(v.column, outcome.study)} {shown(v.column, outcome.study).with_unit(steadiest[v.column])}"
        for v in outcome.study.variables
    )
    sentences.append(
        "The design with the least loss under uncertainty is "
        f"{'the recommended one' if steadiest['row'] == outcome.summary['lead']['row'] else 'another one'}: {values}."
    )
    return sentences


def bands_table(outcome: Outcome) -> Table:
    names = [objective.result for objective in outcome.study.objectives]

    def band(design: Design, name: str) -> str:
        low, high = (shown(name).text(design[f"{name}_{end}"]) for end in ("p05", "p95"))
        return low if low == high else f"{low} to {high}"

    rows = [
        (role, *(band(row, name) for name in names), whole_percent(row["feasible_share"]))
        for role, row in ((role, outcome.front.iloc[design["row"]]) for role, design in roles(outcome))
    ]
    return Table("Uncertainty bands, 5 to 95 %", ("", *(shown(name).heading for name in names), "Stays feasible"), rows)


def assumptions_table(outcome: Outcome) -> Table:
    doubt = outcome.summary["uncertainty"]
    influence = doubt["influence"].get(doubt["matters_most_for"], {})
    rows = [
        (capitalised(input_words(name)), range_text(doubt["assumptions"][name]), percent(influence.get(name)))
        for name in influence or doubt["assumptions"]
    ]
    return Table("What was varied", ("Assumption", "Range", "Share of variance"), rows, first_number=2)


def range_text(given: Mapping[str, Any]) -> str:
    if "spread" in given:
        return f"± {percent(given['spread'])}"
    if "values" in given:
        return ", ".join(map(str, given["values"][:40])) + ", ..." * (len(given["values"]) > 40)
    return f"{given['min']} to {given['max']}" + (f" in {given['steps']} steps" if "steps" in given else "")
