"""Tests of drawing on a ReportLab canvas, and of `bl.flowable` in stories and tables."""

import copy
import io

import pymupdf
import pypdf
import pytest
from reportlab.lib import colors
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Indenter, SimpleDocTemplate, Spacer, Table

import bidilayout as bl
from bidilayout.block.typeset import typeset

from ..helpers import HOUSE, hebrew
from ..page.viewers import by_mupdf, by_pdfium, check, difference

PROSE = hebrew("ABC DEFG (some words) HIJK LM 12.5 NOP QRSTU VW XYZ! ")
NUMBERED_WORDS = [f"w{number}" for number in range(900)]


def build_pdf(story, **options):
    """Return the bytes of a document with these flowables."""
    file = io.BytesIO()
    SimpleDocTemplate(file, **options).build(story)
    return file.getvalue()


def words_of(pdf):
    return [word for page in pymupdf.open(stream=pdf) for word in page.get_text().split()]


def draw_at_width(flowable, width):
    """Return a PDF that shows the flowable wrapped to this width."""
    canvas = Canvas(io.BytesIO(), (600, 600))
    flowable.drawOn(canvas, 0, 600 - flowable.wrap(width, 600)[1])
    return canvas.getpdfdata()


@pytest.mark.parametrize("y_points_up", [True, False])
def test_text_on_a_canvas_looks_as_it_does_on_an_image(program, tmp_path, y_points_up):
    text = bl.layout(f"{HOUSE} (ab) \U0001f600", stroke_width=1, color="#f008", highlight="yellow")
    canvas = Canvas(str(tmp_path / "a.pdf"), (200, 100), bottomup=y_points_up)
    text.draw(canvas, (100, 60 if y_points_up else 40), "mm", 15)
    canvas.save()
    check(program, tmp_path / "a.pdf")
    text.draw(page := bl.Page((200, 100)), (100, 40), "mm", 15)
    assert difference(by_pdfium((tmp_path / "a.pdf").read_bytes()), page.to_image()) < 3


@pytest.mark.parametrize("password", [None, "secret"])
def test_a_story_splits_across_pages_with_each_font_once(program, tmp_path, password):
    story = [Spacer(1, 100), bl.flowable(PROSE * 60, size=14), Table([[bl.flowable(PROSE, size=9)]] * 30, [120])]
    SimpleDocTemplate(str(tmp_path / "a.pdf"), pagesize=(400, 400), encrypt=password).build(story)
    document = pymupdf.open(tmp_path / "a.pdf")
    if password:
        document.authenticate(password)
    else:
        check(program, tmp_path / "a.pdf")
    assert len(document) > 4 and "".join(page.get_text() for page in document).count(hebrew("QRSTU")) == 90
    assert (tmp_path / "a.pdf").read_bytes().count(b"/FontFile2") == 2


def test_the_parts_of_a_split_have_the_lines_of_the_unsplit_text(tmp_path):
    unsplit = bl.layout(PROSE * 9, width=200)
    first, second = bl.flowable(PROSE * 9).split(200, unsplit.lines[4].box.bottom + 1)
    canvas, top = Canvas(str(tmp_path / "a.pdf"), (200, unsplit.height)), unsplit.height
    for part in (first, second):
        top -= part.wrap(200, 1000)[1]
        part.drawOn(canvas, 0, top)
    canvas.save()
    assert first.height == unsplit.lines[4].box.bottom and top == 0
    assert difference(by_pdfium((tmp_path / "a.pdf").read_bytes()), by_pdfium(unsplit.to_pdf(clip=True))) < 0.1


def test_a_flowable_reports_its_minimum_width_and_leaves_no_line_alone():
    cell = bl.flowable("a typography b")
    assert cell.minWidth() == pytest.approx(bl.layout("typography").width)
    assert cell.split(cell.minWidth(), 2.5 * bl.layout("a").height) == []


def test_text_that_would_be_lost_or_overprinted_gets_an_error_or_a_warning(tmp_path):
    with pytest.raises(bl.InvalidValueError, match="by itself"):
        bl.flowable(PROSE, overflow="flow", height=60)
    with pytest.warns(bl.TextWarning, match="overflows its box"):
        SimpleDocTemplate(str(tmp_path / "a.pdf")).build([bl.flowable(PROSE * 9, height=20)])


def test_text_under_a_field_of_a_form_gets_a_warning(cli, tmp_path):
    canvas = Canvas(str(tmp_path / "a.pdf"), (300, 200))
    canvas.acroForm.textfield(name="e", x=20, y=150, width=200, height=40)
    canvas.showPage()
    canvas.save()
    flags = ["--onto", tmp_path / "a.pdf", "-o", tmp_path / "b.pdf", "--at"]
    assert ["under a field" in cli("render", "a", *flags, at).err for at in ("30,10", "30,100")] == [True, False]


def test_no_word_is_lost_after_an_indenter():
    story = [Indenter(36), bl.flowable(" ".join(NUMBERED_WORDS), size=12)]
    assert words_of(build_pdf(story)) == NUMBERED_WORDS


@pytest.mark.parametrize("width", [150, 222, 300, 410])
def test_no_word_is_lost_in_a_row_that_is_split(width):
    table = Table([[bl.flowable(" ".join(NUMBERED_WORDS), size=12)]], [width], splitInRow=1)
    assert words_of(build_pdf([table])) == NUMBERED_WORDS


def test_a_text_that_would_fit_without_the_padding_is_still_split_in_two():
    cell = bl.flowable("word " * 12, size=10)
    width = bl.layout("word word word", size=10).width + 1
    height = cell.wrap(width - 12, 1000)[1]
    assert len(cell.split(width, height - 1)) == 2


@pytest.mark.parametrize("width", [70, 200, 330, 2e6])
def test_a_part_holds_the_same_words_at_any_width(width):
    first, second = bl.flowable(" ".join(NUMBERED_WORDS[:40]), size=8).split(200, 25)
    first_words = words_of(draw_at_width(first, 200))
    assert 0 < len(first_words) < 40
    assert words_of(draw_at_width(first, width)) == first_words
    assert words_of(draw_at_width(second, width)) == NUMBERED_WORDS[len(first_words) : 40]


def test_a_word_that_is_divided_between_parts_keeps_its_hyphen_at_another_width():
    text = "aaa\xadbbb\xadccc\xadddd"
    first, _ = bl.flowable(text).split(bl.layout("bbb-").width + 2, 2 * bl.layout("a").height)
    assert words_of(draw_at_width(first, 500)) == ["aaabbb-"]


def test_the_first_part_of_a_justified_text_has_no_short_last_line():
    unsplit = bl.layout(PROSE * 9, width=200, align="justify", size=12)
    first, _ = bl.flowable(PROSE * 9, align="justify", size=12).split(200, unsplit.lines[2].box.bottom)
    before_rewrapping = draw_at_width(first, 200)
    first.wrap(90, 600)
    assert difference(by_pdfium(draw_at_width(first, 200)), by_pdfium(before_rewrapping)) == 0


@pytest.mark.parametrize("text", ["\n\n\nabc\n\n\ngy\n\n", "ab\n\ncd\n\nef\n\n\n\ngh"])
def test_with_fit_ink_the_first_part_fits_even_beside_empty_lines(text):
    full_height = bl.flowable(text, fit="ink").wrap(200, 1000)[1]
    splits = {height: bl.flowable(text, fit="ink").split(200, height) for height in range(1, int(full_height), 3)}
    assert any(splits.values())
    for height, parts in splits.items():
        assert not parts or (len(parts) == 2 and parts[0].wrap(200, height)[1] <= height)


def test_a_cell_leaves_a_line_alone_if_no_page_holds_three():
    cell = bl.flowable("aaa bbb ccc", size=100)
    table = Table([[cell]], [250], splitInRow=1, style=[("VALIGN", (0, 0), (-1, -1), "TOP")])
    assert words_of(build_pdf([table], pagesize=(500, 500))) == ["aaa", "bbb", "ccc"]


def test_the_parts_keep_the_alignment_and_the_space_around_the_whole():
    unsplit = bl.flowable(PROSE * 9, width=200)
    unsplit.hAlign = "CENTER"
    unsplit.spaceBefore = 5
    unsplit.spaceAfter = 7
    parts = copy.deepcopy(unsplit).split(400, 100)
    spacings = [(part.hAlign, part.getSpaceBefore(), part.getSpaceAfter()) for part in parts]
    assert spacings == [("CENTER", 5, 0), ("CENTER", 0, 7)]


def set_text_state(setter, value):
    """Return a function that calls one setter of a text object, and leaves that state on a canvas."""

    def change(canvas):
        text = canvas.beginText()
        getattr(text, setter)(value)
        canvas.drawText(text)

    return change


CANVAS_CHANGES = {
    "character spacing": set_text_state("setCharSpace", 4),
    "word spacing": set_text_state("setWordSpace", 9),
    "horizontal scale": set_text_state("setHorizScale", 60),
    "rise": lambda canvas: canvas.addLiteral("8 Ts"),
    "render mode": set_text_state("setTextRenderMode", 1),
    "fill colour": lambda canvas: canvas.setFillColor(colors.Color(0, 1, 0, 0.2)),
    "stroke alpha": lambda canvas: canvas.setStrokeAlpha(0.2),
    "dashes": lambda canvas: canvas.setDash(2, 5),
    "blend mode": lambda canvas: canvas.setBlendMode("Screen"),
}


@pytest.mark.parametrize("change", CANVAS_CHANGES.values(), ids=CANVAS_CHANGES)
def test_the_state_of_a_canvas_neither_changes_a_flowable_nor_is_changed_by_it(change):
    text = bl.flowable([f"{HOUSE} ab ", bl.Span("cd", stroke_width=2, stroke_color="red", highlight="#ff08")])
    text.wrap(180, 60)

    def render_halves(is_changed, has_our_text):
        """Return the upper half of the page, with our text, and the lower half, in each of two viewers."""
        canvas = Canvas(io.BytesIO(), (200, 120))
        canvas.setFillGray(0.8)
        canvas.rect(0, 0, 200, 120, stroke=0, fill=1)
        canvas.setFillGray(0)
        if is_changed:
            change(canvas)
        if has_our_text:
            text.drawOn(canvas, 10, 70)
        canvas.drawString(10, 20, "their own text")
        canvas.rect(5, 5, 190, 40)
        pdf = canvas.getpdfdata()
        images = [viewer(pdf) for viewer in (by_mupdf, by_pdfium)]
        return [image.crop((0, 0, 200, 60)) for image in images], [image.crop((0, 60, 200, 120)) for image in images]

    ours, theirs = render_halves(is_changed=True, has_our_text=True)
    assert ours == render_halves(is_changed=False, has_our_text=True)[0]
    assert theirs == render_halves(is_changed=True, has_our_text=False)[1]


@pytest.mark.parametrize(
    ("color", "channels"),
    [
        (colors.white, (255, 255, 255)),
        (colors.HexColor("#1a7f37"), (0x1A, 0x7F, 0x37)),
        (colors.Color(1, 0, 0, alpha=0.2), (255, 0, 0, 51)),
        (colors.CMYKColor(1, 0, 0, 0.2), (0, 204, 204)),
        (colors.PCMYKColor(0, 100, 100, 0, alpha=40), (255, 0, 0, 102)),
    ],
)
def test_a_colour_of_reportlab_is_accepted_wherever_a_colour_is(color, channels):
    def images(color):
        spans = [
            bl.Span("a", highlight=color),
            bl.Span("b", stroke_width=2, stroke_color=color),
            bl.Span("c", color=color),
        ]
        return [
            bl.render(spans, background="gray", shadow=bl.Shadow(color=color)),
            bl.render("a", color=color, background="gray"),
            bl.render("a", background=color),
            bl.Page((9, 9), color).to_image(),
            by_pdfium(draw_at_width(bl.flowable("a", color=color, highlight="gray"), 100)),
        ]

    assert images(color) == images(channels)


def test_plain_cells_need_no_forms_and_pypdf_keeps_their_words_apart(program, tmp_path):
    rows = [[hebrew("ABC DE"), hebrew("FG HI"), "12.50", "tea"]] * 3
    table = Table([[*(bl.flowable(text, size=10) for text in row), "own"] for row in rows], [70] * 5)
    (path := tmp_path / "a.pdf").write_bytes(pdf := build_pdf([table]))
    check(program, path)
    assert b"/Subtype /Form" not in pdf
    assert pypdf.PdfReader(path).pages[0].extract_text().splitlines() == [*rows[0], "own"] * 3


@pytest.mark.parametrize("color", ["red", "#f008"])
def test_text_in_a_form_of_reportlab_looks_as_it_does_on_the_page(color):
    images = []
    for is_in_form in (False, True):
        canvas = Canvas(io.BytesIO(), (200, 60))
        if is_in_form:
            canvas.beginForm("heading")
        bl.layout(f"{HOUSE} ab", color=color).draw(canvas, (10, 50))
        if is_in_form:
            canvas.endForm()
            canvas.doForm("heading")
        images.append(by_mupdf(canvas.getpdfdata()))
    assert difference(*images) == 0


@pytest.mark.parametrize("viewer", [by_mupdf, by_pdfium])
def test_the_alpha_of_a_canvas_makes_a_drawn_layout_a_watermark(viewer):
    canvas = Canvas(io.BytesIO(), (200, 120))
    canvas.setFillAlpha(0.2)
    bl.layout("H", size=80).draw(canvas, (10, 115))
    darkest, _ = viewer(canvas.getpdfdata()).convert("L").getextrema()
    assert darkest == pytest.approx(0.8 * 255, abs=2)


def test_a_cell_is_laid_out_once(monkeypatch):
    widths = []

    def noting_typeset(source, options, *arguments, **keywords):
        widths.append(options.width)
        return typeset(source, options, *arguments, **keywords)

    for module in ("block.building", "block.reflowing", "integrations.reportlab_flowable"):
        monkeypatch.setattr(f"bidilayout.{module}.typeset", noting_typeset)
    build_pdf([Table([[bl.flowable(PROSE, size=9)] for _ in range(60)], [112])])
    assert widths == [100] * 60


def test_a_flowable_that_has_been_drawn_can_be_drawn_measured_and_split_again():
    text = " ".join(NUMBERED_WORDS[:30])

    def drawn_flowable():
        flowable = bl.flowable(text, size=10)
        draw_at_width(flowable, 200)
        return flowable

    for width in (200, 90):
        fresh = draw_at_width(bl.flowable(text, size=10), width)
        assert difference(by_pdfium(draw_at_width(drawn_flowable(), width)), by_pdfium(fresh)) == 0
    assert drawn_flowable().minWidth() == bl.flowable(text, size=10).minWidth()
    parts = drawn_flowable().split(200, 30)
    assert [word for part in parts for word in words_of(draw_at_width(part, 200))] == text.split()


def test_a_missing_glyph_is_reported_when_the_flowable_is_made():
    with pytest.raises(bl.MissingGlyphError):
        bl.flowable("a\U0010fffd", strict=True)


@pytest.mark.parametrize("change", CANVAS_CHANGES.values(), ids=CANVAS_CHANGES)
def test_the_state_of_a_canvas_does_not_change_a_flowable_that_goes_straight_into_the_page(change):
    images = []
    for is_changed in (False, True):
        canvas = Canvas(io.BytesIO(), (200, 60))
        canvas.setFillGray(0.8)
        canvas.rect(0, 0, 200, 60, stroke=0, fill=1)
        if is_changed:
            change(canvas)
        text = bl.flowable([f"{HOUSE} ab ", bl.Span("cd", stroke_width=2, stroke_color="red")])
        text.wrap(180, 60)
        text.drawOn(canvas, 10, 10)
        pdf = canvas.getpdfdata()
        images.append([by_mupdf(pdf), by_pdfium(pdf)])
    assert images[0] == images[1]
