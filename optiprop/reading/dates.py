"""Dates as people and gauges write them."""

import re
from collections.abc import Mapping
from datetime import date, timedelta

from optiprop.reading.numbers import shown

_MONTHS = {
    name: k
    for k, name in enumerate(["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"], 1)
}
_MONTHS |= {"mär": 3, "mrz": 3, "mrt": 3, "mai": 5, "mei": 5, "okt": 10, "dez": 12}
_TIME_OF_DAY = re.compile(r"(?:[T_]|,?\s+)\d{1,2}:\d\d.*")
_EXCEL_EPOCH = date(1899, 12, 30)


class DateError(ValueError):
    def __init__(self, text: str, cause: str) -> None:
        super().__init__(f"the date {shown(text)} {cause}")
        self.text = text


def day_part(text: str) -> str:
    """A timestamp without its time of day. Clock changes and 24:00 then leave a reading on its written day."""
    if len(text) > 10 and text[10] in " T" and text[9].isdigit() and " " not in text[:10]:
        return text[:10]
    return _TIME_OF_DAY.sub("", text)


def _parts(text: str) -> tuple[int, int, int, bool]:
    """Year, month and day, reading day first, and whether month first is also possible."""
    if match := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|([12]\d{3})(\d\d)(\d\d)(?:\d{4}|\d{6})?", text):
        year, month, day = (int(part) for part in match.groups() if part)
        return year, month, day, False
    if match := re.fullmatch(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})", text):
        return int(match[4]), int(match[3]), int(match[1]), match[2] != "."
    words = re.findall(r"[^\W\d]+", text.lower())
    numbers = sorted(re.findall(r"\d{1,9}", text), key=len)
    if len(words) == 1 and words[0][:3] in _MONTHS and [len(number) > 2 for number in numbers] == [False, True]:
        return int(numbers[1]), _MONTHS[words[0][:3]], int(numbers[0]), False
    if re.fullmatch(r"\d\d?[-/. ]\w{1,9}[-/. ]\d\d?", text):
        raise DateError(text, "is ambiguous: write the year with four digits")
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        meant = _EXCEL_EPOCH + timedelta(int(text[:5]))
        raise DateError(text, f"is a number, perhaps a spreadsheet's {meant}; format the column as dates")
    raise DateError(text, "is not a date such as 2018-10-22 or 22.10.2018")


def _order_of(doubtful: dict[str, tuple[int, int, int]]) -> str:
    """Whether day or month comes first, given each text's year, month and day when read day first."""
    if any(day > 12 or 0 in (year, month, day) for year, month, day in doubtful.values()):
        return "day-first"
    if any(month > 12 for _, month, _ in doubtful.values()):
        return "month-first"
    # A short record shows its order only by running from one day to the next.
    ordinals = [date(*parts).toordinal() for parts in doubtful.values()]
    if len(ordinals) > 2 and max(ordinals) - min(ordinals) + 1 == len(ordinals):
        return "day-first"
    raise DateError(next(iter(doubtful)), "is ambiguous: add `dates: day-first` or `dates: month-first` beside `file`")


def read_dates(texts: list[str], order: str | None) -> Mapping[str, date]:
    """The dates of a column's distinct texts. The whole column decides whether day or month comes first."""
    parts = {text: _parts(text) for text in texts}
    doubtful = {text: part[:3] for text, part in parts.items() if part[3]}
    if order is None and doubtful:
        order = _order_of(doubtful)
    dates = {}
    for text, (year, month, day, _) in parts.items():
        try:
            dates[text] = (
                date(year, day, month) if order == "month-first" and text in doubtful else date(year, month, day)
            )
        except (ValueError, OverflowError):
            raise DateError(text, "does not exist") from None
        if not 1700 <= year <= 2300:
            raise DateError(text, "is not between the years 1700 and 2300")
    return dates
