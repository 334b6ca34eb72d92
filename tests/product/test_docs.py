"""The manual's examples run, its links lead somewhere, and its generated parts are current."""

import re
import shlex
from pathlib import Path

import pytest
from support import ROOT, cli

from docs.generate import generated_files

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```", re.DOTALL)


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", [page for page in PAGES if "```sh" in text_of(page)], ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    """Blocks marked `console` install things, and are not run."""
    monkeypatch.chdir(tmp_path)
    for file, language, code in BLOCK.findall(text_of(page)):
        assert file or language in ("sh", "python", "console")
        if file:
            Path(file).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(code, {})
        for line in code.splitlines() if language == "sh" else ():
            program, *arguments = shlex.split(line)
            done = cli(*arguments)
            assert (program, done.exit_code) == ("optiprop", 0), done.output
            for k in (k for k, word in enumerate(arguments) if word == "--set" and "--out" not in arguments):
                without = cli(*arguments[:k], *arguments[k + 2 :])
                assert without.stdout != done.stdout, f"{arguments[k + 1]} changes nothing"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for name, _, anchor in (link.partition("#") for link in re.findall(r"\]\(([^)\s]+)\)", text_of(page))):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", text_of(target))
            assert anchor in [re.sub(r"[^\w-]", "", heading.lower().replace(" ", "-")) for heading in headings]


def test_generated_parts_are_current():
    assert [path.name for path, text in generated_files().items() if text_of(path) != text] == [], "run `make docs`"
