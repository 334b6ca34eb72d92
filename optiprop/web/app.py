"""The server's routes. A mistake in a study is an answer like any other; a bad request gets an error status."""

import logging
import threading
import time
from collections.abc import Awaitable, Callable
from functools import cache, partial
from importlib import resources
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar
from urllib.parse import unquote

from pydantic import Field, JsonValue, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect
from starlette.requests import Request as HttpRequest
from starlette.responses import Response
from starlette.routing import Route

from optiprop.compiled.cache import on_compile
from optiprop.errors import OptipropError
from optiprop.files import json_text
from optiprop.study.examples import DEFAULT, example_file
from optiprop.web import design_space, form
from optiprop.web.design_view import design_view, details_view
from optiprop.web.draft import Draft, Request, opened
from optiprop.web.folder import MOST_UPLOAD, TABLE_SUFFIXES, ServedFolder
from optiprop.web.guard import Guard, refusal
from optiprop.web.jobs import FILE_TYPES, Job, Jobs
from optiprop.web.pasted_legs import pasted_legs
from optiprop.web.views import View, problem_views

MOST_JSON = 6_000_000
# Stated, since on Windows a guess may make a script plain text, which a browser refuses.
_ASSET_TYPES = {".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_SECONDS_OF_A_KERNEL = 3.0
Name = Annotated[str, Field(max_length=500)]
Endpoint = Callable[[HttpRequest], Awaitable[Response]]
Body = TypeVar("Body", bound=Request)


class _Open(Request):
    kind: Literal["study", "example", "class"]
    name: Name


class _OfDraft(Request):
    draft: Draft


class _Design(_OfDraft):
    baseline: dict[Name, float | None] | None = None
    changed: list[Name] = Field(default_factory=list)


class _Map(_OfDraft):
    x: Name


class _Pick(_OfDraft):
    values: dict[Name, JsonValue]


class _Paste(_OfDraft):
    text: str = Field(max_length=1_000_000)


class _Save(_OfDraft):
    name: Name
    checksum: Name | None


class _Start(_OfDraft):
    kind: Literal["search", "compare", "calibrate", "report", "datasheet"]
    options: dict[Name, Annotated[str, Field(max_length=2000)]] = Field(default_factory=dict)


class _OfJob(Request):
    job: Name
    known_result: int = 0


class _Download(Request):
    job: Name
    name: Name


class _RefusedError(Exception):
    """With the HTTP status and the cause."""


async def _content(request: HttpRequest, media_type: str, most: int) -> bytes:
    """No form of another site can send these types without asking first."""
    if request.headers.get("content-type", "").partition(";")[0].strip().lower() != media_type:
        raise _RefusedError(415, f"the body must be {media_type}")
    content, stated = bytearray(), request.headers.get("content-length", "")
    too_large = _RefusedError(413, f"the body is above the limit of {most / 1e6:,.0f} MB")
    if stated.isdecimal() and int(stated[:18]) > most:
        raise too_large
    async for piece in request.stream():
        content += piece
        if len(content) > most:
            raise too_large
    return bytes(content)


@cache
def _plotly() -> str:
    from plotly.offline import get_plotlyjs

    return str(get_plotlyjs())


def _assets() -> dict[str, Endpoint]:
    """A fixed list, so that no request names a file."""

    def serving(read: Callable[[], str | bytes], suffix: str) -> Endpoint:
        async def endpoint(request: HttpRequest) -> Response:
            return Response(read(), media_type=_ASSET_TYPES[suffix])

        return endpoint

    files = (
        own for own in (resources.files(__package__) / "static").iterdir() if Path(own.name).suffix in _ASSET_TYPES
    )
    found = {f"/{own.name}": serving(own.read_bytes, Path(own.name).suffix) for own in files}
    return found | {"/": found["/index.html"], "/plotly.js": serving(_plotly, ".js")}


class LivePage:
    """The application for one folder. `first_study` is the name of the file that a new tab opens."""

    def __init__(self, root: Path, token: str, port: int, first_study: str | None = None) -> None:
        self.folder, self._first_study = ServedFolder(root), first_study
        self.jobs, self._last_compiled = Jobs(self.folder.root), -_SECONDS_OF_A_KERNEL
        root, assets = self.folder.root, _assets()
        self.routes: dict[str, Endpoint] = {
            "/api/start": self._route(Request, self._start),
            "/api/status": self._route(Request, self._status),
            "/api/open": self._route(_Open, self._open),
            "/api/design": self._route(_Design, lambda own: design_view(own.draft, root, own.baseline, own.changed)),
            "/api/details": self._route(_OfDraft, lambda own: details_view(own.draft, root)),
            "/api/map": self._route(_Map, lambda own: design_space.map_view(own.draft, root, own.x)),
            "/api/pick": self._route(_Pick, lambda own: {"edits": design_space.picked(own.draft, root, own.values)}),
            "/api/paste": self._route(_Paste, lambda own: pasted_legs(own.draft, root, own.text)),
            "/api/text": self._route(_OfDraft, self._text),
            "/api/save": self._route(_Save, lambda own: self.folder.save(own.draft, own.name, own.checksum)),
            "/api/upload": self._refusing(self._upload),
            "/api/job/start": self._route(
                _Start, lambda own: {"job": self.jobs.start(own.kind, own.draft, own.options)}
            ),
            "/api/job/state": self._route(_OfJob, self._job_state),
            "/api/job/cancel": self._route(_OfJob, partial(self._job_state, cancels=True)),
            "/api/job/file": self._route(_Download, self._job_file),
        }
        routes = [Route(path, endpoint) for path, endpoint in assets.items()]
        routes += [Route(path, endpoint, methods=["POST"]) for path, endpoint in self.routes.items()]
        self.app = Guard(Starlette(routes=routes), token, port, frozenset(assets))

    def warm_up(self) -> None:
        """Load or compile the usual kernels while the user chooses a study."""
        work = partial(
            details_view,
            Draft(name="first.yaml", text=example_file(DEFAULT).read_text(encoding="utf-8")),
            self.folder.root,
        )
        threading.Thread(target=self._answer, args=(work,), daemon=True).start()

    def _answer(self, work: Callable[[], View | Response], study_name: str = "") -> Response:
        on_compile.set(self._note_compiling)
        try:
            view = work()
        except OptipropError as error:
            view = {"problems": problem_views(error, self.folder.root, study_name)}
        return view if isinstance(view, Response) else Response(json_text(view, None), media_type="application/json")

    def _note_compiling(self, kernel: str) -> None:
        self._last_compiled = time.monotonic()

    @staticmethod
    def _refusing(endpoint: Endpoint) -> Endpoint:
        async def guarded(request: HttpRequest) -> Response:
            try:
                return await endpoint(request)
            except _RefusedError as error:
                return refusal(*error.args)
            except ValidationError as error:
                first = error.errors()[0]
                return refusal(400, f"{'.'.join(map(str, first['loc'])) or 'the body'}: {first['msg']}"[:300])
            except ClientDisconnect:
                return refusal(400, "the body was cut short")
            except Exception as error:
                logging.getLogger("optiprop").error("error: %s failed: %r", request.url.path, error)
                return refusal(
                    500, f"optiprop failed on this request, which is a fault in the program: {error!r}"[:300]
                )

        return guarded

    def _route(self, model: type[Body], view: Callable[[Body], View | Response]) -> Endpoint:
        async def endpoint(request: HttpRequest) -> Response:
            body = model.model_validate_json(await _content(request, "application/json", MOST_JSON))
            name = body.draft.name if isinstance(body, _OfDraft) else ""
            return await run_in_threadpool(self._answer, partial(view, body), name)

        return self._refusing(endpoint)

    def _start(self, body: Request) -> View:
        about = {"firstStudy": self._first_study, "mostUpload": MOST_UPLOAD}
        return about | {"tableSuffixes": TABLE_SUFFIXES} | self.folder.starting_points() | form.form()

    def _status(self, body: Request) -> View:
        return {"isCompiling": time.monotonic() - self._last_compiled < _SECONDS_OF_A_KERNEL}

    def _open(self, body: _Open) -> View:
        openers = {
            "study": self.folder.open_study,
            "example": self.folder.open_example,
            "class": self.folder.open_class,
        }
        return openers[body.kind](body.name) | {"tables": self.folder.names(TABLE_SUFFIXES)}

    def _text(self, body: _OfDraft) -> View:
        with opened(body.draft, self.folder.root) as own:
            return {"text": own.text()}

    async def _upload(self, request: HttpRequest) -> Response:
        content = await _content(request, "application/octet-stream", MOST_UPLOAD)
        name = unquote(request.headers.get("x-file-name", ""))
        return await run_in_threadpool(self._answer, lambda: {"name": self.folder.store(name, content)})

    def _job_state(self, body: _OfJob, cancels: bool = False) -> dict[str, Any]:
        if (job := self.jobs.get(body.job)) is None:
            return {"status": "unknown"}
        if cancels:
            job.cancel()
        return job.state(body.known_result)

    def _job_file(self, body: _Download) -> Response:
        job: Job | None = self.jobs.get(body.job)
        if job is None or body.name not in job.files:
            return refusal(404, "the server no longer has this file; do the work again")
        return Response(job.files[body.name], media_type=FILE_TYPES[Path(body.name).suffix])
