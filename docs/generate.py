"""Rewrites the generated parts of the manual: `python -m docs.generate`."""

import re
import shutil
import tempfile
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path

import optiprop
from docs import api_reference, built_ships, comparisons, convoys, examples, findings, reference
from optiprop.files import json_text
from optiprop.study.json_schema import study_schema

DOCS = Path(__file__).resolve().parent
_BLOCK = re.compile(r"(<!-- generated: (\w+)\.(\w+)((?: \S+)*) -->\n).*?(<!-- end -->)", re.DOTALL)
_MODULES = {
    "built_ships": built_ships,
    "comparisons": comparisons,
    "convoys": convoys,
    "findings": findings,
    "reference": reference,
}


def _table(rows: Iterable[tuple[str, ...]]) -> str:
    header, *body = rows
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ("---",) * len(header), *body))


def _filled(block: re.Match[str]) -> str:
    rows: Callable[..., Iterable[tuple[str, ...]]] = getattr(_MODULES[block[2]], block[3])
    return block[1] + _table(rows(*block[4].split())) + block[5]


def generated_files() -> dict[Path, str]:
    """What each file should hold, apart from the output of its examples."""
    pages = {page: _BLOCK.sub(_filled, page.read_text(encoding="utf-8")) for page in sorted(DOCS.rglob("*.md"))}
    return pages | {
        DOCS / "reference" / "api.md": api_reference.page(),
        DOCS / "study.schema.json": json_text(study_schema(), indent=1) + "\n",
    }


def run_examples(page: Path) -> None:
    text = page.read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        page.write_text(examples.with_output(text, Path(folder)), encoding="utf-8")
        for name in examples.PICTURE.findall(text):
            shutil.copy(Path(folder, name), DOCS / "images")


if __name__ == "__main__":
    warnings.simplefilter("ignore", optiprop.OptipropWarning)
    for path, text in generated_files().items():
        path.write_text(text, encoding="utf-8")
        if path.suffix == ".md" and examples.has_examples(text):
            run_examples(path)
    built_ships.save_plot(DOCS / "images" / "built_ships.png")
