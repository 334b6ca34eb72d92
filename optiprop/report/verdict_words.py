"""A verdict in words, for a comparison and for a search alike."""

from collections.abc import Mapping
from typing import Any

from optiprop.advice.verdict import FUEL_BILL, NET, Doubt, Verdict
from optiprop.advice.words import capitalised, input_words, listed
from optiprop.report.display import euros, whole_percent
from optiprop.study.schema.presentation import Advice

Design = Mapping[str, Any]


def heading_of(verdict: Verdict) -> str:
    if verdict.too_close:
        return "Too close to call"
    return "The best design, but its advantage is uncertain" if verdict.doubts else "The recommended design"


def no_sure_win_text(verdict: Verdict, best: Design, called: str = "It") -> str:
    reasons = []
    if Doubt.OTHER_TERMS in verdict.doubts:
        reasons.append(f"it differs from the first design in {listed(map(input_words, best['other_terms']))} too")
    if Doubt.BREAKS_LIMITS in verdict.doubts:
        reasons.append(f"it satisfies its constraints in only {whole_percent(best['feasible_share'])} of the samples")
    return f"{called} is not certain to be better, because {listed(reasons)}." if reasons else ""


def too_close_text(verdict: Verdict, designs: Mapping[str, Design], settings: Advice, own: str | None = None) -> str:
    """`designs` are by name, with the baseline first. The one named `own` is called this design."""

    def called(name: str) -> str:
        return "this design" if name == own else f"“{name}”" if name in designs else name

    best, *rivals = verdict.too_close
    sentences = [f"It is too close to call between {listed(map(called, verdict.too_close))}."]
    if Doubt.SMALL_GAIN in verdict.doubts:
        gain = min(abs(designs[best][NET] - designs[name][NET]) for name in rivals if name in designs)
        bill = euros(next(iter(designs.values()))[FUEL_BILL])
        sentences.append(
            f"The best two differ by a net {euros(gain)} a year, "
            f"which is under {100 * settings.least_gain:.3g} % of the fuel bill of {bill}."
        )
    if Doubt.FEW_WINS in verdict.doubts:
        wins = whole_percent(designs[best]["win_share"])
        sentences.append(f"{capitalised(called(best))} saves most in only {wins} of the samples.")
    if Doubt.TURNS_WITH_METHOD in verdict.doubts:
        sentences.append(
            f"{capitalised(called(best))} is not the best under another method for wake and thrust deduction."
        )
    return " ".join(sentences)
