"""The form in which a study is stored, in summary.json or by `Study.to_dict`, and how it is read back.

A stored study spells out every default. Two defaults look like values that mean something else when a user writes
them, so in a stored study those two values go by other spellings.
"""

from typing import Any

from optiprop.reading.document import Document
from optiprop.reading.merging import is_stored_study
from optiprop.study.schema.inputs import Inputs

_WORKING_SHARE = ("operation", "working_share")


def stored_sections(inputs: Inputs) -> dict[str, Any]:
    sections = inputs.model_dump(mode="json", by_alias=True)
    if inputs.operation.states_whole_day:
        sections["operation"]["working_share"] = "100 %"
    for leg, stored in zip(inputs.waterway.legs or (), sections["waterway"]["legs"] or (), strict=True):
        if isinstance(leg.width, str):
            stored["width"] = "unlimited"
        elif leg.width is None:
            stored["width"] = "open" if inputs.waterway.width is None else None
    return sections


def restore_defaults(document: Document) -> None:
    """In a stored study, a working share of 1.0 and a leg's width of `open` were not stated."""
    if not is_stored_study(document):
        return
    if str(document.get(_WORKING_SHARE)) in ("1", "1.0"):
        document.put(_WORKING_SHARE, None)
    legs = document.get(("waterway", "legs"))
    for leg in legs if isinstance(legs, list) else ():
        if isinstance(leg, dict) and leg.get("width") == "open":
            leg["width"] = None
