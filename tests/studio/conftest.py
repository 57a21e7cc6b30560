import http.client
import json
import shutil
import threading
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

    def preview_card(self, document):
        """Return the preview of the first row, for a template that is given as plain data."""
        request = {"source": "", "document": document, "rowIndex": 0, "maxSize": [300, 300]}
        return self.request("/api/card", request).value


@pytest.fixture
def folder(tmp_path):
    """Return a copy of the sample folder of badges, for the studio to work in."""
    return shutil.copytree(ROOT / "samples/badges", tmp_path / "badges")


@pytest.fixture
def start_studio(folder):
    """Return a function that starts a RunningStudio in `folder`. It is stopped after the test."""
    studios = []

    def start(template="badge.toml", table=None):
        table_path = str(folder / table) if table else None
        studio = RunningStudio(Workspace(text=None, template=str(folder / template), table=table_path))
        studios.append(studio)
        return studio

    yield start
    for studio in studios:
        studio.server.shutdown()
        studio.server.server_close()
