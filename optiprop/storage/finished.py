"""The finished results in a folder: which files optiprop wrote, and how new ones take their place."""

import itertools
import json
import os
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from optiprop.errors import Code
from optiprop.files import checksum, move
from optiprop.notices import note

SUMMARY = "summary.json"
_KEYS_OF_EVERY_SUMMARY = {"format": int, "version": str, "command": str, "files": list, "identity": dict, "study": dict}


def summary_in(folder: Path) -> dict[str, Any]:
    """The summary of the run that finished here; empty if there is none, or the file is another program's."""
    with suppress(OSError, ValueError, RecursionError):
        summary = json.loads((folder / SUMMARY).read_text(encoding="utf-8"))
        if isinstance(summary, dict) and all(
            isinstance(summary.get(key), kind) for key, kind in _KEYS_OF_EVERY_SUMMARY.items()
        ):
            return summary
    return {}


def _holds(path: Path, expected: Any) -> bool:
    with suppress(OSError):
        return expected is not None and path.is_file() and not path.is_symlink() and checksum(path) == expected
    return False


def _set_aside(folder: Path, names: Collection[str]) -> None:
    folders = (folder / f"earlier-{k}" for k in itertools.count(1))
    aside = next(candidate for candidate in folders if not os.path.lexists(candidate))
    aside.mkdir()
    for name in sorted(names, key=lambda name: name == SUMMARY):
        move(folder / name, aside / name)
    note(Code.KEPT_FILES, aside, f"now holds {', '.join(sorted(names))}, which this run could not safely replace")


def replace_results(
    folder: Path,
    staging: Path,
    checksums: Mapping[str, str],
    result_names: Collection[str],
    replaceable: Collection[str],
) -> None:
    """Move the staged files, which have these `checksums`, into place, and then their summary.

    An earlier file is dropped only if it is `replaceable` and provably as optiprop wrote it. Any other that is in the
    way, or that would pass for a result of the new run, is set aside.
    """
    summary, staged = summary_in(folder), [*checksums, SUMMARY]
    recorded = summary["checksums"] if isinstance(summary.get("checksums"), dict) else {}
    listed = {name for name in result_names if name in summary.get("files", ()) and (folder / name).is_file()}
    unchanged = {name for name in listed if _holds(folder / name, recorded.get(name))}
    # Release 0.1.0 recorded no checksums, so its files cannot be told from a user's.
    earlier = unchanged | (listed & {SUMMARY}) if "checksums" in summary else listed
    dropped = earlier.intersection(replaceable) if "checksums" in summary else set()
    # A run that was stopped at this very step has left some of its files already.
    in_the_way = {
        name
        for name in set(staged) - earlier
        if os.path.lexists(folder / name) and not _holds(folder / name, checksums.get(name))
    }
    if kept := (earlier | in_the_way) - dropped:
        _set_aside(folder, kept)
    if changed := sorted(listed - earlier - set(staged)):
        note(
            Code.KEPT_FILES,
            folder,
            f"{', '.join(changed)} changed since the earlier run, so it is kept, but does not belong to this run",
        )
    for name in dropped - set(staged):
        move(folder / name, staging / name)  # which says so if another program holds it
        (staging / name).unlink()
    for name in staged:
        move(staging / name, folder / name)
