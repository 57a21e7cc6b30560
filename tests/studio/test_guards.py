import io
import shlex
import shutil
import time
import tomllib

import pytest
from PIL import Image

from bidilayout.studio.template_editing import document_of, edited
from bidilayout.studio.workspace import LARGEST_UPLOAD

from ..conftest import ROOT
from ..helpers import RLM, hebrew

BLANK = {"size": [200, 100]}


def card(own, document):
    return own.ask("/api/card", {"source": "", "document": document, "row": 0, "room": [300, 300]}).value


def test_it_answers_only_its_own_page(studio):
    own = studio()
    assert own.server.socket.getsockname()[0] == "127.0.0.1"
    page = own.ask(f"/?token={own.token}")
    assert page.status == 200 and "default-src 'none'" in page.headers["Content-Security-Policy"]
    assert own.ask(f"/static/{own.token}/main.js").status == own.ask("/api/start", {}).status == 200
    refused = [
        own.ask("/"),
        own.ask("/?token=wrong%FF"),
        own.ask("/static/wrong/main.js"),
        own.ask("/api/start", {}, **{"X-Token": ""}),
        own.ask(f"/api/start?token={own.token}", {}, **{"X-Token": "wrong"}),
        own.ask("/api/start", {}, Host="example.org"),
        own.ask(f"/?token={own.token}", Host="localhost"),
        own.ask("/api/start", {}, Origin="http://example.org"),
        own.ask("/api/start", {}, Origin="null"),
    ]
    assert [answer.status for answer in refused] == [403] * len(refused)
    assert own.ask(f"/static/{own.token}/..%2Fserver.py").status == 404


def test_uploads_have_a_limit_and_bad_requests_an_answer(studio):
    own = studio()
    assert own.ask("/upload/picture?name=a.png", b"", **{"Content-Length": str(LARGEST_UPLOAD + 1)}).status == 413
    assert [own.ask("/api/card", body).status for body in (b"{", [], {"source": 1})] == [400] * 3


@pytest.fixture
def outside(tmp_path):
    Image.new("RGB", (40, 40), "white").save(tmp_path / "secret.png")
    shutil.copy(ROOT / "fonts/NotoSans-Bold.ttf", tmp_path / "secret.ttf")
    return tmp_path


@pytest.mark.parametrize("is_absolute", [False, True])
def test_no_file_outside_the_folder_is_read(studio, outside, is_absolute):
    picture, font = (
        (outside / name).as_posix() if is_absolute else f"../{name}" for name in ("secret.png", "secret.ttf")
    )
    own = studio()
    documents = [
        {"image": picture},
        BLANK | {"picture": [{"file": picture}]},
        BLANK | {"font": font, "text": [{"text": "a"}]},
        BLANK | {"text": [{"text": "a", "region": picture}]},
        BLANK | {"text": [{"text": f'<span font="{font}">a</span>', "markup": True}]},
    ]
    assert all("lies outside" in card(own, document)["error"]["message"] for document in documents)
    own.ask("/upload/table?name=a.csv", f"name,photo,face\na,{picture},{font}\n".encode())
    for boxes in (
        {"picture": [{"file": "{photo}"}]},
        {"text": [{"text": "a", "font": "{face}"}]},
        {"text": [{"text": "a", "region": "{photo}"}]},
    ):
        assert "lies outside" in card(own, BLANK | boxes)["error"]["message"]
    request = {
        "source": "",
        "document": BLANK | {"text": [{"text": "a", "font": "{face}"}]},
        "paper": "",
        "format": "png",
    }
    own.ask("/api/make", request)
    while (state := own.ask("/api/progress", {}).value)["isRunning"]:
        time.sleep(0.01)
    assert state["failed"] == 1 and "lies outside" in "".join(state["messages"])
    for name, path in (("font", font), ("region", picture)):
        answer = own.ask("/api/text", {"text": "a", "options": {name: path}, "zoom": 1}).value
        assert (answer["error"]["key"], answer["error"]["code"]) == (name, "file-outside-folder")


def test_no_file_is_written_outside_or_replaced(studio, folder, outside):
    own, before = studio(), (outside / "secret.png").read_bytes()
    for name in ("../other.toml", str(outside / "other.toml"), "people.xlsx", "badge.toml"):
        assert own.ask("/api/save", {"name": name, "source": "", "document": BLANK, "version": None}).status == 400
    Image.new("RGB", (9, 9)).save(file := io.BytesIO(), "png")
    names = [
        own.ask("/upload/picture?name=../secret.png", data).value["name"] for data in (before, file.getvalue(), before)
    ]
    assert names == ["secret.png", "secret-2.png", "secret.png"]
    assert own.ask("/upload/picture?name=a.py", before).status == 400
    assert sorted(path.name for path in outside.iterdir()) == ["badges", "secret.png", "secret.ttf"]


def test_a_file_that_has_changed_on_disk_is_not_overwritten(studio, folder):
    own = studio()
    opened = own.ask("/api/start", {}).value["template"]
    (folder / "badge.toml").write_text("# mine")
    assert "changed on disk" in own.ask("/api/save", opened).value["error"]["message"]
    assert (folder / "badge.toml").read_text() == "# mine"


SOURCE = """# A card
size = [200, 100]  # points

[[text]]
text = "a"  # goes
[[text]]
text = 'b'  # stays
letter-spacing = 1.50
at = [1, 2]  # its place
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_saving_keeps_comments_and_other_keys(newline):
    document = document_of(source := SOURCE.replace("\n", newline), "")
    assert edited(source, document) == source
    del document["text"][0]
    document["text"][0]["at"] = [3, "4mm"]
    document["text"].append({"text": hebrew(f'A "{RLM}\\\n')})
    document |= {"dpi": 300, "qr": [{"text": "c", "size": 50}]}
    text = edited(source, document)
    assert all(part in text for part in ("# A card", "# points", "'b'  # stays", "= 1.50", "# its place"))
    del document["text"][0]["_origin"]
    assert tomllib.loads(text) == document and text.count("\n") == text.count(newline)


@pytest.mark.parametrize("boxes", ['[text]\ntext = "a"\n', 'text = [{text = "a"}]\n'])
def test_other_ways_to_write_a_box(boxes):
    document = document_of(source := f"size = [9, 9]\n{boxes}", "")
    document["text"].append({"text": "b"})
    assert tomllib.loads(edited(source, document))["text"] == [{"text": "a"}, {"text": "b"}]


@pytest.mark.skipif(shutil.which("sh") is None, reason="the command is for PowerShell there")
def test_the_code_and_the_command_make_the_picture(studio, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = {"size": "30", "width": "200.5", "align": "center", "tailoring": "codes,digits=arabic", "weight": "bold"}
    request = {"text": hebrew(f"-AB 'c++' \"{RLM}12\"\n\\D"), "options": options, "zoom": 1, "format": "png"}
    own = studio()
    answer, expected = (
        own.ask("/api/text", request).value,
        Image.open(io.BytesIO(own.ask("/api/download", request).value)),
    )
    assert RLM not in answer["python"]
    exec(answer["python"], {})
    assert Image.open("text.png").tobytes() == expected.tobytes()
    (tmp_path / "text.png").unlink()
    assert cli(*shlex.split(answer["command"])[1:]).status == 0
    assert Image.open("text.png").tobytes() == expected.tobytes()


@pytest.mark.parametrize("removed", [[0], [1], [2], [0, 1, 2]])
def test_a_box_takes_its_own_comments_along(removed):
    boxes = [f'# about {name}\n[[text]]\ntext = "{name}"\n# inside {name}\nsize = 9\n\n' for name in "abc"]
    document = document_of(source := "size = [9, 9]\n\n" + "".join(boxes), "")
    document["text"] = [box for number, box in enumerate(document["text"]) if number not in removed]
    assert edited(source, document) == "size = [9, 9]\n\n" + "".join(boxes[n] for n in range(3) if n not in removed)


def test_a_faulty_template_replaces_no_file(studio, folder):
    own, before = studio(), (folder / "badge.toml").read_bytes()
    opened = own.ask("/api/start", {}).value["template"]
    opened["document"]["text"][0]["text"] = "{name"
    assert "Not saved" in own.ask("/api/save", opened).value["error"]["message"]
    assert (folder / "badge.toml").read_bytes() == before


def test_the_outline_of_an_anchored_text_lies_around_its_anchor(studio):
    box = {"text": hebrew("ABC"), "at": [100, 50], "anchor": "mm", "width": 180}
    assert card(studio(), BLANK | {"text": [box]})["boxes"]["[[text]] 1"]["rect"][::2] == pytest.approx([10, 190])
