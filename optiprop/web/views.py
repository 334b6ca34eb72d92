"""The report's answers, tables and figures as plain values for the page, which only lays them out."""

import re
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from optiprop.errors import Notice, OptipropError
from optiprop.report.answer import Answer
from optiprop.report.display import Table
from optiprop.report.figures.figure import Figure
from optiprop.report.figures.interactive import plot_of

View = dict[str, Any]
# The readers advise in the words of a study file.
_BESIDE_A_FILE = re.compile(r"`(\w+): \{?(.*?)\}?` beside `file:`")


def figure_view(figure: Figure) -> View:
    panels = [{"title": panel.title, **plot_of(panel)} for panel in figure.panels]
    return {"title": figure.title, "caption": figure.caption, "panels": panels}


def table_views(tables: Iterable[Table]) -> list[View]:
    return [asdict(table) for table in tables if table.rows]


def answer_view(answer: Answer) -> View:
    lines = [(label, str(text)) for label, text in answer.lines]
    return {"heading": answer.heading, "advice": answer.advice, "lines": lines, "cards": answer.cards}


def notice_views(notices: Iterable[Notice], folder: Path, study_name: str = "") -> list[View]:
    """Files go by their names within the folder. A line of the study itself is left out: the field is its place."""

    def view(notice: Notice) -> View:
        is_in_study = (notice.place or "").removeprefix(str(folder / study_name))[:1] in ("", ":")
        text = notice.text if is_in_study else str(notice)
        text = _BESIDE_A_FILE.sub(r"`\2` in the field “\1”", text)
        return {"key": notice.key, "code": notice.code, "text": text.replace(str(folder / "x")[:-1], "")}

    return list(map(view, dict.fromkeys(notices)))


def problem_views(error: OptipropError, folder: Path, study_name: str = "") -> list[View]:
    problems = getattr(error, "problems", None) or [Notice("", None, str(error))]
    return notice_views(problems, folder, study_name)
