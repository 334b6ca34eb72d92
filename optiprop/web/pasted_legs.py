"""Legs that are pasted from a spreadsheet, with their headings. They are read as a file of legs is."""

from pathlib import Path

from optiprop.errors import Code, InputError, Notice
from optiprop.notices import recording
from optiprop.reading.in_memory import InMemory, as_text
from optiprop.web.draft import Draft, opened
from optiprop.web.fields import LEGS
from optiprop.web.form import leg_rows
from optiprop.web.views import View, notice_views

_REMEDY = "Name the columns name, length, depth and current, with their units, or paste the cells without headings"


def _of_the_paste(notice: Notice) -> Notice:
    """A paste has no file, and so no settings beside it."""
    clauses = [own for own in notice.text.split("; ") if "beside `file:`" not in own]
    line = (notice.place or "").rpartition(":")[2]
    place = f"Line {line} of the pasted table" if line.isdecimal() else ""
    text = "; ".join(clauses).replace(str(InMemory("")), "The pasted table")
    return Notice(notice.code, None, f"{place}: {text}" if place else text)


def pasted_legs(draft: Draft, folder: Path, text: str) -> View:
    with opened(draft, folder) as own, recording() as notices:
        document = own.composed()
        document.put(LEGS, as_text(text.encode()))
        rows = leg_rows(document)
    if document.problems:
        raise InputError(*map(_of_the_paste, document.problems[:10]), _REMEDY)
    if rows is None:
        raise InputError.at(Code.BAD_TABLE, None, "these legs are too many to edit here; upload them as a file")
    return {"legs": rows, "notices": notice_views(map(_of_the_paste, notices), folder)}
