"""The server: its guards, and the way from each address to a function."""

import hmac
import html
import json
import secrets
import socketserver
import sys
from collections.abc import Callable
from importlib import resources
from typing import Any
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer

import bottle

from ..batch.tasks import failure_message
from ..support.confinement import confined_to
from ..support.errors import Error, InvalidValueError, Message
from . import card_preview, text_inspection
from .card_export import Maker
from .workspace import LARGEST_UPLOAD, Workspace, described

_HOST = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_TYPES = {"js": "text/javascript", "css": "text/css"}
_STATIC = {file.name: file for file in resources.files(__package__).joinpath("static").iterdir()}


class _Quiet(WSGIRequestHandler):
    timeout = 60

    def log_message(self, *_: object) -> None:
        """A request's address may hold the token."""


class Server(socketserver.ThreadingMixIn, WSGIServer):
    daemon_threads = True
    allow_reuse_address = sys.platform != "win32"  # there it would let another program take the port

    def __init__(self, workspace: Workspace, port: int) -> None:
        try:
            super().__init__((_HOST, port), _Quiet)
        except OSError as error:
            raise InvalidValueError(f"cannot listen on port {port}: {error.strerror}; give another --port") from None
        token, host = secrets.token_urlsafe(24), f"{_HOST}:{self.server_port}"
        self.address = f"http://{host}/?token={token}"
        self.set_app(_application(workspace, host, token))

    def server_bind(self) -> None:
        """Without asking the network for this machine's name."""
        socketserver.TCPServer.server_bind(self)
        self.server_name, self.server_port = _HOST, self.socket.getsockname()[1]
        self.setup_environ()


def _json(value: object, status: int = 200) -> Any:
    return bottle.HTTPResponse(json.dumps(value, default=str), status, {"Content-Type": "application/json"})


def _refusal(cause: str, status: int) -> Any:
    return _json({"error": described(Message(cause, code="bad-request"))}, status)


def _application(workspace: Workspace, host: str, token: str) -> Any:
    app, request, maker = bottle.Bottle(), bottle.request, Maker()
    calls: dict[str, Callable[[Workspace, Any], Any]] = {
        "start": lambda own, _: own.start(),
        "families": lambda _, __: text_inspection.families(),
        "text": text_inspection.shown,
        "why": text_inspection.why,
        "download": text_inspection.download,
        "card": card_preview.shown,
        "scan": card_preview.scanned,
        "save": Workspace.save,
        "make": maker.start,
        "progress": maker.progress,
        "made": maker.result,
    }

    def guard() -> None:
        get = request.environ.get
        if get("HTTP_HOST") != host or get("HTTP_ORIGIN", f"http://{host}") != f"http://{host}":
            raise _refusal("the studio answers only its own page", 403)
        in_path = request.path.split("/")[2] if request.path.startswith("/static/") else None
        given = get("HTTP_X_TOKEN", "") if request.method == "POST" else in_path or request.query.get("token", "")
        if not hmac.compare_digest(given.encode("utf-8", "replace"), token.encode()):
            raise _refusal("open the whole address that `bidilayout studio` printed, with its token", 403)

    def body() -> bytes:
        """Bottle's own would put a large one into a temporary file."""
        length = request.environ.get("CONTENT_LENGTH") or "0"
        if not length.isascii() or not length.isdigit() or int(length) > LARGEST_UPLOAD:
            raise _refusal(f"the studio takes at most {LARGEST_UPLOAD >> 20} MB at a time", 413)
        return bytes(request.environ["wsgi.input"].read(int(length)))

    def answer(work: Callable[[], Any]) -> Any:
        try:
            with confined_to(workspace.folder):
                result = work()
        except bottle.HTTPResponse:
            raise
        except Exception as error:
            if isinstance(error, Error | MemoryError):
                return _json({"error": described(failure_message(error))}, 400)
            return _refusal(f"bad request: {error!r}", 400)
        if isinstance(result, bytes):
            return bottle.HTTPResponse(result, 200, {"Content-Type": "application/octet-stream"})
        return _json(result)

    def index() -> str:
        return _STATIC["index.html"].read_text("utf-8").replace("{token}", html.escape(token))

    def static(name: str, **_: str) -> Any:
        kind = _TYPES.get(name.rpartition(".")[2])
        if name not in _STATIC or kind is None:
            return _refusal("there is no such file", 404)
        return bottle.HTTPResponse(_STATIC[name].read_bytes(), 200, {"Content-Type": f"{kind}; charset=utf-8"})

    def call(name: str) -> Any:
        if name not in calls:
            return _refusal("there is no such call", 404)
        return answer(lambda: calls[name](workspace, json.loads(body())))

    def upload(kind: str) -> Any:
        return answer(lambda: workspace.take(kind, request.query.getunicode("name", ""), body()))

    def with_headers(environ: Any, start_response: Any) -> Any:
        return app(environ, lambda status, headers, *more: start_response(status, [*headers, *_HEADERS.items()], *more))

    app.add_hook("before_request", guard)
    app.route("/", "GET", index)
    app.route("/static/<given>/<name>", "GET", static)
    app.route("/api/<name>", "POST", call)
    app.route("/upload/<kind>", "POST", upload)
    return with_headers
