"""The files that a command may leave in its folder."""

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from optiprop.storage.checkpoint import RESULTS_FORMAT
from optiprop.storage.finished import SUMMARY
from optiprop.storage.store import Store
from optiprop.storage.table_parts import FORMATS
from optiprop.study.question import PLOTS
from optiprop.study.study import Study
from optiprop.version import __version__

Folder = str | os.PathLike[str]
PLOT_FORMATS = ("png", "svg")
_TABLES = (
    *(f"{name}.{kind}" for name in ("front", "compare") for kind in ("csv", "xlsx")),
    *(f"sweep.{kind}" for kind in FORMATS),
)
_RESULT_FILES = (SUMMARY, "report.html", "skipper.html", "datasheet.html", "datasheet.xlsx", *_TABLES)
_PLOT_FILES = tuple(f"{name}.{kind}" for name in PLOTS for kind in PLOT_FORMATS)


def claimed(out: Folder, question: Mapping[str, Any], plots: Collection[str], resume: bool, overwrite: bool) -> Any:
    """A context that gives the folder's `Store`."""
    store = Store(Path(out), question, (*_RESULT_FILES, *_PLOT_FILES))
    return store.running((*_RESULT_FILES, *plots), resume, overwrite)


@contextmanager
def staging(
    out: Folder, command: str, studies: Sequence[Study], summary: dict[str, Any], overwrite: bool
) -> Iterator[Path]:
    """A folder to write in, whose files then appear in `out` together with the summary."""
    question = {"study": " ".join(study.fingerprint() for study in studies), "options": {"command": command}}
    with claimed(out, question, (), False, overwrite) as store:
        yield store.staging
        about = {"format": RESULTS_FORMAT, "version": __version__, "command": command}
        others = {"other_studies": [study.to_dict() for study in studies[1:]]} if studies[1:] else {}
        store.publish(about | summary | {"study": studies[0].to_dict()} | others)
