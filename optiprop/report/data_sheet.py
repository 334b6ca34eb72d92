"""The data sheet for a propeller maker and an engine maker: two printed pages, and a workbook of the same numbers."""

import base64
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from optiprop.advice.data_sheet import PerformanceTable, performance_table
from optiprop.files import write_text
from optiprop.report.display import shown
from optiprop.report.figures import plant_figures, static
from optiprop.report.figures.design_figures import Subject
from optiprop.report.figures.figure import Figure
from optiprop.report.plain_words import broken_words, plain, warnings_that_matter
from optiprop.report.tables import data_sheet_tables as tables
from optiprop.report.tables.design_tables import design_point_text
from optiprop.report.tables.input_tables import report_head
from optiprop.report.templates import asset, fill
from optiprop.report.workbook import Sheet, study_sheets, write_sheets
from optiprop.study.study import Study
from optiprop.version import __version__

# Of each figure on the page [inch].
_SIZES = {"open_water": (3.7, 3.0), "pull": (3.7, 3.0), "engine": (7.4, 3.4)}


def _remarks(design: Mapping[str, Any]) -> list[str]:
    remarks = [] if design["feasible"] else [f"The design is not feasible: it violates {broken_words(design)}."]
    return [*remarks, *map(plain, (*design["cautions"], *warnings_that_matter(design)))]


def _figure_rows(figure: Figure) -> Iterator[tuple[Any, ...]]:
    (panel,) = figure.panels
    yield "Curve", panel.x_label, panel.y_label
    for series in panel.series:
        yield from ((series.name, float(x), float(y)) for x, y in zip(series.x, series.y, strict=True))


def _performance_rows(subject: Subject, table: PerformanceTable) -> Iterator[tuple[Any, ...]]:
    names = tables.performance_columns(subject, table)
    yield "Draught [m]", "Depth [m]", *(shown(name).heading for name in names), "At full throttle, set by"
    for own in (own for group in table.groups for own in group):
        depth = own.condition.depth if own.condition.depth < math.inf else "deep"
        for k, row in enumerate(tables.performance_rows(own, names)):
            cause = own.full_throttle["speed_limited_by"] if own.full_throttle and k == len(table.values) else None
            if math.isfinite(row[0]):
                yield own.condition.draught, depth, *row, cause


@np.errstate(all="ignore")
def write_data_sheet(study: Study, subject: Subject, folder: Path) -> None:
    """Writes datasheet.html and datasheet.xlsx."""
    figures = {name: own for name in _SIZES if (own := getattr(plant_figures, name)(subject))}
    groups, table = tables.particulars(study, subject), performance_table(subject.curves)
    point, remarks = design_point_text(subject.design), _remarks(subject.design)
    pictures = {name: static.plain_svg(figure, _SIZES[name]) for name, figure in figures.items()}
    page = fill(
        "datasheet.html",
        name=study.name,
        about=report_head(study),
        point=point,
        particulars=[tables.as_text(title, rows) for title, rows in groups.items()],
        figures=figures,
        pictures={name: base64.b64encode(svg).decode() for name, svg in pictures.items()},
        performance=[tables.performance_text(subject, table, group) for group in table.groups],
        remarks=remarks,
        style=asset("print.css"),
        version=__version__,
    )
    write_text(folder / "datasheet.html", page)
    listed = [(title, *row) for title, rows in groups.items() for row in rows]
    about = [
        ("Study", study.name),
        *report_head(study),
        ("Design point", point),
        *(("Caution", remark) for remark in remarks),
    ]
    sheets = [
        Sheet("design point", [("Group", "Quantity", "Value", "Unit"), *listed, (), *about], 30),
        *(Sheet(figure.title.lower(), _figure_rows(figure), 36) for figure in figures.values()),
        Sheet("speed, power and fuel", _performance_rows(subject, table), 24),
    ]
    write_sheets([*sheets, *study_sheets(study)], folder / "datasheet.xlsx")
