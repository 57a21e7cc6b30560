"""The studio's HTTP server: its routes, and the guards that keep other programs and web pages out.

The page sends JSON to /api/NAME, and files to /upload/KIND. To add a call, list its function in `_list_calls`.

There are four guards. The server listens only on the loopback address. It refuses any Host or Origin header but its
own. Every request must carry a secret token, which is part of the address that the command prints. And a request may
read and write files only in the workspace's folder.
"""

import hmac
import html
import json
import secrets
import socketserver
import sys
from collections.abc import Callable
from functools import partial
from http import HTTPStatus
from importlib import resources
from typing import Any
from wsgiref.simple_server import WSGIRequestHandler, WSGIServer

import bottle

from ..batch.tasks import failure_message
from ..support import validate
from ..support.confinement import confined_to
from ..support.errors import Error, InvalidValueError, Message
from . import LANGUAGES, card_preview, font_list, text_inspection
from .answers import message_as_dict
from .card_export import CardExporter
from .workspace import MAX_UPLOAD_BYTES, MAX_UPLOAD_MEGABYTES, Workspace

_LOOPBACK_ADDRESS = "127.0.0.1"
_TOKEN_BYTES = 24
# Every response has these. They let the page load nothing from elsewhere, and let no other page embed it.
_SECURITY_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}
_CONTENT_TYPES = {"js": "text/javascript", "css": "text/css"}
# A request can only pick from this list; its path never reaches the file system.
_STATIC_FILES = {file.name: file for file in resources.files(__package__).joinpath("static").iterdir()}


def _list_calls(workspace: Workspace) -> dict[str, Callable[[Any], Any]]:
    """Return the function for each /api/NAME. It takes the request's JSON, and returns data for JSON or bytes."""
    exporter = CardExporter(workspace)
    return {
        "session": lambda _: workspace.describe(),
        "catalogue": _read_catalogue,
        "font-families": lambda _: text_inspection.list_font_families(),
        # The Text view
        "text": partial(text_inspection.preview_text, workspace),
        "explain-character": partial(text_inspection.explain_character, workspace),
        "download": partial(text_inspection.render_download, workspace),
        # The Card view
        "card": partial(card_preview.preview_card, workspace),
        "longest-rows": partial(card_preview.find_longest_rows, workspace),
        "rows-with-warnings": partial(card_preview.find_rows_with_warnings, workspace),
        "fonts": partial(font_list.list_fonts, workspace),
        "font-sample": partial(font_list.draw_font_sample, workspace),
        "table": workspace.tables.describe,
        "saved-jobs": lambda _: workspace.list_saved_jobs(),
        "open": workspace.open_job,
        "save": workspace.save_job,
        "export": exporter.start,
        "export-progress": exporter.progress,
        "export-result": exporter.result,
    }


def _read_catalogue(request: dict[str, Any]) -> Any:
    """Return the page's words in the request's `language`."""
    language = validate.choice("language", request["language"], LANGUAGES)
    return json.loads(resources.files(__package__).joinpath("languages", f"{language}.json").read_bytes())


class Server(socketserver.ThreadingMixIn, WSGIServer):
    """The server of one workspace. `address` is the URL of its page, with the token. The port 0 means any free one."""

    daemon_threads = True
    allow_reuse_address = sys.platform != "win32"  # On Windows, this would let another program take the port.

    def __init__(self, workspace: Workspace, port: int) -> None:
        try:
            super().__init__((_LOOPBACK_ADDRESS, port), _SilentRequestHandler)
        except OSError as error:
            raise InvalidValueError(
                f"cannot listen on port {port}: {error.strerror}; give another --port", code="port-unavailable"
            ) from None
        token = secrets.token_urlsafe(_TOKEN_BYTES)
        host = f"{_LOOPBACK_ADDRESS}:{self.server_port}"
        self.address = f"http://{host}/?token={token}"
        self.set_app(_Application(workspace, host, token))

    def server_bind(self) -> None:
        """Bind the socket. Unlike the inherited method, do not ask the network for this machine's name."""
        socketserver.TCPServer.server_bind(self)
        self.server_name = _LOOPBACK_ADDRESS
        self.server_port = self.socket.getsockname()[1]
        self.setup_environ()


class _SilentRequestHandler(WSGIRequestHandler):
    timeout = 60  # seconds

    def log_message(self, *_: object) -> None:
        """Log nothing, because the address of a request may hold the token."""


class _Application:
    """The WSGI application: it checks each request, and answers it by its route."""

    def __init__(self, workspace: Workspace, host: str, token: str) -> None:
        self._workspace = workspace
        self._host = host
        self._token = token
        self._calls = _list_calls(workspace)
        self._router = bottle.Bottle()
        self._router.add_hook("before_request", self._check_request)
        self._router.route("/", "GET", self._serve_page)
        self._router.route("/static/<token>/<name>", "GET", self._serve_static_file)
        self._router.route("/api/<name>", "POST", self._serve_call)
        self._router.route("/upload/<kind>", "POST", self._serve_upload)

    def __call__(self, environ: Any, start_response: Any) -> Any:
        def start_with_security_headers(status: str, headers: list[tuple[str, str]], *exception_info: Any) -> Any:
            return start_response(status, [*headers, *_SECURITY_HEADERS.items()], *exception_info)

        return self._router(environ, start_with_security_headers)

    def _check_request(self) -> None:
        """Refuse a request that comes from another page, or that lacks the token."""
        environ = bottle.request.environ
        expected_origin = f"http://{self._host}"
        if environ.get("HTTP_HOST") != self._host or environ.get("HTTP_ORIGIN", expected_origin) != expected_origin:
            raise _refusal("the studio answers only its own page", HTTPStatus.FORBIDDEN)
        if not hmac.compare_digest(_token_of_request().encode("utf-8", "replace"), self._token.encode()):
            raise _refusal(
                "open the whole address that `bidilayout studio` printed, with its token", HTTPStatus.FORBIDDEN
            )

    def _serve_page(self) -> str:
        return _STATIC_FILES["index.html"].read_text("utf-8").replace("{token}", html.escape(self._token))

    def _serve_static_file(self, token: str, name: str) -> Any:
        """Return a script or the style sheet. `_check_request` has checked the token already."""
        extension = name.rpartition(".")[2]
        if name not in _STATIC_FILES or extension not in _CONTENT_TYPES:
            return _refusal("there is no such file", HTTPStatus.NOT_FOUND)
        return _response(_STATIC_FILES[name].read_bytes(), f"{_CONTENT_TYPES[extension]}; charset=utf-8")

    def _serve_call(self, name: str) -> Any:
        if name not in self._calls:
            return _refusal("there is no such call", HTTPStatus.NOT_FOUND)
        return self._run_in_folder(lambda: self._calls[name](json.loads(_read_body())))

    def _serve_upload(self, kind: str) -> Any:
        file_name = bottle.request.query.getunicode("name", "")
        return self._run_in_folder(lambda: self._workspace.receive_upload(kind, file_name, _read_body()))

    def _run_in_folder(self, work: Callable[[], Any]) -> Any:
        """Run `work` with access only to the workspace's folder. Return its result, or its error, as a response."""
        try:
            with confined_to(self._workspace.folder):
                result = work()
        except bottle.HTTPResponse:  # This is a refusal, which Bottle sends as it is.
            raise
        except (Error, MemoryError) as error:
            return _error_response(failure_message(error), HTTPStatus.BAD_REQUEST)
        except Exception as error:  # The request lacks a field, for example, or is not JSON.
            return _refusal(f"bad request: {error!r}", HTTPStatus.BAD_REQUEST)
        if isinstance(result, bytes):
            return _response(result, "application/octet-stream")
        return _json_response(result)


def _token_of_request() -> str:
    """Return the token that the current request carries, or an empty string.

    A POST has it in a header, and the page's address has it in the query. A static file has it in its path, so that the
    relative imports between the scripts carry it too.
    """
    request = bottle.request
    if request.method == "POST":
        return str(request.environ.get("HTTP_X_TOKEN", ""))
    token_in_path = request.path.split("/")[2] if request.path.startswith("/static/") else ""
    return str(token_in_path or request.query.get("token", ""))


def _read_body() -> bytes:
    """Return the body of the current request. Bottle's `request.body` would write a large one to a temporary file."""
    environ = bottle.request.environ
    length = environ.get("CONTENT_LENGTH") or "0"
    if not length.isascii() or not length.isdigit() or int(length) > MAX_UPLOAD_BYTES:
        raise _refusal(
            f"the studio takes at most {MAX_UPLOAD_MEGABYTES} MB at a time", HTTPStatus.REQUEST_ENTITY_TOO_LARGE
        )
    return bytes(environ["wsgi.input"].read(int(length)))


def _response(body: bytes | str, content_type: str, status: HTTPStatus = HTTPStatus.OK) -> Any:
    return bottle.HTTPResponse(body, status.value, {"Content-Type": content_type})


def _json_response(value: object, status: HTTPStatus = HTTPStatus.OK) -> Any:
    return _response(json.dumps(value, default=str), "application/json", status)


def _error_response(message: Message, status: HTTPStatus) -> Any:
    return _json_response({"error": message_as_dict(message)}, status)


def _refusal(reason: str, status: HTTPStatus) -> Any:
    """Return the response to a request that the page would not send. It may be returned or raised."""
    return _error_response(Message(reason, code="bad-request"), status)
