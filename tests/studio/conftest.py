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


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(ROOT / "samples/badges", tmp_path / "badges")


@pytest.fixture
def studio(folder):
    """Starts one on a free port."""
    servers = []

    def start(text=None, template="badge.toml", table=None):
        server = Server(Workspace(text, str(folder / template), table and str(folder / table)), 0)
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        servers.append(server)
        address = urlsplit(server.address)
        token = address.query.removeprefix("token=")

        def ask(path, body=None, **headers):
            connection = http.client.HTTPConnection(address.netloc)
            data = body if body is None or isinstance(body, bytes) else json.dumps(body)
            connection.request("GET" if body is None else "POST", path, data, {"X-Token": token} | headers)
            response = connection.getresponse()
            content = response.read()
            connection.close()
            is_json = response.headers["Content-Type"] == "application/json"
            return SimpleNamespace(
                status=response.status, headers=response.headers, value=json.loads(content) if is_json else content
            )

        return SimpleNamespace(address=server.address, token=token, ask=ask, server=server)

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()
