import pymupdf
import pytest
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import SimpleDocTemplate, Spacer, Table

import bidilayout as bl

from ..helpers import HOUSE, hebrew
from .viewers import by_pdfium, check, difference

PROSE = hebrew("ABC DEFG (some words) HIJK LM 12.5 NOP QRSTU VW XYZ! ")


@pytest.mark.parametrize("is_upward", [True, False])
def test_a_canvas_gets_what_an_image_gets(program, tmp_path, is_upward):
    text = bl.layout(f"{HOUSE} (ab) \U0001f600", stroke_width=1, color="#f008", highlight="yellow")
    canvas = Canvas(str(tmp_path / "a.pdf"), (200, 100), bottomup=is_upward)
    text.draw(canvas, (100, 60 if is_upward else 40), "mm", 15)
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


def test_the_parts_have_the_lines_of_the_whole(tmp_path):
    whole = bl.layout(PROSE * 9, width=200)
    first, rest = bl.flowable(PROSE * 9).split(200, whole.lines[4].box.bottom + 1)
    canvas, top = Canvas(str(tmp_path / "a.pdf"), (200, whole.height)), whole.height
    for part in (first, rest):
        top -= part.wrap(200, 1000)[1]
        part.drawOn(canvas, 0, top)
    canvas.save()
    assert first.height == whole.lines[4].box.bottom and top == 0
    assert difference(by_pdfium((tmp_path / "a.pdf").read_bytes()), by_pdfium(whole.to_pdf(clip=True))) < 0.1


def test_it_reports_its_least_width_and_leaves_no_line_alone():
    cell = bl.flowable("a typography b")
    assert cell.minWidth() == pytest.approx(bl.layout("typography").width)
    assert cell.split(cell.minWidth(), 2.5 * bl.layout("a").height) == []


def test_no_text_is_lost_or_overprinted_without_a_word(tmp_path):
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
