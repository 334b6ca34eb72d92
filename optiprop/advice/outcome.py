"""The outcome of a sweep or a search, as the Python API returns it."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from optiprop.advice.fleet import describe_as_written
from optiprop.advice.highlights import cautions_of_row, highlights, with_binding
from optiprop.advice.lead import lead_of, lead_row
from optiprop.advice.uncertainty import LOSES_LEAST, spread_of
from optiprop.advice.verdict import Verdict
from optiprop.errors import Code, NoFeasibleDesignError
from optiprop.monitoring import Progress
from optiprop.notices import note
from optiprop.search.designs import table_of
from optiprop.search.findings import Findings
from optiprop.storage.checkpoint import RESULTS_FORMAT
from optiprop.study.study import Study, Uncertainty
from optiprop.version import __version__

if TYPE_CHECKING:
    import pandas as pd


@dataclass(eq=False)
class Outcome:
    """What `optiprop.sweep` and `optiprop.optimise` return.

    Attributes
    ----------
    front : DataFrame
        The Pareto front: the feasible designs that no other feasible design beats. It is empty without objectives.
    summary : dict
        The content of summary.json.
    """

    front: "pd.DataFrame" = field(repr=False)
    summary: dict[str, Any] = field(repr=False)
    _findings: Findings = field(repr=False)
    _table_file: Path | None = field(default=None, repr=False)
    _verdict: Verdict = field(default=Verdict(None), repr=False)

    def __repr__(self) -> str:
        return (
            f"<Outcome of {self.study.name!r}: {len(self.front):,} of {self.summary['designs']:,} designs on the front>"
        )

    @property
    def study(self) -> Study:
        """The study that was run."""
        return self._findings.study

    @cached_property
    def table(self) -> "pd.DataFrame | None":
        """Every design of a sweep, read from its file when first asked for; None if only the front was kept."""
        import pandas as pd

        if self._table_file is None:
            return self._findings.table
        if self._table_file.suffix == ".csv":
            # Arrow's reader gives back every float exactly.
            return pd.read_csv(self._table_file, engine="pyarrow").fillna({"violations": "", "warnings": ""})
        return pd.read_parquet(self._table_file)

    @property
    def recommended(self) -> "pd.Series | None":
        """The best compromise on the Pareto front, as its row of `front`. The report recommends `lead` instead."""
        return self.front.iloc[self.summary["highlights"][0]["row"]] if len(self.front) else None

    @property
    def lead(self) -> "pd.Series | None":
        """The design that the terminal and the report recommend: its row of `front`.

        Among the designs that are no worse than the baseline design in any objective, it has the lowest value of the
        first objective that is minimised. If there is no such design, it is the best compromise.
        """
        return self.front.iloc[self.summary["lead"]["row"]] if len(self.front) else None


def verdict_on(outcome: Outcome) -> Verdict:
    return outcome._verdict


def findings_of(outcome: Outcome) -> Findings:
    return outcome._findings


def conclude(
    findings: Findings, uncertainty: Uncertainty | None, table_file: Path | None, threads: int, progress: Progress
) -> Outcome:
    """Tabulate the front, and work out what to say about it."""
    study, has_front = findings.study, bool(findings.objectives.size)
    front = table_of(study, findings.numbers if has_front else findings.nearest[:, None], threads)
    front = front if has_front else front.iloc[:0]
    summary: dict[str, Any] = {
        "format": RESULTS_FORMAT,
        "version": __version__,
        "command": findings.command,
        "designs": findings.designs,
        "feasible_designs": findings.feasible,
        "front_designs": len(front),
        "seconds": findings.seconds,
        "seed": study.search.seed,
        **findings.details,
    }
    more, written, verdict = {}, describe_as_written(study), Verdict(None)
    if uncertainty is not None and any(own.name == "costs.investment" for own in uncertainty.inputs):
        note(Code.SET_ASIDE, study.source, "costs.investment is varied only by `compare`", "costs.investment")
    if uncertainty is not None and has_front:
        spread = spread_of(findings, front, lead_row(findings, written)[0], uncertainty, threads, progress)
        front, summary["uncertainty"], more = (
            front.assign(**spread.columns),
            spread.summary,
            {LOSES_LEAST: spread.steadiest_row},
        )
    picked = highlights(findings, written, more)
    summary["highlights"] = [
        design
        | {
            name: front[name].iloc[design["row"]].item()
            for name in front.columns[front.columns.get_loc("warnings") + 1 :]
            if name not in design
        }
        for design in picked
    ]
    summary["cautions"] = []
    if has_front:
        knee = {name: value for name, value in picked[0].items() if name != "role"}
        summary["cautions"] = cautions_of_row(findings, knee["row"], knee)
        lead, verdict = lead_of(findings, written, knee | {"cautions": summary["cautions"]}, uncertainty, threads)
        summary |= {"lead": lead, "verdict": verdict.to_dict()}
        if lead["row"] == knee["row"]:
            summary["cautions"] = list(lead["cautions"])
    if not findings.feasible or (study.objectives and not has_front):
        summary["nearest"] = with_binding(study, np.asarray(findings.nearest))
    return Outcome(front, summary | {"as_written": written, "study": study.to_dict()}, findings, table_file, verdict)


def require_feasible(outcome: Outcome) -> None:
    if (nearest := outcome.summary.get("nearest")) is None:
        return
    blank = [objective.result for objective in outcome.study.objectives if nearest.get(objective.result) is None]
    cause = (
        f"violates {', '.join(nearest['violations'])}" if nearest["violations"] else f"has no finite {', '.join(blank)}"
    )
    raise NoFeasibleDesignError(
        f"No feasible design among {outcome.summary['designs']:,}. The nearest design {cause}.", outcome
    )
