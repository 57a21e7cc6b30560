"""Tests of the structure of a PDF file, and of writing it while its pages arrive."""

import io

import pymupdf
import pytest
from fontTools.ttLib import TTFont

import bidilayout as bl

from ..helpers import HOUSE
from ..page.viewers import check, noise


def test_a_picture_is_in_the_file_before_later_pages_are_read(tmp_path):
    sizes = []

    def pages():
        for number in range(4):
            sizes.append(sum(path.stat().st_size for path in tmp_path.iterdir()))
            yield bl.Page(image=noise((200 + number, 200)))

    bl.write_pdf(pages(), tmp_path / "a.pdf")
    assert sizes[-1] > (tmp_path / "a.pdf").stat().st_size / 2


@pytest.mark.parametrize("error", [OSError("theirs"), ValueError("theirs")])
def test_an_error_in_a_later_page_is_passed_on_and_nothing_is_written(tmp_path, error):
    def pages():
        yield bl.Page(image=noise((200, 200)))
        raise error

    (path := tmp_path / "a.pdf").write_bytes(b"old")
    open_file = io.BytesIO()
    for target in (path, open_file):
        with pytest.raises(type(error)) as raised:
            bl.write_pdf(pages(), target)
        assert raised.value is error
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
    assert not open_file.getvalue()


def test_a_file_with_several_object_streams_is_valid(program, tmp_path):
    lines = [str(number) for number in range(600)]
    bl.layout("\n".join(lines), size=8).save(path := tmp_path / "a.pdf", page_size="a5")
    check(program, path)
    assert path.read_bytes().count(b"/ObjStm") > 1
    assert [word for page in pymupdf.open(path) for word in page.get_text().split()] == lines


@pytest.mark.filterwarnings("error")
def test_fonttools_reads_every_table_of_an_embedded_font():
    document = pymupdf.open(stream=bl.layout(HOUSE).to_pdf())
    [(number, *_)] = document[0].get_fonts()
    font = TTFont(io.BytesIO(document.extract_font(number)[3]), checkChecksums=2)
    font.ensureDecompiled()
    glyphs = [font["glyf"][name] for name in font.getGlyphOrder()]
    assert sum(glyph.isComposite() for glyph in glyphs) == len(HOUSE)
    assert font["head"].xMax == max(getattr(glyph, "xMax", 0) for glyph in glyphs)
    assert font["hhea"].advanceWidthMax == max(advance for advance, _ in font["hmtx"].metrics.values())
    assert (font["maxp"].maxComponentDepth, font["name"].getDebugName(2)) == (1, "Regular")
