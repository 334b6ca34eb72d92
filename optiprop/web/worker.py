"""The process of one job. It reads its order from standard input, and writes its news as lines of JSON."""

import json
import os
import sys
import threading
import warnings
from pathlib import Path
from typing import Any

from optiprop.compiled.cache import on_compile
from optiprop.errors import Notice, OptipropError
from optiprop.files import json_text
from optiprop.notices import listening
from optiprop.web import reading_log
from optiprop.web.draft import Draft, opened
from optiprop.web.tasks import TASKS, Task
from optiprop.web.views import View, notice_views, problem_views

_telling = threading.Lock()


def _tell(news: View) -> None:
    with _telling:
        print(json_text({"isCompiling": False} | news, indent=None), flush=True)


def _end_with_the_server() -> None:
    """The server holds our standard input open for as long as it lives."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def _carry_out(order: dict[str, Any]) -> None:
    folder, draft, notices = Path(order["folder"]), Draft(**order["draft"]), list[Notice]()
    on_compile.set(lambda name: _tell({"isCompiling": True}))
    try:
        with opened(draft, folder) as own:
            study = own.study()
            with listening(notices.append):
                TASKS[order["kind"]](Task(study, order["options"], Path(order["scratch"]), _tell))
    except OptipropError as error:
        _tell({"problems": problem_views(error, folder, draft.name)})
    new = (notice for notice in notices if notice not in study.notices)
    _tell({"notices": notice_views(new, folder, draft.name)})


if __name__ == "__main__":
    warnings.filterwarnings("ignore", "Glyph .* missing from")
    warnings.filterwarnings("ignore", module="openpyxl")
    reading_log.show_on_the_page()
    _order = json.loads(sys.stdin.readline())
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    _carry_out(_order)
