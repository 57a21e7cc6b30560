"""An image file as the background, through `bidilayout render --onto`."""

import pytest
from PIL import Image

import bidilayout as bl

from ..helpers import HOUSE
from .helpers import STEP_FONT


def test_render_onto_an_image_places_the_text_and_keeps_the_dpi(cli, tmp_path):
    font = tmp_path / "step.ttf"
    font.write_bytes(STEP_FONT)
    Image.new("RGB", (100, 50), "blue").save(tmp_path / "photo.png", dpi=(144, 144))
    command = ["render", "a", "--font", font, "--size", 10, "--onto", tmp_path / "photo.png", "-o", tmp_path / "a.png"]
    assert cli(*command, "--at", "0.5in,50%", "--anchor", "ls", "--angle", 90, "--color", "red").status == 0
    image = Image.open(tmp_path / "a.png")
    assert image.getchannel("R").getbbox() == (64, 19, 72, 25)
    assert round(image.info["dpi"][0]) == 144
    assert "cut off" in cli(*command, "--at", "98,0").err
    assert "--padding cannot" in cli(*command, "--padding", 3).err


def test_a_position_without_a_background_is_refused(cli, tmp_path):
    assert "--onto" in cli("render", "a", "--at", "1,1", "-o", tmp_path / "b.png").err


@pytest.mark.parametrize(("name", "flags"), [("a.png", ["--mode", "RGB"]), ("a.pbm", []), ("a.pgm", [])])
def test_a_transparent_background_becomes_white_in_a_mode_without_alpha(cli, tmp_path, name, flags):
    Image.new("RGBA", (60, 40)).save(tmp_path / "transparent.png")
    assert cli("render", "a", "--onto", tmp_path / "transparent.png", "-o", tmp_path / name, *flags).status == 0
    image = Image.open(tmp_path / name).convert("L")
    assert image.getextrema() == (0, 255)
    assert image.getpixel((59, 39)) == 255


def test_text_on_an_image_in_a_1_bit_format_is_not_dithered(cli, tmp_path):
    Image.new("RGB", (60, 30), "white").save(tmp_path / "paper.png")
    cli("render", HOUSE, "--size", 13, "--at", "-1,2", "--onto", tmp_path / "paper.png", "-o", tmp_path / "a.pbm")
    expected = Image.new("1", (60, 30), 1)
    bl.layout(HOUSE, size=13).draw(expected, (-1, 2))
    assert Image.open(tmp_path / "a.pbm").tobytes() == expected.tobytes()


def test_an_animation_gets_a_warning_that_only_its_first_frame_is_used(cli, tmp_path):
    first_frame = Image.new("RGB", (60, 40), "red")
    second_frame = Image.new("RGB", (60, 40), "blue")
    first_frame.save(tmp_path / "a.gif", save_all=True, append_images=[second_frame])
    assert "only the first" in cli("render", "a", "--onto", tmp_path / "a.gif", "-o", tmp_path / "b.gif").err
