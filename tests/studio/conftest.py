import http.client
import json
import shutil
import threading
import time
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest

from bidilayout.studio.server import Server
from bidilayout.studio.workspace import Workspace

from ..conftest import ROOT

BLANK_CARD = {"size": [200, 100]}


class RunningStudio:
    """A server of the studio on a free port, and the means to send it requests."""

    def __init__(self, workspace):
        self.server = Server(workspace, port=0)
        threading.Thread(target=self.server.serve_forever, kwargs={"poll_interval": 0.02}, daemon=True).start()
        self.address = self.server.address
        self.token = urlsplit(self.address).query.removeprefix("token=")

    def request(self, path, body=None, headers=None):
        """Send a GET, or with a body, a POST. Return the `status`, the `headers` and the `value` (JSON or bytes)."""
        method = "GET" if body is None else "POST"
        if body is not None and not isinstance(body, bytes):
            body = json.dumps(body)
        connection = http.client.HTTPConnection(urlsplit(self.address).netloc)
        connection.request(method, path, body, {"X-Token": self.token} | (headers or {}))
        response = connection.getresponse()
        value = response.read()
        connection.close()
        if response.headers["Content-Type"] == "application/json":
            value = json.loads(value)
        return SimpleNamespace(status=response.status, headers=response.headers, value=value)

    def open_table(self, name, data):
        """Upload a table, and return the choice by which requests name it."""
        return self.request(f"/upload/table?name={name}", data).value["table"]

    def export(self, document, table, **options):
        """Make all cards, and return the last progress."""
        request = {"source": "", "document": document, "table": table, "export": options}
        progress = self.request("/api/export", request).value
        while progress["isRunning"]:
            time.sleep(0.01)
            progress = self.request("/api/export-progress", progress).value
        return progress

    def preview_card(self, document, table=None):
        """Return the preview of the first row, for a template that is given as plain data."""
        request = {"source": "", "document": document, "table": table, "rowIndex": 0, "maxSize": [300, 300]}
        return self.request("/api/card", request).value


@pytest.fixture
def folder(tmp_path):
    """Return a copy of the sample folder of badges, for the studio to work in."""
    return shutil.copytree(ROOT / "samples/badges", tmp_path / "badges")


@pytest.fixture
def start_studio(folder, monkeypatch):
    """Return a function that starts a RunningStudio in `folder`. It is stopped after the test."""
    studios = []

    def start(template="badge.toml", table=None, language=None):
        if template is None:  # The studio then works in the current folder.
            monkeypatch.chdir(folder)
        template_path = str(folder / template) if template else None
        table_path = str(folder / table) if table else None
        studio = RunningStudio(Workspace(text=None, template=template_path, table=table_path, language=language))
        studios.append(studio)
        return studio

    yield start
    for studio in studios:
        studio.server.shutdown()
        studio.server.server_close()


@pytest.fixture(scope="module")
def browser(program):
    sync_api = pytest.importorskip("playwright.sync_api")
    path = program("chromium")
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def open_page(browser):
    """Yield a function that opens a page. The test fails if a script fails, breaks the policy, or asks another host."""
    problems = []
    pages = []

    def check_console_message(message):
        if "Content Security" in message.text:
            problems.append(message.text)

    def check_request(request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:", "data:")):
            problems.append(request.url)

    def open_page(locale="en-GB", size=(1280, 800)):
        page = browser.new_page(viewport={"width": size[0], "height": size[1]}, locale=locale)
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", check_console_message)
        page.on("request", check_request)
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert problems == []


@pytest.fixture
def page(open_page):
    return open_page()
