"""A template is filled in with each row, and its cells appear in the order that a reader expects."""

import datetime
import io
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import openpyxl
import pymupdf
import pytest
from PIL import Image, ImageChops

import bidilayout as bl
from bidilayout.raster import backgrounds

from .. import font_factory as factory
from .folders import records

THANKS = "תודה"
FIRST = "דנה"
LAST = "לוי"
HEBREW_PREFIX = "\u05d1"
THE_NUMBER = "الرقم"
NUMBER = "رقم"
THE_PRICE = "السعر"
BLANK = "size = [400, 120]\n"


@pytest.fixture
def template(tmp_path):
    def write(text):
        (tmp_path / "card.toml").write_text(text, encoding="utf-8")
        return tmp_path / "card.toml"

    return write


def render_card(path, job, **options):
    return next(bl.render_many([job], template=path, **options))


def from_the_left(record):
    """Return the graphemes of a card in the order in which they are drawn, from left to right."""
    return "".join(box["text"] for box in sorted(record["graphemes"], key=lambda box: box["box"][0]))


def test_a_card_equals_the_same_texts_drawn_with_layout_draw(template, tmp_path):
    design = Image.linear_gradient("L").convert("RGB")
    design.save(tmp_path / "design.png")
    path = template(
        f'image = "design.png"\ncolor = "red"\n[[text]]\ntext = "{THANKS}, {{Full Name}}!"\nat = [128, 60]\n'
        'anchor = "mm"\nangle = 10\nwidth = 200\nmax_lines = 1\noverflow = "shrink"\nsize = 60\n'
        '[[text]]\ntext = "a\\t{n}"\nat = ["25%", 200]\ntabs = [[90, "end"]]\n'
        "highlight = [0, 0, 99]\nhighlight-padding = 3"
    )
    outcome = render_card(path, {"full name": "C++", "n": 2026.0})
    text = [f"{THANKS}, ", bl.Span("C++", direction="auto"), "!"]
    bl.layout(text, color="red", width=200, max_lines=1, overflow="shrink", size=60).draw(design, (128, 60), "mm", 10)
    second = bl.layout("a\t2026", color="red", tabs=[(90, "end")], highlight=(0, 0, 99), highlight_padding=3)
    second.draw(design, (64, 200))
    assert np.array_equal(outcome.image, design)
    assert outcome.metadata["text"] == f"{THANKS}, C++!\na\t2026"


@pytest.mark.parametrize("cell", ["C++", "a)", "<b>{name}", "a\u2069b", "\u2066a"])
def test_a_cell_is_plain_text_and_an_isolate(template, cell):
    record = render_card(
        template(f'{BLANK}[[text]]\ntext = "<u>{THANKS}</u> {{name}} 12"\nmarkup = true'), cell
    ).metadata
    assert from_the_left(record) == f"12 {cell.replace(chr(0x2069), '').replace(chr(0x2066), '')} {THANKS[::-1]}"


def test_cells_give_the_direction_where_the_pattern_has_none(template):
    path = template(BLANK + '[[text]]\ntext = "{first} {last}"')
    assert from_the_left(render_card(path, {"first": FIRST, "last": LAST}).metadata) == f"{FIRST} {LAST}"[::-1]


@pytest.mark.parametrize("format", ["png", "jpg", "pdf"])
def test_a_photograph_keeps_its_orientation_and_resolution(template, tmp_path, format):
    photo = Image.new("RGB", (300, 600), "white")
    exif = Image.Exif()
    photo.paste("blue", (0, 0, 300, 100))
    exif[0x0112] = 6  # The photograph is displayed rotated clockwise, so its top is at the right.
    photo.save(tmp_path / "photo.jpg", exif=exif, dpi=(300, 300))
    path = template('image = "photo.jpg"\n[[text]]\ntext = "H{text}"\nsize = "12pt"\nat = ["1in", 100]\nanchor = "ls"')
    outcome = render_card(path, "i", format=format)
    if format == "pdf":
        page = pymupdf.open(stream=outcome.data)[0]
        assert tuple(page.rect) == (0, 0, 144, 72)
        assert page.get_text().strip() == "Hi"
        image = Image.open(io.BytesIO(page.get_pixmap(dpi=300).tobytes()))
    else:
        image = outcome.image
        assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    assert image.size == (600, 300)
    assert image.getpixel((550, 150))[0] < 9
    assert outcome.metadata["size"] == 50
    inked = image.convert("L").crop((0, 0, 480, 300)).point(lambda level: 255 * (level < 128)).getbbox()
    assert inked == pytest.approx(outcome.metadata["lines"][0]["ink"], abs=1.5)


def test_a_blank_card_takes_a_size_on_paper_and_options_from_columns(batch, template):
    path = template('size = ["2in", "1in"]\ndpi = 144\nbackground = "navy"\n[[text]]\ntext = "{name}"\ncolor = "{ink}"')
    result = batch("Name,File name,ink,mode,notes\nDana,a,white,,x\nNoa,b,,L,\n", "--template", path)
    first, second = (Image.open(result.folder / name) for name in ("a.png", "b.png"))
    assert (first.size, first.mode, second.mode) == ((288, 144), "RGB", "L")
    assert round(first.info["dpi"][0]) == 144
    assert first.getpixel((287, 143)) == (0, 0, 128)
    assert first.getextrema()[0][1] == 255
    assert "warning" not in result.err


def test_a_workbook_fills_a_template_with_its_cells_as_displayed(batch, template):
    book = openpyxl.Workbook()
    for row in (
        ["Guests"],
        ["name", "year", "day"],
        [FIRST, 2026.0, datetime.date(2026, 3, 4)],
        [LAST, "#N/A"],
        [THANKS],
    ):
        book.active.append(row)
    book.active["C3"].number_format = "dd/mm/yyyy"
    file = io.BytesIO()
    book.save(file)
    result = batch(file.getvalue(), "--template", template(BLANK + '[[text]]\ntext = "{year} {day}"'), name="in.xlsx")
    assert [(record["file_name"], record["text"]) for record in records(result.folder)] == [
        (f"{FIRST}.png", "2026 04/03/2026"),
        (f"{THANKS}.png", " "),
    ]
    assert "line 4: error" in result.err
    assert "#N/A" in result.err
    assert "line 5: warning" in result.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[[text]]\ntext = "a"', "'image'"),
        ('image = "none.png"\n[[text]]\ntext = "a"', "key 'image'"),
        ('image = "card.toml"\n[[text]]\ntext = "a"', "format that Pillow reads"),
        ('size = 24\n[[text]]\ntext = "a"', "key 'size'"),
        (BLANK, "[[text]]"),
        (BLANK + "[[text]\n", "line 2"),
        (BLANK + 'background = "nvy"\n[[text]]\ntext = "a"', "key 'background'"),
        (BLANK + '[[text]]\ntext = "a"\n[[text]]\ntext = "a"\nsise = 9', "[[text]] 2, key 'sise'"),
        (BLANK + '[[text]]\ntext = "{nmae}"', "key 'text' has {nmae}"),
        (BLANK + '[[text]]\ntext = "{name} {yaer}"', "{yaer}"),
        (BLANK + '[[text]]\ntext = "{name"', "key 'text'"),
        (BLANK + "[[text]]\nat = [1, 2]", "key 'text'"),
        *[
            (f'{BLANK}[[text]]\ntext = "a"\n{key} = {value}', f"key '{key}'")
            for key, value in [("at", [1]), ("anchor", '"xx"'), ("font", '"no.ttf"'), ("size", '"9..0"'), ("dpi", 9)]
        ],
    ],
)
def test_a_mistake_is_reported_with_its_key_before_any_row(batch, template, text, message):
    result = batch("name,year\na,1\n", "--template", template(text))
    assert result.status == 2
    assert message in result.err
    assert not result.folder.exists()


def test_text_that_leaves_the_card_is_flagged(template):
    outcome = render_card(template(BLANK + '[[text]]\ntext = "{name}"\nat = [360, 0]'), "HHHHHH")
    assert outcome.metadata["overflowed"]
    assert outcome.label == "HH"
    assert "cut off" in outcome.warnings[0]


def test_a_box_can_have_a_background_and_be_clipped(template):
    box = 'text = "a b c"\nat = [50, 50]\nwidth = 20\nheight = 30\npadding = 5\nbackground = "red"\nclip = true'
    outcome = render_card(template(f"{BLANK}[[text]]\n{box}"), {})
    assert ImageChops.invert(outcome.image).getbbox() == (45, 45, 75, 85)
    assert outcome.label == "a"


def test_the_design_is_decoded_once_and_counts_in_resuming(template, tmp_path):
    Image.new("RGB", (60, 40), "gold").save(tmp_path / "design.png")
    (tmp_path / "blocks.ttf").write_bytes(factory.blocks("ab"))
    path = template('image = "design.png"\n[[text]]\ntext = "{text}"\nfont = "blocks.ttf"')
    backgrounds.background_image.cache_clear()
    bl.write_batch(list("abab"), tmp_path / "out", template=path)
    assert backgrounds.background_image.cache_info().misses == 1
    with ProcessPoolExecutor(1) as executor:
        assert (
            next(bl.render_many(["a"], template=path, executor=executor)).data
            == (tmp_path / "out/000001.png").read_bytes()
        )
    assert bl.write_batch(list("abab"), tmp_path / "out", template=path, resume=True) == (0, 4, 0)
    Image.new("RGB", (60, 40), "red").save(tmp_path / "design.png")
    with pytest.raises(bl.InvalidValueError, match="cannot resume"):
        bl.write_batch(list("abab"), tmp_path / "out", template=path, resume=True)


def test_a_cell_with_line_breaks_fits_a_box_of_one_line(template):
    path = template(f'{BLANK}[[text]]\ntext = "{{name}}"\nwidth = 300\nmax_lines = 1\noverflow = "shrink"')
    broken = render_card(path, f"{FIRST} \r\n{LAST}\n")
    unbroken = render_card(path, f"{FIRST} {LAST}")
    assert broken.data == unbroken.data
    assert not broken.metadata["overflowed"]


def test_the_design_is_never_replaced(template, tmp_path):
    Image.new("RGB", (200, 80), "yellow").save(tmp_path / "design.png")
    design = tmp_path / "design.png"
    before = design.read_bytes()
    path = template('image = "design.png"\n[[text]]\ntext = "{name}"')
    with pytest.raises(bl.Error, match="template's design"):
        render_card(path, "a", preview=design)
    outcomes = []
    bl.write_batch(["design", "b"], tmp_path, template=path, overwrite=True, report=outcomes.append)
    assert "an image that the template uses" in outcomes[0].error
    assert not outcomes[1].error
    assert design.read_bytes() == before


def test_a_card_of_the_old_batch_stays_if_it_is_now_the_design(template, tmp_path):
    bl.write_batch(["a"], tmp_path / "out", template=template(f'{BLANK}[[text]]\ntext = "{{name}}"'))
    path = template('image = "out/a.png"\n[[text]]\ntext = "{name}"')
    assert bl.write_batch(["b"], tmp_path / "out", template=path, overwrite=True).written == 1
    assert (tmp_path / "out" / "a.png").exists()


@pytest.mark.parametrize(
    ("pattern", "visual_order"),
    [
        (THE_NUMBER + ": 2026-{a}", f"2026-0001 :{THE_NUMBER[::-1]}"),
        (THE_NUMBER + ": <b>A-{a}</b>/{a}.", f".A-0001/0001 :{THE_NUMBER[::-1]}"),
        (HEBREW_PREFIX + "-{a} +{a}%", f"+0001% 0001-{HEBREW_PREFIX}"),
    ],
)
def test_a_cell_and_what_touches_it_are_one_piece(template, pattern, visual_order):
    path = template(f'{BLANK}[[text]]\ntext = "{pattern}"\nmarkup = true')
    assert from_the_left(render_card(path, {"a": "0001"}).metadata) == visual_order


def test_a_scrambled_phone_number_gets_a_warning_whose_advice_works(template):
    text = f'{BLANK}[[text]]\ntext = "{THANKS} +972 3 555 0123 {{a}}"\n'
    assert '"+972 3 555 0123" as' in render_card(template(text), {"a": FIRST}).warnings[0]
    assert render_card(template(text + 'tailoring = "codes"'), {"a": FIRST}).warnings == ()


@pytest.mark.parametrize("name", ["design.png", "design.tif"])
def test_a_design_without_a_resolution_gets_a_warning(template, tmp_path, name):
    Image.new("RGB", (3508, 100), "white").save(tmp_path / name)
    text = f'image = "{name}"\n[[text]]\ntext = "{{a}}"\n'
    for extra_key, format in (("", "pdf"), ('size = "9pt"', "png")):
        with pytest.warns(bl.TextWarning, match="dpi = 300"):
            outcome = render_card(template(text + extra_key), "a", format=format)
    assert "dpi" not in outcome.image.info
    assert render_card(template("dpi = 300\n" + text), "a", format="pdf").data


def test_black_text_on_a_cmyk_design_is_on_the_black_plate(template, tmp_path):
    Image.new("CMYK", (90, 50)).save(tmp_path / "design.jpg")
    data = render_card(template('image = "design.jpg"\n[[text]]\ntext = "{a}"'), "a", format="pdf").data
    assert b"0 0 0 1 k" in pymupdf.open(stream=data)[0].read_contents()


@pytest.mark.parametrize(
    ("flags", "name", "is_kept"), [([], "a.png", True), ([], "a.webp", False), (["--mode", "RGB"], "a.png", False)]
)
def test_a_grey_profile_stays_with_grey_pixels(cli, tmp_path, flags, name, is_kept):
    Image.new("L", (40, 40), 200).save(tmp_path / "grey.png", icc_profile=bytes(16) + b"GRAY" + bytes(200))
    assert cli("render", "a", "--onto", tmp_path / "grey.png", "-o", tmp_path / name, *flags).status == 0
    assert bool(Image.open(tmp_path / name).info.get("icc_profile")) == is_kept


@pytest.mark.parametrize(
    ("pattern", "cells"),
    [
        (f"{THANKS} {{a}} {{b}} {LAST}", ("John", "Smith")),
        ("For {a} {b} today", (FIRST, LAST)),
        (f"{THANKS} Dr. {{a}} {LAST}", ("Levi", "")),
        (f"{THANKS} Windows {{a}} {LAST}", ("11", "")),
        (THE_PRICE + " {a}.{b}", ("\u0661\u0662", "\u0665\u0660")),
        (NUMBER + " \u0662\u0660\u0662\u0666/{a}", ("\u0664\u0662", "")),
        (f"{THANKS} \u20aa{{a}}", ("50", "")),
        (f"{THANKS} {{a}}\u20aa", ("50", "")),
    ],
)
def test_cells_that_form_one_phrase_are_ordered_as_in_plain_text(template, pattern, cells):
    a, b = cells
    outcome = render_card(template(f'{BLANK}[[text]]\ntext = "{pattern}"'), {"a": a, "b": b})
    assert from_the_left(outcome.metadata) == bl.get_display(pattern.format(a=a, b=b))


def test_a_paragraph_of_cells_alone_takes_their_direction(template):
    outcome = render_card(template(f'{BLANK}[[text]]\ntext = "{{name}}\\n{THANKS}"\nwidth = 300'), FIRST)
    assert [line["box"][2] for line in outcome.metadata["lines"]] == [300, 300]
