"""The folder of a run that was given no --out."""

import itertools
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from optiprop.storage.store import is_unfinished, unfinished_identity

_RESULTS = Path("results")


def _numbered(name: str, number: int) -> Path:
    return _RESULTS / (name if number == 1 else f"{name}-{number}")


def _interrupted(name: str, question: Mapping[str, Any]) -> Path | None:
    """The latest unfinished run of this question, or else of this command, whose store will say what has changed."""
    pattern = re.compile(re.escape(name) + r"(?:-([0-9]+))?")
    candidates = []
    for folder in _RESULTS.glob("*"):
        if (match := pattern.fullmatch(folder.name)) and is_unfinished(folder):
            identity = unfinished_identity(folder)
            if not identity or identity.get("options", {}).get("command") == question["options"]["command"]:
                likeness = [identity.get(key) == value for key, value in question.items()]
                candidates.append((likeness, not identity, int(match[1] or 1), folder))
    return max(candidates)[-1] if candidates else None


def default_folder(name: str, question: Mapping[str, Any], resume: bool, overwrite: bool) -> Path:
    """results/NAME, numbered from the second run on, so that no run replaces another."""
    if overwrite:  # also with --resume, which must lead to the same folder however early the run was stopped
        return _numbered(name, 1)
    if resume and (folder := _interrupted(name, question)):
        return folder
    return next(folder for k in itertools.count(1) if not os.path.lexists(folder := _numbered(name, k)))
