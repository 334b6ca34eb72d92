"""Refuses an over-large YAML text from its punctuation, in a small part of the time that parsing it takes."""

import re
from pathlib import Path

from optiprop.errors import Code, InputError

MOST_VALUES, MOST_ROWS = 200_000, 20_000
_TOKEN = re.compile(
    r"""(?m)(?P<text>(?<!\w)(?:"[^"\n]*"|'[^'\n]*')|(?<!\S)#.*)"""
    r"|^(?P<indent> *)(?:(?P<item>-(?=\s))(?P<row>(?= +(?:\{|[\w ]{1,40}:\s)))?|(?=\w))"
    r"""|(?P<sign>[\[\]{},]|:(?=\s)|(?<=["']):)"""
)


def check_size(text: str, path: Path) -> None:
    """Aliases are not followed; the parser counts those."""
    values = 0
    # The rows so far: of each open bracket, with None for a section, and of each list of dashes by its indent.
    brackets: list[int | None] = []
    dashes: dict[int, int] = {}
    for token in _TOKEN.finditer(text):
        sign, rows = token["sign"], 0
        if sign == ":" or sign == "[" or (sign == "," and brackets and brackets[-1] is not None):
            values += 1
        if sign == "{" and brackets and brackets[-1] is not None:
            rows = brackets[-1] = brackets[-1] + 1
        if sign in ("[", "{"):
            brackets.append(0 if sign == "[" else None)
        elif sign in ("]", "}"):
            del brackets[-1:]
        elif token["indent"] is not None:
            indent, is_item = len(token["indent"]), bool(token["item"])
            values += is_item
            dashes = {at: count for at, count in dashes.items() if at < indent + is_item}
            if token["row"] is not None:
                rows = dashes[indent] = dashes.get(indent, 0) + 1
        if values > MOST_VALUES or rows > MOST_ROWS:
            what = f"{MOST_ROWS:,} rows in a table" if rows > MOST_ROWS else f"{MOST_VALUES:,} values"
            line = text.count("\n", 0, token.start()) + 1
            raise InputError.at(Code.BAD_FILE, f"{path}:{line}", f"the file holds more than the limit of {what}")
