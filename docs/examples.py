"""Runs the examples of a page of the manual, and puts what they print and draw into the page.

The blocks run in order, in one empty folder. `sh` and `python` blocks are run, and `console` blocks are not. A block
after `<!-- file: NAME -->` is written to that file. A `text` block after `<!-- output -->` gets what the block before
it printed; `from "..."` and `to "..."` choose its first and last line. `<!-- picture: NAME -->` says that the examples
drew this file, which `make docs` copies to images/.
"""

import contextlib
import io
import re
import shlex
import textwrap
from pathlib import Path

from typer.testing import CliRunner

from optiprop.cli.main import app

_BLOCK = re.compile(r"(?:<!-- (file|output):? ?([^\n]*?) ?-->\n+)?```(\w+)\n(.*?)```", re.DOTALL)
PICTURE = re.compile(r"<!-- picture: (\S+) -->")
_LONGEST_LINE = 110


class ExampleError(Exception):
    """An example does not do what its page says."""


def _command(line: str) -> str:
    def run(arguments: list[str]) -> str:
        done = CliRunner().invoke(app, arguments, prog_name="optiprop", catch_exceptions=False)
        if program != "optiprop" or done.exit_code or not done.stdout.strip():
            raise ExampleError(f"{line} ended with status {done.exit_code}, and printed: {done.output}")
        return done.stdout

    program, *arguments = shlex.split(line, comments=True)
    printed = run(arguments)
    for k in (k for k, word in enumerate(arguments) if word == "--set" and "--out" not in arguments):
        if run([*arguments[:k], *arguments[k + 2 :]]) == printed:
            raise ExampleError(f"{line}: {arguments[k + 1]} changes nothing")
    return printed


def _excerpt(printed: str, bounds: str) -> str:
    lines = [line.rstrip() for line in printed.strip("\n").splitlines()]
    for end, words in re.findall(r'(from|to) "([^"]*)"', bounds):
        if (at := next((k for k, line in enumerate(lines) if words in line), None)) is None:
            raise ExampleError(f"no line has {words!r} in:\n{printed}")
        lines = lines[at:] if end == "from" else lines[: at + 1]
    # As a terminal would, it wraps sentences and leaves tables alone.
    wrapped = (line if "  " in line else textwrap.fill(line, _LONGEST_LINE) for line in lines)
    return "".join(f"{line}\n" for line in wrapped)


def with_output(text: str, folder: Path) -> str:
    """The page, with its output blocks filled by running its examples in this empty folder."""
    printed, names = "", dict[str, object]()

    def filled(block: re.Match[str]) -> str:
        nonlocal printed
        mark, detail, language, code = block.groups()
        if mark == "output":
            return f"{block[0][: block.start(4) - block.start()]}{_excerpt(printed, detail)}```"
        if mark == "file":
            Path(detail).write_text(code, encoding="utf-8")
        elif language == "sh":
            printed = "".join(map(_command, code.splitlines()))
        elif language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as stream:
                exec(code, names)
            printed = stream.getvalue()
        elif language != "console":
            raise ExampleError(f"nothing runs or checks this block:\n{block[0]}")
        return block[0]

    with contextlib.chdir(folder):
        page = _BLOCK.sub(filled, text)
    folders = {own.name for own in folder.iterdir() if own.is_dir()}
    named = (name for name in re.findall(r"`([\w-]+/[\w-]+\.\w+)`", text) if name.partition("/")[0] in folders)
    if absent := [name for name in (*named, *PICTURE.findall(text)) if not (folder / name).exists()]:
        raise ExampleError(f"the examples wrote no {', '.join(absent)}")
    return page


def has_examples(text: str) -> bool:
    return "```sh" in text or "```python" in text
