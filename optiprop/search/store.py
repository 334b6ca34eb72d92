"""The folder that a run writes to: its checkpoint while it runs, and its results when it is done."""

import itertools
import json
import os
import shutil
import sys
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np

from optiprop.errors import OutputError
from optiprop.files import atomically, write_failure
from optiprop.reading.text_file import note
from optiprop.source_digest import calculation_digest

RESULTS_FORMAT = 1
UNFINISHED = ".unfinished"
SUMMARY = "summary.json"
_CHECKPOINT = "checkpoint.npz"
_OTHER_VERSION = "is from another version of optiprop, whose formulas may differ, so everything is computed afresh"


def _summary_in(folder: Path) -> dict[str, Any]:
    with suppress(OSError, ValueError):
        if isinstance(summary := json.loads((folder / SUMMARY).read_text(encoding="utf-8")), dict):
            return summary
    return {}


def is_unfinished(folder: Path) -> bool:
    return (folder / UNFINISHED / _CHECKPOINT).exists()


class Store:
    """Files are written to a hidden folder, and moved next to it only when all are complete.

    A run goes on from its checkpoint only if its `identity`, which is all that decides the results, is unchanged.
    """

    def __init__(self, folder: Path, question: Mapping[str, Any]) -> None:
        self.folder, self.identity = folder, {**question, "calculation": calculation_digest()}
        self._keeps_earlier_results = False
        self.work = folder / UNFINISHED
        self.staging = self.work / "results"
        # What the interrupted run had saved, if one is being resumed.
        self.resumed: dict[str, Any] | None = None

    def save(self, **state: Any) -> None:
        """Write a checkpoint. It holds numbers and text only, so loading one can run no code."""
        with atomically(self.work / _CHECKPOINT) as draft, draft.open("wb") as file:
            np.savez(file, format=RESULTS_FORMAT, identity=json.dumps(self.identity), **state)

    def _load(self) -> dict[str, Any] | None:
        """The checkpoint, or None if it is of another version."""
        try:
            with np.load(self.work / _CHECKPOINT, allow_pickle=False) as stored:
                state = {name: stored[name] for name in stored.files}
            if int(state.pop("format")) != RESULTS_FORMAT:
                raise OutputError(f"{self.folder}: its checkpoint is from a newer optiprop")
            earlier = json.loads(str(state.pop("identity")))
        except (ValueError, KeyError, EOFError, zipfile.BadZipFile):
            raise OutputError(f"{self.folder}: its checkpoint is damaged; start again with --overwrite") from None
        if self._is_of_another_version(earlier):
            return None
        self._require_same(earlier)
        return state

    def _is_of_another_version(self, earlier: Mapping[str, Any]) -> bool:
        """Asked before the studies are compared, since another release may write the same study otherwise."""
        return bool(earlier) and earlier.get("calculation") != calculation_digest()

    def _require_same(self, earlier: Mapping[str, Any]) -> None:
        if changed := [name for name, value in self.identity.items() if earlier.get(name) != value]:
            raise OutputError(
                f"{self.folder}: cannot be resumed, because the {changed[0]} changed since that run; "
                "restore it, choose another --out, or start again with --overwrite"
            )

    def _begin(self, names: tuple[str, ...], resume: bool, overwrite: bool) -> None:
        finished = _summary_in(self.folder).get("identity", {})
        self._keeps_earlier_results = resume and not overwrite and self._is_of_another_version(finished)
        in_the_way = [name for name in names if (self.folder / name).exists()]
        if resume and is_unfinished(self.folder):
            self.resumed = self._load()
            if self.resumed is not None:
                return
            note(f"{self.folder}: its checkpoint {_OTHER_VERSION}")
        elif self._keeps_earlier_results:
            note(f"{self.folder}: its finished run {_OTHER_VERSION}")
        elif resume and SUMMARY in in_the_way and not overwrite:
            # The run had finished after all. Doing it again changes nothing.
            self._require_same(finished)
        elif in_the_way and not overwrite:
            raise OutputError(
                f"{self.folder}: holds earlier results ({', '.join(in_the_way)}); "
                "choose another --out, or replace them with --overwrite"
            )
        elif is_unfinished(self.folder) and not overwrite:
            raise OutputError(
                f"{self.folder}: holds an unfinished run; finish it with --resume, or start again with --overwrite"
            )
        for leftover in self.work.iterdir():
            shutil.rmtree(leftover) if leftover.is_dir() else leftover.unlink()

    def publish(self) -> None:
        """Move the staged files into place, the summary last, and drop those of the run that they replace."""
        staged = sorted(self.staging.iterdir(), key=lambda file: file.name == SUMMARY)
        earlier = {Path(str(name)).name for name in _summary_in(self.folder).get("files") or ()}
        if self._keeps_earlier_results:
            self._set_aside(earlier - {""})
        for name in earlier - {file.name for file in staged} - {""}:
            (self.folder / name).unlink(missing_ok=True)
        for file in staged:
            file.replace(self.folder / file.name)
        (self.work / _CHECKPOINT).unlink(missing_ok=True)

    def _set_aside(self, names: set[str]) -> None:
        """Results of another version cannot be computed again, so only --overwrite may replace them."""
        folders = (self.folder / f"earlier-{k}" for k in itertools.count(1))
        aside = next(folder for folder in folders if not folder.exists())
        aside.mkdir()
        for name in names:
            if (self.folder / name).is_file():
                (self.folder / name).replace(aside / name)
        note(f"{aside}: holds the results of the other version")

    @contextmanager
    def _locked(self) -> Iterator[None]:
        if sys.platform == "win32":
            yield
            return
        import fcntl

        handle = os.open(self.work, os.O_RDONLY)
        try:
            try:
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise OutputError(f"{self.folder}: another run is writing to it") from None
            except OSError:
                pass  # some network file systems have no locks
            yield
        finally:
            os.close(handle)

    @contextmanager
    def running(self, names: tuple[str, ...], resume: bool, overwrite: bool) -> Iterator["Store"]:
        """Claim the folder for a run that will write files with these names."""
        try:
            is_new = not self.folder.exists()
            self.work.mkdir(parents=True, exist_ok=True)
            with self._locked():
                try:
                    self._begin(names, resume, overwrite)
                    shutil.rmtree(self.staging, ignore_errors=True)
                    self.staging.mkdir()
                    yield self
                finally:
                    if not is_unfinished(self.folder):
                        shutil.rmtree(self.work, ignore_errors=True)
                        if is_new and not any(self.folder.iterdir()):
                            self.folder.rmdir()
        except OSError as error:
            raise write_failure(self.folder, error) from None
