"""The studio answers only its own page, stays in its folder, and destroys none of the user's files."""

import io
import shutil

import pytest
from PIL import Image

from bidilayout.studio.workspace import MAX_UPLOAD_BYTES

from ..conftest import ROOT
from .conftest import BLANK_CARD


@pytest.fixture
def outside_folder(tmp_path):
    """Return the folder above the studio's. It holds an image and a font that the studio must not read."""
    Image.new("RGB", (40, 40), "white").save(tmp_path / "secret.png")
    shutil.copy(ROOT / "fonts/NotoSans-Bold.ttf", tmp_path / "secret.ttf")
    return tmp_path


def test_the_server_answers_only_its_own_page(start_studio):
    studio = start_studio()
    assert studio.server.socket.getsockname()[0] == "127.0.0.1"
    page = studio.request(f"/?token={studio.token}")
    assert page.status == 200
    assert "default-src 'none'" in page.headers["Content-Security-Policy"]
    assert studio.request(f"/static/{studio.token}/main.js").status == 200
    assert studio.request("/api/session", {}).status == 200
    refused_responses = [
        studio.request("/"),
        studio.request("/?token=wrong%FF"),
        studio.request("/static/wrong/main.js"),
        studio.request("/api/session", {}, headers={"X-Token": ""}),
        studio.request(f"/api/session?token={studio.token}", {}, headers={"X-Token": "wrong"}),
        studio.request("/api/session", {}, headers={"Host": "example.org"}),
        studio.request(f"/?token={studio.token}", headers={"Host": "localhost"}),
        studio.request("/api/session", {}, headers={"Origin": "http://example.org"}),
        studio.request("/api/session", {}, headers={"Origin": "null"}),
    ]
    assert [response.status for response in refused_responses] == [403] * len(refused_responses)
    assert studio.request(f"/static/{studio.token}/..%2Fserver.py").status == 404


def test_an_upload_above_the_limit_is_refused(start_studio):
    headers = {"Content-Length": str(MAX_UPLOAD_BYTES + 1)}
    assert start_studio().request("/upload/image?name=a.png", b"", headers=headers).status == 413


def test_a_malformed_request_gets_the_status_400(start_studio):
    studio = start_studio()
    for body in (b"{", [], {"source": 1}):
        assert studio.request("/api/card", body).status == 400


@pytest.mark.parametrize("is_absolute", [False, True])
def test_no_file_outside_the_folder_is_read(start_studio, outside_folder, is_absolute):
    prefix = outside_folder.as_posix() if is_absolute else ".."
    image = f"{prefix}/secret.png"
    font = f"{prefix}/secret.ttf"
    studio = start_studio()

    # The template names the file.
    for document in (
        {"image": image},
        BLANK_CARD | {"picture": [{"file": image}]},
        BLANK_CARD | {"font": font, "text": [{"text": "a"}]},
        BLANK_CARD | {"text": [{"text": "a", "region": image}]},
        BLANK_CARD | {"text": [{"text": f'<span font="{font}">a</span>', "markup": True}]},
    ):
        assert "lies outside" in studio.preview_card(document)["error"]["message"]

    # A cell of the table names the file.
    table = studio.open_table("a.csv", f"name,photo,face\na,{image},{font}\n".encode())
    for boxes in (
        {"picture": [{"file": "{photo}"}]},
        {"text": [{"text": "a", "font": "{face}"}]},
        {"text": [{"text": "a", "region": "{photo}"}]},
    ):
        assert "lies outside" in studio.preview_card(BLANK_CARD | boxes, table)["error"]["message"]

    # The export reads the file in another thread.
    document = BLANK_CARD | {"text": [{"text": "a", "font": "{face}"}]}
    progress = studio.export(document, table, format="png")
    assert progress["failed"] == 1
    assert "lies outside" in progress["problems"][0]["message"]

    # The list of fonts names the file.
    assert (
        studio.request("/api/font-sample", {"font": font, "text": "a"}).value["error"]["code"] == "file-outside-folder"
    )

    # An option of the Text view names the file.
    for option, path in (("font", font), ("region", image)):
        error = studio.request("/api/text", {"text": "a", "options": {option: path}, "zoom": 1}).value["error"]
        assert (error["key"], error["code"]) == (option, "file-outside-folder")


def test_no_file_is_written_outside_the_folder_or_replaced(start_studio, outside_folder):
    studio = start_studio()
    for name in ("../other.toml", str(outside_folder / "other.toml"), "people.xlsx", "badge.toml"):
        request = {"name": name, "source": "", "document": BLANK_CARD, "version": None}
        assert studio.request("/api/save", request).status == 400

    first_image = (outside_folder / "secret.png").read_bytes()
    buffer = io.BytesIO()
    Image.new("RGB", (9, 9)).save(buffer, "png")
    second_image = buffer.getvalue()
    stored_names = [
        studio.request("/upload/image?name=../secret.png", data).value["name"]
        for data in (first_image, second_image, first_image)
    ]
    assert stored_names == ["secret.png", "secret-2.png", "secret.png"]
    assert studio.request("/upload/image?name=a.py", first_image).status == 400
    assert sorted(path.name for path in outside_folder.iterdir()) == ["badges", "secret.png", "secret.ttf"]


def test_a_file_that_has_changed_on_disk_is_not_overwritten(start_studio, folder):
    studio = start_studio()
    template = studio.request("/api/session", {}).value["template"]
    (folder / "badge.toml").write_text("# mine")
    assert "changed on disk" in studio.request("/api/save", template).value["error"]["message"]
    assert (folder / "badge.toml").read_text() == "# mine"


def test_a_template_with_a_mistake_replaces_no_file(start_studio, folder):
    studio = start_studio()
    original_content = (folder / "badge.toml").read_bytes()
    template = studio.request("/api/session", {}).value["template"]
    template["document"]["text"][0]["text"] = "{name"
    assert "Not saved" in studio.request("/api/save", template).value["error"]["message"]
    assert (folder / "badge.toml").read_bytes() == original_content
