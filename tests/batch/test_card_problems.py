"""The errors and warnings of templates and cards say what they are about in their codes and fields."""

import pytest
from PIL import Image

import bidilayout as bl

from ..helpers import hebrew

BLANK = "size = [200, 100]\n"
TEXT = '[[text]]\ntext = "{name}"\n'
QR = '[[qr]]\ntext = "{name}"\n'


@pytest.fixture
def template(tmp_path):
    Image.new("RGB", (200, 100)).save(tmp_path / "a.png")

    def write(source, encoding="utf-8"):
        path = tmp_path / "card.toml"
        path.write_text(source, encoding)
        return path

    return write


@pytest.mark.parametrize(
    ("source", "code", "box", "key"),
    [
        ("size = [", "invalid-toml", None, None),
        (TEXT, "template-needs-image-or-size", None, "image"),
        (BLANK, "template-has-no-box", None, "text"),
        (BLANK + 'text = "a"', "box-needs-header", None, "text"),
        (BLANK + "bleed = 50\n" + TEXT, "bleed-too-large", None, "bleed"),
        ('image = "a\\tb.png"\n' + TEXT, "backslash-in-path", None, "image"),
        (BLANK + TEXT + TEXT + "sise = 3", "unknown-key", "[[text]] 2", "sise"),
        (BLANK + TEXT + 'color = "red"\ncolour = "red"', "duplicate-key", "[[text]] 1", "colour"),
        (BLANK + TEXT + "bleed = 3", "key-is-for-whole-card", "[[text]] 1", "bleed"),
        (BLANK + TEXT + 'anchor = "zz"', "invalid-anchor", "[[text]] 1", "anchor"),
        (BLANK + '[[text]]\ntext = "{"', "brace-without-column", "[[text]] 1", "text"),
        (BLANK + QR, "missing-key", "[[qr]] 1", "size"),
        (BLANK + QR + "size = [9, 9]", "qr-needs-one-length", "[[qr]] 1", "size"),
    ],
)
def test_a_mistake_in_the_template_names_its_box_and_key(template, source, code, box, key):
    path = template(source)
    with pytest.raises(bl.Error) as caught:
        list(bl.render_many(["Ann"], template=path))
    error = caught.value
    assert (error.code, error.box, error.key, error.path) == (code, box, key, str(path))


def test_details_hold_what_the_message_names(template):
    with pytest.raises(bl.Error) as caught:
        list(bl.render_many(["Ann"], template=template(BLANK + TEXT + "widht = 3")))
    assert caught.value.details["suggestions"][0] == "width"


def test_an_error_in_a_template_keeps_its_class_and_its_fields(template):
    with pytest.raises(bl.MarkupError) as caught:
        list(bl.render_many(["Ann"], template=template(BLANK + '[[text]]\ntext = "ab</b>"\nmarkup = true')))
    assert (caught.value.box, caught.value.position) == ("[[text]] 1", 2)


@pytest.mark.parametrize(
    ("boxes", "row", "expected"),
    [
        (TEXT, {"other": 1}, ("missing-column", "[[text]] 1", "text", "name")),
        (TEXT, {"name": [1]}, ("invalid-cell", None, None, "name")),
        (TEXT + 'size = "{n}"', {"name": "a", "n": "big"}, ("not-a-number", "[[text]] 1", "size", "n")),
        (TEXT, {"name": "a", "size": "big"}, ("not-a-number", "[[text]] 1", "size", "size")),
        ('[[picture]]\nfile = "{name}"', {"name": ""}, ("empty-picture-cell", "[[picture]] 1", "file", "name")),
        ('[[picture]]\nfile = "{name}"', {"name": "../a"}, ("path-outside-folder", "[[picture]] 1", "file", "name")),
        (QR + "size = 90", {"name": " "}, ("qr-text-empty", "[[qr]] 1", "text", None)),
        (QR + "size = 90", {"name": "a" * 3000}, ("qr-text-too-long", "[[qr]] 1", "text", None)),
        (QR + "size = 9", {"name": "a"}, ("qr-too-few-pixels", "[[qr]] 1", "size", None)),
    ],
)
def test_a_failed_row_names_its_box_key_and_column(template, boxes, row, expected):
    [card] = bl.render_many([row], template=template(BLANK + boxes))
    assert (card.error.code, card.error.box, card.error.key, card.error.column) == expected


@pytest.mark.parametrize(
    ("boxes", "name", "code", "box"),
    [
        (TEXT, "", "empty-cell", "[[text]] 1"),
        (TEXT + "width = 30\nmax_lines = 1", "ab cd", "box-overflows", "[[text]] 1"),
        (TEXT + 'width = 50\nmax_lines = 1\noverflow = "ellipsis"', "a b c d", "box-truncated", "[[text]] 1"),
        (TEXT + "at = [195, 0]", "Ann", "text-beyond-card", "[[text]] 1"),
        ('[[text]]\ntext = "a"\n' + TEXT + 'fallback = "none"', "\U00013000", "missing-glyph", "[[text]] 2"),
        ('[[picture]]\nfile = "a.png"\nat = [9, 9]', "a", "box-beyond-card", "[[picture]] 1"),
        (QR + "size = 40", "a", "qr-too-fine", "[[qr]] 1"),
        (QR + 'size = 90\ncolor = "yellow"\nbackground = "gold"', "a", "qr-low-contrast", "[[qr]] 1"),
    ],
)
def test_a_warning_names_its_box(template, boxes, name, code, box):
    [card] = bl.render_many([{"name": name}], template=template(BLANK + boxes))
    assert [(warning.code, warning.box) for warning in card.warnings] == [(code, box)]


@pytest.mark.parametrize("text", [hebrew("A"), hebrew("ABC"), "\u05e9\u05dc\u05d5\u05dd \u05e2\u05d5\u05dc\u05dd " * 9])
def test_a_template_in_a_code_page_gets_advice_that_works(cli, template, tmp_path, text):
    table = tmp_path / "rows.csv"
    table.write_text("name\nAnn\n")
    source = f'size = [2000, 100]\n[[text]]\ntext = "{text} {{name}}"'
    flags = ["batch", table, "--combine", tmp_path / "all.pdf", "--template"]
    message = cli(*flags, template(source, "cp1255")).err
    assert "save it as UTF-8" in message
    assert "--encoding" not in message
    assert cli(*flags, template(source)).status == 0
