"""What the server tells the page about a text or a card is true."""

import io
import shlex
import shutil

import pytest
from PIL import Image

from ..helpers import RLM, hebrew
from .conftest import BLANK_CARD


@pytest.mark.skipif(shutil.which("sh") is None, reason="the command is for PowerShell there")
def test_the_copied_python_and_command_make_the_downloaded_image(start_studio, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = {"size": "30", "width": "200.5", "align": "center", "tailoring": "codes,digits=arabic", "weight": "bold"}
    request = {"text": hebrew(f"-AB 'c++' \"{RLM}12\"\n\\D"), "options": options, "zoom": 1, "format": "png"}
    studio = start_studio()
    preview = studio.request("/api/text", request).value
    downloaded_image = Image.open(io.BytesIO(studio.request("/api/download", request).value))

    assert RLM not in preview["python"]
    exec(preview["python"], {})
    assert Image.open("text.png").tobytes() == downloaded_image.tobytes()

    (tmp_path / "text.png").unlink()
    _, *arguments = shlex.split(preview["command"])
    assert cli(*arguments).status == 0
    assert Image.open("text.png").tobytes() == downloaded_image.tobytes()


def test_the_outline_of_an_anchored_text_lies_around_its_anchor(start_studio):
    box = {"text": hebrew("ABC"), "at": [100, 50], "anchor": "mm", "width": 180}
    preview = start_studio().preview_card(BLANK_CARD | {"text": [box]})
    left, _, right, _ = preview["boxes"]["[[text]] 1"]["rect"]
    assert [left, right] == pytest.approx([10, 190])
