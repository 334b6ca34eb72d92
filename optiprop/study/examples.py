"""The studies that ship with the package."""

from pathlib import Path

from optiprop.errors import InputError, OutputError
from optiprop.files import atomically
from optiprop.reading.text_file import suggestion

DEFAULT = "rhine"
_PACKAGE = Path(__file__).parent.parent


def folder() -> Path:
    """A checkout keeps the studies beside the package, and a wheel inside it."""
    beside = _PACKAGE.parent / "studies"
    return beside if (_PACKAGE.parent / "pyproject.toml").exists() and beside.is_dir() else _PACKAGE / "studies"


def examples() -> dict[str, str]:
    """Each example's name, with the question on its first line."""
    return {
        file.stem: file.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ")
        for file in sorted(folder().glob("*.yaml"))
    }


def example_file(name: str) -> Path:
    key = name.lower().removesuffix(".yaml").replace("-", "_")
    if key not in examples():
        raise InputError(f"there is no example {name!r}; {suggestion(key, examples())}")
    return folder() / f"{key}.yaml"


def tables_in(text: str) -> list[Path]:
    """The shipped tables that an example's text names."""
    return [table for table in sorted(folder().glob("*.csv")) if table.name in text]


def copy_example(name: str, target: Path | None, overwrite: bool) -> list[Path]:
    """Write an example and the tables that it names. Returns the files, the study first."""
    source = example_file(name)
    target = (
        Path(source.name) if target is None else target if target.suffix in (".yaml", ".yml") else target / source.name
    )
    text = source.read_text(encoding="utf-8")
    copies = {target: source} | {target.parent / table.name: table for table in tables_in(text)}
    for copy, original in copies.items():
        if (
            copy.exists()
            and not overwrite
            and (copy == target or copy.is_dir() or copy.read_bytes() != original.read_bytes())
        ):
            raise OutputError(
                f"{copy}: exists already; choose another place with --out, or replace it with --overwrite"
            )
    for copy, original in copies.items():
        with atomically(copy) as draft:
            draft.write_bytes(original.read_bytes())
    return list(copies)
