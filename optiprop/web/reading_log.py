"""The readers log what they understood of each file. A user of the page sees no terminal, and gets it as a notice."""

import logging

from optiprop.errors import Code
from optiprop.notices import note


class _AsNotices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno == logging.INFO:
            note(Code.ASSUMED, None, record.getMessage())


def show_on_the_page() -> None:
    """For a process that is the page's alone."""
    logger = logging.getLogger("optiprop")
    logger.setLevel(logging.INFO)
    logger.addHandler(_AsNotices())
