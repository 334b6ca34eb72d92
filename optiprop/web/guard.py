"""Every request passes here first. Any web page and any user of this machine can reach a loopback port."""

import hmac
from collections.abc import Collection

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

TOKEN_HEADER = "x-optiprop-token"
# plotly.js styles its plots inline, and draws a map as an image.
_POLICY = (
    "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_ON_EVERY_RESPONSE = {
    "content-security-policy": _POLICY,
    "x-content-type-options": "nosniff",
    "x-frame-options": "DENY",
    "referrer-policy": "no-referrer",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-store",
}


def refusal(status: int, cause: str) -> JSONResponse:
    return JSONResponse({"problems": [{"key": None, "text": cause}]}, status)


class Guard:
    """Refuses another Host or Origin, and all but the `public` paths without the token."""

    def __init__(self, app: ASGIApp, token: str, port: int, public: Collection[str]) -> None:
        self._app, self._token, self._public = app, token.encode(), public
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    def _objection(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        if len(hosts := headers.getlist("host")) != 1 or hosts[0].lower() not in self._hosts:
            return "the Host is not this machine's loopback address and port"
        if any(origin.lower() != f"http://{hosts[0].lower()}" for origin in headers.getlist("origin")):
            return "the request comes from another Origin"
        is_public = scope["path"] in self._public and scope["method"] in ("GET", "HEAD")
        if not is_public and not hmac.compare_digest(headers.get(TOKEN_HEADER, "").encode(), self._token):
            return "the token is missing, or is from an earlier run; open the address that `optiprop serve` printed"
        return None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_ON_EVERY_RESPONSE)
            await send(message)

        if scope["type"] == "http":
            objection = self._objection(scope)
            await (self._app if objection is None else refusal(403, objection))(scope, receive, send_with_headers)
