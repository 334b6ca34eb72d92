"""The folder that a run writes to: its checkpoint while it runs, and its results when it is done."""

import os
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from optiprop.errors import Code, OutputError
from optiprop.files import checksum, final_name, json_text, write_failure, write_text
from optiprop.notices import note
from optiprop.source_digest import calculation_digest
from optiprop.storage.checkpoint import RESULTS_FORMAT, read_checkpoint, write_checkpoint
from optiprop.storage.finished import SUMMARY, replace_results, summary_in
from optiprop.storage.lock import locked
from optiprop.storage.table_parts import is_part

__all__ = ["RESULTS_FORMAT", "SUMMARY", "Store", "is_unfinished", "unfinished_identity"]

UNFINISHED = ".unfinished"
# The second says whose folder this is before there is a checkpoint, or when that is damaged.
_CHECKPOINT, _CLAIM = "checkpoint.npz", "claim.npz"
_OTHER_VERSION = "is from another version of optiprop, whose formulas may differ, so everything is computed afresh"


def is_unfinished(folder: Path) -> bool:
    return any(os.path.exists(folder / UNFINISHED / name) for name in (_CHECKPOINT, _CLAIM))


def unfinished_identity(folder: Path) -> dict[str, Any]:
    """The identity of the run that was interrupted here; empty if that cannot be told."""
    saved = read_checkpoint(folder / UNFINISHED / _CLAIM) or read_checkpoint(folder / UNFINISHED / _CHECKPOINT)
    return saved.identity if saved else {}


def _is_of_another_version(identity: Mapping[str, Any]) -> bool:
    """Asked before the studies are compared, since another release may write the same study otherwise."""
    return bool(identity) and identity.get("calculation") != calculation_digest()


def _is_work_file(name: str) -> bool:
    return name in (_CHECKPOINT, _CLAIM) or is_part(name)


def _remove_files(folder: Path, is_ours: Callable[[str], bool]) -> None:
    """Remove our own files and their drafts, and leave whatever else lies there."""
    for file in list(folder.iterdir()) if folder.is_dir() else ():
        if is_ours(final_name(file)) and file.is_file():
            file.unlink(missing_ok=True)


def _remove_if_empty(folder: Path) -> None:
    with suppress(OSError):
        folder.rmdir()


class Store:
    """Files are written to a hidden folder, and moved next to it only when all are complete.

    A run goes on from its checkpoint only if its `identity`, which is all that decides the results, is unchanged.
    `result_names` are those of all the files that any run may leave.
    """

    def __init__(self, folder: Path, question: Mapping[str, Any], result_names: Collection[str]) -> None:
        self.folder, self.identity = folder, {**question, "calculation": calculation_digest()}
        self._result_names, self._may_overwrite = result_names, False
        self.work = folder / UNFINISHED
        self.staging = self.work / "results"
        # What the interrupted run had saved, if one is being resumed.
        self.resumed: dict[str, Any] | None = None
        # Of staged files that are too large to be read again for them.
        self.checksums: dict[str, str] = {}

    def save(self, **state: Any) -> None:
        """Write a checkpoint."""
        write_checkpoint(self.work / _CHECKPOINT, self.identity, state)

    def _require_same(self, earlier: Mapping[str, Any]) -> None:
        if changed := [name for name, value in self.identity.items() if earlier.get(name) != value]:
            raise OutputError(
                f"{self.folder}: cannot be resumed, because the {changed[0]} changed since that run; "
                "restore it, choose another --out, or start again with --overwrite in place of --resume"
            )

    def _take_up(self) -> None:
        """Load what can be used of the interrupted run."""
        claim, saved = (read_checkpoint(self.work / name) for name in (_CLAIM, _CHECKPOINT))
        if saved is not None and saved.format != RESULTS_FORMAT:
            raise OutputError(f"{self.folder}: its checkpoint is from a newer optiprop")
        if (known := saved or claim) is not None and _is_of_another_version(known.identity):
            note(Code.RECOMPUTED, self.folder, f"its checkpoint {_OTHER_VERSION}")
            return
        if known is not None:
            self._require_same(known.identity)
        if claim is not None and claim.verified and claim.identity == self.identity:
            self._may_overwrite |= bool(claim.state["overwrite"])
        if saved is not None and saved.verified:
            self.resumed = saved.state
        elif (self.work / _CHECKPOINT).exists():
            note(Code.RECOMPUTED, self.folder, "its checkpoint is damaged, so everything is computed again")

    def _require_free(self, names: Collection[str], resume: bool) -> None:
        finished = summary_in(self.folder).get("identity", {})
        if resume and _is_of_another_version(finished):
            note(Code.RECOMPUTED, self.folder, f"its finished run {_OTHER_VERSION}")
        elif resume and finished:
            # The run had finished after all. Doing it again changes nothing.
            self._require_same(finished)
        elif in_the_way := [name for name in names if os.path.lexists(self.folder / name)]:
            raise OutputError(
                f"{self.folder}: holds earlier results ({', '.join(in_the_way)}); "
                "choose another --out, or replace them with --overwrite"
            )
        elif (self.work / _CHECKPOINT).exists():
            raise OutputError(
                f"{self.folder}: holds an unfinished run; finish it with --resume, or start again with --overwrite"
            )

    def _begin(self, names: Collection[str], resume: bool, overwrite: bool) -> None:
        self._may_overwrite = overwrite
        if resume and is_unfinished(self.folder):
            self._take_up()
        elif not overwrite:
            self._require_free(names, resume)
        if self.resumed is None:
            _remove_files(self.work, _is_work_file)
        write_checkpoint(self.work / _CLAIM, self.identity, {"overwrite": self._may_overwrite})
        self._clear_staging()
        self.staging.mkdir(exist_ok=True)

    def _clear_staging(self) -> None:
        _remove_files(self.staging, lambda name: name in self._result_names)
        _remove_if_empty(self.staging)

    def publish(self, summary: dict[str, Any]) -> None:
        """Enter the staged files in the summary, and put them and it in the place of the earlier results."""
        staged = sorted(name for name in self._result_names if (self.staging / name).is_file())
        checksums = {name: self.checksums.get(name) or checksum(self.staging / name) for name in staged}
        summary |= {"files": [*staged, SUMMARY], "checksums": checksums, "identity": self.identity}
        write_text(self.staging / SUMMARY, json_text(summary) + "\n")
        replaceable: Collection[str] = ()
        if self._may_overwrite:
            replaceable = self._result_names
        elif summary_in(self.folder).get("identity") == self.identity:
            replaceable = summary["files"]
        replace_results(self.folder, self.staging, checksums, self._result_names, replaceable)
        (self.work / _CHECKPOINT).unlink(missing_ok=True)

    @contextmanager
    def _working(self) -> Iterator[None]:
        """Clear the work folder afterwards, unless it holds a run to resume."""
        is_interrupted = False
        try:
            yield
        except KeyboardInterrupt:
            is_interrupted = True
            raise
        finally:
            self._clear_staging()
            if not is_interrupted and not (self.work / _CHECKPOINT).exists():
                _remove_files(self.work, _is_work_file)

    @contextmanager
    def running(self, names: Collection[str], resume: bool, overwrite: bool) -> Iterator["Store"]:
        """Claim the folder for a run that needs these names to be free."""
        is_new = not os.path.lexists(self.folder)
        try:
            self.work.mkdir(parents=True, exist_ok=True)
            with locked(self.work):
                self._begin(names, resume, overwrite)
                with self._working():
                    yield self
        except OSError as error:
            raise write_failure(self.folder, error) from None
        finally:
            _remove_if_empty(self.work)
            if is_new:
                _remove_if_empty(self.folder)
