"""Keeps the meaning of studies that an earlier release wrote."""

import re
from collections.abc import Sequence

from optiprop.errors import Code
from optiprop.notices import note
from optiprop.reading.document import Document, split_path
from optiprop.reading.merging import trust_own_points
from optiprop.study.composing.stored_form import restore_defaults

# What release 0.1 put on the first line of a calibrated study.
_CALIBRATED_BY_0_1 = re.compile(r"# Calibrated from .* on \d+ measured points\.\s*")
_CALIBRATED = ("models", "calibrated")
_METHODS_OF_0_1 = {
    "models.interaction": "michalski",
    "models.prismatic_limit": "off",
    "models.hull_limits": "false",
    "models.consumption": "load",
    "models.ventilation": "false",
    "models.shaft_drag": "false",
    "hull.tunnel_loss": "0",
    "engine.match": "voyage",
    "engine.idle_rpm": "0",
    "convoy": "off",
}


def migrate(document: Document, fragments: Sequence[Document] = ()) -> None:
    """Fitted factors hold only with the methods that they were fitted with, so name those where the study does not.

    `fragments` are the files that the document includes.
    """
    trust_own_points(document)
    restore_defaults(document)
    if document.first_line.startswith("# Calibrated from ") and document.get(_CALIBRATED) is None:
        document.put(_CALIBRATED, True, document.place(()))
    if not _CALIBRATED_BY_0_1.fullmatch(document.first_line):
        return
    unnamed = [
        path for path in _METHODS_OF_0_1 if all(own.get(split_path(path)) is None for own in (document, *fragments))
    ]
    for path in unnamed:
        document.put(split_path(path), _METHODS_OF_0_1[path], document.place(()))
    if unnamed:
        note(
            Code.FORMER_METHODS,
            document.place(()),
            "was calibrated with optiprop 0.1, so it keeps that release's methods; "
            "calibrate the original study again to use today's",
        )
