"""Runs the live page on a loopback port, until Ctrl-C."""

import contextlib
import html
import os
import secrets
import socket
import sys
import tempfile
import threading
import webbrowser
from pathlib import Path
from types import FrameType
from typing import NoReturn

import pandas  # noqa: F401  # two requests that import it at once can each see half of it
import uvicorn

from optiprop.compiled import second_process
from optiprop.errors import Code, InputError, OutputError
from optiprop.web import reading_log
from optiprop.web.app import LivePage
from optiprop.web.folder import STUDY_SUFFIXES, ServedFolder

LOOPBACK, USUAL_PORT = "127.0.0.1", 8642


def _listen(port: int | None) -> socket.socket:
    """A tab keeps its work by port, so the usual port comes first."""
    if port is None:
        with contextlib.suppress(OSError):
            return socket.create_server((LOOPBACK, USUAL_PORT))
    try:
        return socket.create_server((LOOPBACK, port or 0))
    except OSError as error:
        raise OutputError(f"port {port}: {os.strerror(error.errno or 0)}; choose another with --port") from None


def _open_browser(address: str) -> Path:
    """Through a file that only this user can read, since all users can see a browser's command line."""
    with tempfile.NamedTemporaryFile("w", prefix="optiprop-", suffix=".html", delete=False, encoding="utf-8") as file:
        link = html.escape(address)
        file.write(f'<!DOCTYPE html><meta http-equiv="refresh" content="0;url={link}"><a href="{link}">optiprop</a>')
    threading.Thread(target=webbrowser.open, args=(Path(file.name).as_uri(),), daemon=True).start()
    return Path(file.name)


class _Server(uvicorn.Server):
    def __init__(self, page: LivePage, redirect: Path | None) -> None:
        super().__init__(
            uvicorn.Config(
                page.app, lifespan="off", ws="none", proxy_headers=False, log_level="error", access_log=False
            )
        )
        self._page, self._redirect = page, redirect

    def handle_exit(self, sig: int, frame: FrameType | None) -> NoReturn:
        """At once: a thread that computes cannot be stopped, and has nothing to lose."""
        self._page.jobs.cancel_all()
        self._page.folder.stop_writing()
        second_process.stop()
        if self._redirect is not None:
            self._redirect.unlink(missing_ok=True)
        with contextlib.suppress(OSError):
            print("Stopped.", file=sys.stderr, flush=True)
        os._exit(128 + sig)


def serve(target: Path, port: int | None, opens_browser: bool) -> None:
    """`target` is the folder to serve, or a study in it."""
    if not target.exists():
        raise InputError.at(Code.BAD_FILE, target, "does not exist; name a study or a folder")
    folder, study = (target, None) if target.is_dir() else (target.resolve().parent, target.resolve().name)
    if study is not None:
        ServedFolder(folder).file(study, STUDY_SUFFIXES)
    with _listen(port) as listener:
        token, port = secrets.token_urlsafe(24), listener.getsockname()[1]
        page, address = LivePage(folder, token, port, study), f"http://{LOOPBACK}:{port}/#token={token}"
        print(address, flush=True)
        print(f"Serving {page.folder.root}. Open the address above; Ctrl-C stops the server.", file=sys.stderr)
        reading_log.show_on_the_page()
        page.warm_up()
        _Server(page, _open_browser(address) if opens_browser else None).run([listener])
