"""The served folder: the studies to start from, uploads, and saving."""

import hashlib
import itertools
import re
import shutil
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from optiprop.errors import Code, InputError, OutputError
from optiprop.files import atomically
from optiprop.reading.confinement import allowed, confined_to
from optiprop.reading.text_file import decode, read_bytes
from optiprop.reading.yaml_file import MOST_BYTES, parse_yaml
from optiprop.study import examples
from optiprop.study.hull_classes import CLASSES
from optiprop.web.draft import Draft, opened
from optiprop.web.first_study import study_of_class

STUDY_SUFFIXES = (".yaml", ".yml")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".log", ".zrx", ".json", ".xlsx", ".xlsm", ".stl", ".obj")
MOST_UPLOAD, _MOST_OF_ALL_UPLOADS, _MOST_LISTED = 100_000_000, 1_000_000_000, 500
# Windows gives the last of these names to devices.
_UNUSABLE_NAME = re.compile(r'[\x00-\x1f\x7f<>:"/\\|?*\ud800-\udfff]|^[. ]|^(?i:con|prn|aux|nul|com\d|lpt\d)\.')


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


class ServedFolder:
    """Every file that it touches lies directly in `root`, after links are resolved."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        self._writing, self._uploaded = threading.Lock(), 0

    def file(self, name: str, suffixes: tuple[str, ...]) -> Path:
        if _UNUSABLE_NAME.search(name) or len(name.encode()) > 200:
            cause = 'must be a short name with no folder, no leading point and none of < > : " / \\ | ? *'
            raise InputError.at(Code.BAD_ARGUMENT, None, f"the name {name[:80]!r} {cause}")
        if not name.lower().endswith(suffixes):
            raise InputError.at(Code.BAD_ARGUMENT, None, f"the name {name!r} must end in {', '.join(suffixes)}")
        with confined_to(self.root):
            return allowed(self.root / name)

    def stop_writing(self) -> None:
        """Let a file that is being written be finished, and allow no further one."""
        self._writing.acquire(timeout=2)

    def names(self, suffixes: tuple[str, ...]) -> list[str]:
        files = (own for own in self.root.iterdir() if own.name.lower().endswith(suffixes) and own.is_file())
        return sorted(own.name for own in files if not _UNUSABLE_NAME.search(own.name))[:_MOST_LISTED]

    def _numbered(self, name: str) -> Iterator[Path]:
        """The file of this name, and then those with a number added."""
        file = self.root / name
        return (file if k == 1 else file.with_stem(f"{file.stem}-{k}") for k in itertools.count(1))

    def _new_study(self, stem: str, text: str) -> dict[str, Any]:
        name = next(own.name for own in self._numbered(f"{stem}.yaml") if not (own.exists() or own.is_symlink()))
        return {"name": name, "text": text, "checksum": None}

    def starting_points(self) -> dict[str, Any]:
        shipped = {name: text for name, text in examples.examples().items() if "not a study" not in text}
        return {
            "folder": self.root.name,
            "studies": self.names(STUDY_SUFFIXES),
            "tables": self.names(TABLE_SUFFIXES),
            "examples": [{"name": name, "question": text} for name, text in shipped.items()],
            "classes": [{"name": name, **size._asdict()} for name, size in CLASSES.items()],
        }

    def open_study(self, name: str) -> dict[str, Any]:
        file = self.file(name, STUDY_SUFFIXES)
        content = read_bytes(file, MOST_BYTES)
        parse_yaml(text := decode(content, file), file).raise_problems()
        return {"name": name, "text": text, "checksum": _checksum(content)}

    def open_example(self, name: str) -> dict[str, Any]:
        """Its tables are copied into the folder. The study itself is not, until it is saved."""
        source = examples.example_file(name)
        text = source.read_text(encoding="utf-8")
        for table in examples.tables_in(text):
            text = text.replace(table.name, self.store(table.name, table.read_bytes()))
        return self._new_study(source.stem, text)

    def open_class(self, name: str) -> dict[str, Any]:
        if name not in CLASSES:
            raise InputError.at(Code.BAD_ARGUMENT, None, f"there is no class {name[:80]!r}")
        return self._new_study(f"class_{name}", study_of_class(name))

    def store(self, name: str, content: bytes) -> str:
        """Keep an upload, and tell its name. It replaces no file: where another has its name, it gets a number."""
        self.file(name, TABLE_SUFFIXES)
        with self._writing:
            for file in self._numbered(name):
                if file.is_symlink() or file.is_dir():
                    continue
                if not file.exists():
                    break
                if file.stat().st_size == len(content) and file.read_bytes() == content:
                    return file.name
            if self._uploaded + len(content) > _MOST_OF_ALL_UPLOADS:
                raise OutputError("the uploads have reached the limit of 1 GB; start `optiprop serve` again")
            with atomically(file, overwrite=False) as draft:
                draft.write_bytes(content)
            self._uploaded += len(content)
        return file.name

    def save(self, draft: Draft, name: str, checksum: str | None) -> dict[str, Any]:
        """`checksum` is that of the file as it was opened or last saved, and None for a new file."""
        file = self.file(name, STUDY_SUFFIXES).resolve()
        with opened(draft, self.root) as study:
            text = study.text()
        with self._writing:
            earlier = read_bytes(file, MOST_BYTES) if file.exists() else None
            if earlier is not None and _checksum(earlier) != checksum:
                cause = "exists already" if checksum is None else "has changed since it was opened"
                raise OutputError(f"{name} {cause}, and was not overwritten; save under another name")
            content = (text.replace("\n", "\r\n") if b"\r\n" in (earlier or b"") else text).encode()
            with atomically(file) as written:
                written.write_bytes(content)
                if earlier is not None:
                    shutil.copymode(file, written)
        return {"name": name, "text": text, "checksum": _checksum(content)}
