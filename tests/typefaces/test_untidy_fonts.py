"""Test fonts whose metadata is misleading, and fonts that are damaged."""

import contextlib
import io
import os
import sys
import threading
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pytest
import uharfbuzz as hb
from fontTools.otlLib.builder import buildLigCaretList
from fontTools.ttLib import TTFont, newTable
from fontTools.ttLib.tables import otTables
from fontTools.ttLib.tables.TupleVariation import TupleVariation
from fontTools.varLib import builder as variation_builder
from PIL import ImageFont

import bidilayout as bl
from bidilayout.typefaces import installed

from .. import font_factory as factory
from ..helpers import HOUSE, font_at


def font_with(characters="a", *, names=(), os2=None, **options):
    """Return a font of blocks, with extra (name ID, name, language ID) records and fields of the OS/2 table."""
    font = factory.builder_of(dict.fromkeys(characters, factory.BLOCK), **options).font
    for name_id, name, language in names:
        font["name"].setName(name, name_id, 3, 1, language)
    vars(font["OS/2"]).update(os2 or {})
    return factory.saved(font)


def chosen(text="a", **options):
    """Return the font that draws the first character."""
    return font_at(bl.layout(text, **options), 0)


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Provide a function that makes its arguments the only installed fonts."""

    def install_fonts(*fonts):
        for number, data in enumerate(fonts):
            (tmp_path / f"{number}.ttf").write_bytes(data)
        installed.faces(refresh=True)

    with monkeypatch.context() as patched:
        patched.setenv("BIDILAYOUT_FONT_PATH", str(tmp_path))
        yield install_fonts
    installed.faces(refresh=True)


class TestMatching:
    @pytest.mark.parametrize(("book", "bold"), [(4, 5), (5, 7)])
    def test_declared_widths_do_not_outweigh_the_weight(self, book, bold):
        family = [
            font_with(style="Bold", weight=700, os2={"usWidthClass": bold}),
            font_with(style="Book", os2={"usWidthClass": book}),
        ]
        assert [chosen(font=family, weight=weight).style for weight in (400, 700)] == ["Book", "Bold"]

    def test_a_face_that_is_named_condensed_comes_last(self):
        family = [font_with(style="Condensed Bold", weight=700, os2={"usWidthClass": 3}), font_with()]
        assert chosen(font=family, weight=700).style == "Regular"

    def test_among_equals_the_declared_width_decides(self):
        family = [font_with(style="Étroit", os2={"usWidthClass": 3}), font_with()]
        assert chosen(font=family, weight=400).style == "Regular"

    @pytest.mark.parametrize(
        ("style", "weight", "wanted"),
        [("Bold", 400, {"weight": 700}), ("Gras", 7, {"weight": 700}), ("Oblique", 400, {"italic": True})],
    )
    def test_a_face_is_found_although_its_style_is_declared_wrongly(self, style, weight, wanted):
        font = chosen(font=[font_with(), font_with(style=style, weight=weight)], **wanted)
        assert (font.style, font.synthetic) == (style, ())


HEBREW_FAMILY = "מרים"
HEBREW_BOLD = "מודגש"


class TestNames:
    @pytest.mark.parametrize(
        "name",
        [HEBREW_FAMILY, f"{HEBREW_FAMILY} Bold", f"{HEBREW_FAMILY} {HEBREW_BOLD}", "Horn Demi-Bold", "Horn-Bold"],
    )
    def test_a_face_is_found_by_its_names_in_any_language(self, install, name):
        names = [(1, HEBREW_FAMILY, 0x40D), (2, HEBREW_BOLD, 0x40D), (4, "Horn Demi-Bold", 0x409)]
        install(font_with(family="Horn", style="Bold", weight=600, names=names))
        assert bl.Font(name).name == "Horn Bold"

    def test_an_instance_is_found_by_its_name(self, install):
        install(factory.variable())
        assert bl.Font("Stretchy Black").variations["wght"] == chosen(font="stretchy black").variations["wght"] == 900
        assert chosen(font="Stretchy Black", weight=500).variations["wght"] == 500
        assert chosen(font="Stretchy").variations == {"wght": 400}


class TestIdeographs:
    def families(self, text, language):
        return {run.font.family for run in bl.layout(text, language=language).lines[0].runs}

    def test_the_declared_code_page_chooses_the_font(self, install):
        japanese = font_with("我直接", family="A Sans", os2={"ulCodePageRange1": 1 << 17})
        install(japanese, font_with("我们直接说", family="B", os2={"ulCodePageRange1": 1 << 17 | 1 << 18}))
        assert self.families("我们直接说", "zh-CN") == {"B"}
        assert self.families("直接", "ja") == {"A Sans"}

    def test_coverage_chooses_the_font_if_no_code_page_is_declared(self, install):
        install(font_with("我直接のです", family="A Sans"), font_with("我们直接说", family="B"))
        assert self.families("我们直接说", "zh-Hans") == {"B"}
        assert self.families("直接", "jpn") == {"A Sans"}

    def test_the_region_in_the_family_name_chooses_the_font(self, install):
        install(*(font_with("直", family=f"Han {region}") for region in ("HK", "JP", "KR", "SC", "TC")))
        wanted = {"zh-Hant-HK": "HK", "yue": "HK", "zh-MO": "HK", "zh-Hant-CN": "TC", "cmn-Hant": "TC", "zh-TW": "TC"}
        wanted |= {"zh-Hans-HK": "SC", "yue-Hans": "SC", "zh-SG": "SC", "ko-KR": "KR", "ja-JP": "JP"}
        assert {tag: self.families("直", tag).pop()[-2:] for tag in wanted} == wanted


def test_carets_follow_the_variation():
    builder = factory.builder_of(
        dict.fromkeys(["f", "i", "fi"], factory.BLOCK), features="feature liga { sub u0066 u0069 by fi; } liga;"
    )
    builder.setupFvar([("wght", 400, 400, 900, "Weight")], [])
    font = builder.font
    font["GDEF"] = newTable("GDEF")
    table = font["GDEF"].table = otTables.GDEF()
    table.Version = 0x10003
    table.GlyphClassDef = table.AttachList = table.MarkAttachClassDef = table.MarkGlyphSetsDef = None
    table.LigCaretList = buildLigCaretList({"fi": [300]}, {}, font.getReverseGlyphMap())
    caret = table.LigCaretList.LigGlyph[0].CaretValue[0]
    caret.Format = 3
    caret.DeviceTable = variation_builder.buildVarDevTable(0)
    regions = variation_builder.buildVarRegionList([{"wght": (0, 1, 1)}], ["wght"])
    table.VarStore = variation_builder.buildVarStore(regions, [variation_builder.buildVarData([0], [[400]])])
    layouts = [bl.layout("fi", font=factory.saved(font), size=100, weight=weight) for weight in (400, 650, 900)]
    assert [layout.caret(1).left for layout in layouts] == pytest.approx([30, 50, 70])


class TestPillowFonts:
    @pytest.fixture
    def pillow(self):
        font = TTFont(io.BytesIO(factory.variable()))
        deltas = [(0, 0)] * 5 + [(500, 0)] + [(0, 0)] * 2  # the second phantom point is the advance
        font["gvar"].variations["u0061"].append(TupleVariation({"wght": (0, 1, 1)}, deltas))
        return ImageFont.truetype(io.BytesIO(factory.saved(font)), 20)

    def test_a_pillow_font_keeps_its_instance(self, pillow):
        assert bl.Font(pillow).variations == {}
        pillow.set_variation_by_name("Black")
        assert bl.Font(pillow).variations["wght"] == chosen(font=pillow).variations["wght"] == 900

    def test_axes_that_cannot_be_read_are_reported(self, pillow):
        pillow.set_variation_by_axes([700, 0])
        with pytest.warns(bl.TextWarning, match="variations="):
            bl.Font(pillow)


@pytest.mark.parametrize(
    "os2", [{"sTypoAscender": 1100, "sTypoDescender": -400}, {"usWinAscent": 1100, "usWinDescent": 400}]
)
def test_line_metrics_come_from_os2_if_hhea_has_none(os2):
    font = TTFont(io.BytesIO(font_with(os2=os2)))
    font["hhea"].ascent = font["hhea"].descent = 0
    layout = bl.layout("a", font=factory.saved(font), size=100)
    assert (layout.lines[0].baseline, layout.height) == (110, 150)


@pytest.mark.parametrize("version", [0, 1])
def test_a_colour_text_font_gets_as_bold_as_a_plain_one(version):
    builder = factory.builder_of(dict.fromkeys(["a", "layer"], ((100, 0, 300, 800),)))
    builder.setupCPAL([[(1, 0, 0, 1)]])
    paint = {"Format": 10, "Glyph": "layer", "Paint": {"Format": 2, "PaletteIndex": 0, "Alpha": 1}}
    builder.setupCOLR({"u0061": paint if version else [("layer", 0)]}, version=version)
    font = chosen(font=factory.saved(builder.font), weight=700)
    plain = chosen(font=factory.build({"a": [(100, 0, 300, 800)]}), weight=700)
    painter = hb.RasterPaint()
    painter.extents = hb.RasterExtents(0, 0, 1000, 1000, 0)
    font.shapes.paint(painter, font.glyph_id("a"))
    ys, xs = np.frombuffer(painter.render().buffer, np.uint8).reshape(1000, -1, 4)[..., 3].nonzero()
    expected = pytest.approx(plain.shapes.boxes()[plain.glyph_id("a")], abs=1)
    assert font.synthetic == ("bold",)
    assert (xs.min(), ys.min(), xs.max() + 1, ys.max() + 1) == expected
    assert font.shapes.boxes()[font.glyph_id("a")] == expected
    assert chosen(factory.SMILE, weight=700).synthetic == ()


class TestDamage:
    @pytest.fixture
    def data(self, amiri):
        return Path(amiri).read_bytes()

    def overwritten(self, data, tag, byte):
        entry = TTFont(io.BytesIO(data)).reader.tables[tag]
        return data[: entry.offset] + byte * entry.length + data[entry.offset + entry.length :]

    @pytest.mark.parametrize("tag", ["cmap", "head", "hhea", "hmtx", "loca", "maxp", "glyf"])
    def test_a_font_with_a_misspelt_table_tag_is_refused(self, data, tag):
        with pytest.raises(bl.FontError, match="damaged"):
            bl.Font(data.replace(tag.encode(), tag[:3].encode() + b"#", 1))

    @pytest.mark.parametrize("byte", [b"\0", b"\xff"])
    @pytest.mark.parametrize("tag", ["cmap", "head", "hhea", "hmtx", "loca", "glyf", "GSUB", "GPOS"])
    def test_an_overwritten_table_is_named(self, data, tag, byte):
        with pytest.raises(bl.FontError, match=f"damaged: its '{tag}'"):
            bl.Font(self.overwritten(data, tag, byte))

    @pytest.mark.parametrize("tenths", range(1, 10))
    def test_an_unfinished_download_is_refused(self, data, tenths):
        with pytest.raises(bl.FontError, match="damaged"):
            bl.Font(data[: len(data) * tenths // 10].ljust(len(data), b"\0"))

    def test_a_font_with_a_sector_of_zeros_is_refused(self, data):
        start = TTFont(io.BytesIO(data)).reader.tables["glyf"].offset + 9999
        with pytest.raises(bl.FontError, match="zeros"):
            bl.Font(data[:start] + bytes(512) + data[start + 512 :])

    def test_wrong_checksums_alone_do_no_harm(self, data):
        changed = bytearray(data)
        for table in range(data[5]):
            changed[16 + 16 * table] ^= 0xFF
        assert bl.render(HOUSE, font=changed) == bl.render(HOUSE, font=data)

    @pytest.mark.parametrize("start", [b"\x80\x01\x10\x00\x00\x00%!PS", b"%!PS-AdobeFont-1.0: A", b"%!FontType1-1.1"])
    def test_the_error_for_a_type_1_font_names_the_format(self, tmp_path, start):
        path = tmp_path / "old.pfb"
        path.write_bytes(start)
        for source in (path, start):
            with pytest.raises(bl.FontError, match="is a PostScript Type 1 font"):
                bl.Font(source)


class TestReading:
    def test_a_large_file_that_is_not_a_font_is_not_read_into_memory(self, tmp_path, install):
        film = tmp_path / "film.ttf"
        with open(film, "wb") as file:
            file.truncate(200_000_000)
        tracemalloc.start()
        try:
            install(font_with(family="Small"))
            assert bl.Font("Small").family == "Small"
            with pytest.raises(bl.FontError, match="not a font"):
                bl.Font(film)
            assert tracemalloc.get_traced_memory()[1] < 5_000_000
        finally:
            tracemalloc.stop()

    def test_a_font_can_be_read_from_a_pipe(self, tmp_path):
        pipe = str(tmp_path / "pipe")
        data = font_with(family="Piped")
        if sys.platform == "win32":
            import _winapi
            import msvcrt

            pipe = r"\\.\pipe\font"

            def write(handle):
                with contextlib.suppress(OSError):  # the reader came first
                    _winapi.ConnectNamedPipe(handle)
                with contextlib.suppress(OSError), open(msvcrt.open_osfhandle(handle, 0), "wb") as file:
                    file.write(data)

            # Each look at its path takes up one instance of the pipe.
            ends = [_winapi.CreateNamedPipe(pipe, _winapi.PIPE_ACCESS_DUPLEX, 0, 9, 1 << 16, 0, 0, 0) for _ in range(9)]
            writers = [partial(write, handle) for handle in ends]
        else:
            os.mkfifo(pipe)
            writers = [partial(Path(pipe).write_bytes, data)]
        for writer in writers:
            threading.Thread(target=writer, daemon=True).start()
        assert bl.Font(Path(pipe)).family == "Piped"
