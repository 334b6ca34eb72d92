"""Reads a user's file within a size limit, and decodes it however it was saved."""

import codecs
import difflib
import re
import unicodedata
from collections.abc import Iterable
from pathlib import Path

from optiprop.errors import Code, InputError
from optiprop.notices import note
from optiprop.reading.confinement import allowed

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# How the bytes that the two code pages disagree on look when read as Windows-1252: first in words
# that are really central European (Noteæ, Wis³a), then in words that are western (Liège, Århus).
_CENTRAL = re.compile(
    r"[¹¥£¯¿Ÿ¾¼ðõû]\w|\w[¹¿Ÿ¾]|(?<!\bm)³|æ(?:\b|[aeiou])|(?<=[aeiou])[æñèø](?![aeo])|\bÈ|[aeiou]?œ(?![uiı])|ê(?![ntmlcv]\w*e)|ì\w|\ufffd"
)
_WESTERN = re.compile(r"\bm[²³]|[àåÅÀ]|è[^\Waeiou]+e|[^\Waeiou][øæ][^\Waeiou]|ê[ntmlcv]\w*e|œu|ñ[aeo]")


def nearest(name: str, valid: Iterable[str], cutoff: float = 0.5) -> str | None:
    matches = difflib.get_close_matches(name[:100], list(valid), n=1, cutoff=cutoff)
    return matches[0] if matches else None


def suggestion(name: str, valid: Iterable[str]) -> str:
    """The nearest valid name, or all of them if none is near."""
    names = list(valid)
    near = nearest(name, names) or next((n for n in names if n.startswith(name) and len(name) > 2), None)
    return (
        f"did you mean {near}?"
        if near
        else f"the possible names are {', '.join(names[:25])}{', ...' * (len(names) > 25)}"
    )


def read_bytes(path: Path, limit: int) -> bytes:
    allowed(path)
    try:
        if path.exists() and not path.is_file():
            raise InputError.at(Code.BAD_FILE, path, "is not a file")
        if path.stat().st_size > limit:
            raise InputError.at(
                Code.BAD_FILE, path, f"is {path.stat().st_size / 1e6:,.1f} MB, above the limit of {limit / 1e6:,.0f} MB"
            )
        return path.read_bytes()
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError.at(
            Code.BAD_FILE, path, f"cannot be read: {getattr(error, 'strerror', None) or error}"
        ) from None


def _legacy(content: bytes, path: object) -> str:
    escaped = content.decode("utf-8", "surrogateescape")
    strays = re.findall("[\udc80-\udcff]", escaped)
    if len(re.findall("[^\x00-\x7f]", escaped)) > 2 * len(strays):
        line = escaped.count("\n", 0, escaped.index(strays[0])) + 1
        note(
            Code.ASSUMED,
            f"{path}:{line}",
            f"this UTF-8 file has {len(strays)} stray bytes, which were read as Windows-1252",
        )
        return re.sub(
            "[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) & 255]).decode("cp1252", "replace"), escaped
        )
    western, central = content.decode("cp1252", "replace"), content.decode("cp1250", "replace")
    if western == central:
        return western
    is_central = len(_CENTRAL.findall(western)) > len(_WESTERN.findall(western))
    text, other = (central, western) if is_central else (western, central)
    at = next(k for k, (a, b) in enumerate(zip(text, other, strict=True)) if a != b)
    start, end = max(0, at - 6), at + 6
    note(
        Code.ASSUMED,
        f"{path}:{text.count(chr(10), 0, at) + 1}",
        f"the encoding is not marked, "
        f"and was read as Windows-{1250 if is_central else 1252} "
        f"({text[start:end]!r}, not {other[start:end]!r}); save the file as UTF-8 if that is wrong",
    )
    return text


def decode(content: bytes, path: object) -> str:
    """The text of a file, with plain line ends and spaces."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    head = content[:2000]
    if encoding is None and head.count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding is not None:
            raise InputError.at(
                Code.BAD_FILE, path, f"looks like {encoding.upper()} text but is damaged at byte {error.start}"
            ) from None
        text = _legacy(content, path)
    text = text.rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError.at(Code.BAD_FILE, path, "is not a text file")
    text = re.sub("[\ufeff\u200b]", "", text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " "))
    return unicodedata.normalize("NFC", text)
