"""Legs that are pasted from a spreadsheet, with their headings. They are read as a file of legs is."""

from pathlib import Path

from optiprop.errors import Code, InputError
from optiprop.notices import recording
from optiprop.reading.in_memory import as_text
from optiprop.web.draft import Draft, opened
from optiprop.web.form import LEGS, leg_rows
from optiprop.web.views import View, notice_views


def pasted_legs(draft: Draft, folder: Path, text: str) -> View:
    with opened(draft, folder) as own, recording() as notices:
        document = own.composed()
        document.put(LEGS, as_text(text.encode()))
        rows = leg_rows(document)
        document.raise_problems()
    if rows is None:
        raise InputError.at(Code.BAD_TABLE, None, "these legs are too many to edit here; upload them as a file")
    return {"legs": rows, "notices": notice_views(notices, folder, draft.name)}
