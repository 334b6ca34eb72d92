"""Every figure by name."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from optiprop.advice.built_design import BuiltDesign
from optiprop.advice.outcome import Outcome, findings_of
from optiprop.report.figures import design_figures, front_figures, plant_figures
from optiprop.report.figures.design_figures import Subject
from optiprop.report.figures.figure import Figure
from optiprop.study.study import Study

OF_AN_OUTCOME: dict[str, Callable[[Outcome], Figure | None]] = {
    "front": front_figures.front,
    "choices": front_figures.choices,
    "design_space": front_figures.design_space,
    "uncertainty": front_figures.uncertainty,
}
OF_A_DESIGN: dict[str, Callable[[Subject], Figure | None]] = {
    "route": design_figures.route,
    "gauge": design_figures.gauge,
    "power": design_figures.power,
    "interaction": design_figures.interaction,
    "open_water": plant_figures.open_water,
    "engine": plant_figures.engine,
    "pull": plant_figures.pull,
}


def subject_of(outcome: Outcome, design: dict[str, Any] | None = None) -> tuple[Study, dict[str, Any]]:
    """A design of the front with its study, by default the knee; without a front, the one as written."""
    if outcome.front.empty:
        return outcome.study, outcome.summary["as_written"]
    design = design or outcome.summary["highlights"][0]
    return outcome.study.at_design(findings_of(outcome).numbers[:, design["row"]]), design


def built(study: Study, design: dict[str, Any]) -> Subject | None:
    """None for a design that could not be computed."""
    if any(point["delivered_power_kw"] is None for point in (*design.get("legs", [design]), design["design_point"])):
        return None
    methods = study.values_of("models.interaction")
    shows_poles = "michalski-published" in methods or ("michalski" in methods and "interaction" in study.plots)
    return Subject(BuiltDesign.of(study, design), design, shows_poles)


@np.errstate(all="ignore")
def figures_of_design(study: Study, design: dict[str, Any], names: Iterable[str]) -> dict[str, Figure]:
    """Those of the named figures that apply; none for a design that could not be computed."""
    if (subject := built(study, design)) is None:
        return {}
    return {name: figure for name in names if name in OF_A_DESIGN and (figure := OF_A_DESIGN[name](subject))}


def figures_of(outcome: Outcome, names: Iterable[str], design: dict[str, Any] | None = None) -> dict[str, Figure]:
    found = {name: figure for name in names if name in OF_AN_OUTCOME and (figure := OF_AN_OUTCOME[name](outcome))}
    return found | figures_of_design(*subject_of(outcome, design), names)
