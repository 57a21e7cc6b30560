"""Test the generated Unicode tables, and the fast path for the common alphabet."""

import subprocess
import sys
import unicodedata
import zlib

import pytest

from bidilayout import ucd
from bidilayout.shaping.mirroring import find_mirrored
from bidilayout.ucd.alphabet import COMMON_ALPHABET

from ..conftest import ROOT


def test_tables_are_what_the_generator_writes(ucd_file, tmp_path):
    folder = ucd_file("UnicodeData.txt").parent
    subprocess.run([sys.executable, ROOT / "tools/generate_ucd.py", folder, tmp_path], check=True)
    package = ROOT / "bidilayout/ucd"
    assert (tmp_path / "tables.py").read_text() == (package / "tables.py").read_text()
    # Versions of zlib compress differently, so the contents are compared.
    generated_names = zlib.decompress((tmp_path / "names.zlib").read_bytes())
    assert generated_names == zlib.decompress((package / "names.zlib").read_bytes())


def test_the_tables_are_of_unicode_18_and_reach_the_last_code_point():
    assert ucd.UNICODE_VERSION == "18.0.0"
    assert len(ucd.MIRRORED) == 570
    assert (ucd.BIDI_CLASS.of("\U0010ffff"), ucd.CATEGORY.of("\U0010ffff")) == ("BN", "Cn")


@pytest.mark.parametrize(
    ("point", "bidi_class"),
    [(0x378, "L"), (0x5FF, "R"), (0x7BF, "AL"), (0x20CF, "ET"), (0x1EFFF, "R"), (0xFFFF, "BN"), (0xE0FFF, "BN")],
)
def test_unassigned_code_points_have_their_blocks_default(point, bidi_class):
    assert ucd.BIDI_CLASS.of(chr(point)) == bidi_class


def test_names_do_not_depend_on_the_interpreter():
    assert ucd.describe("\U0001db04") == "U+1DB04 LEIBNIZIAN LESS-THAN"
    assert ucd.name_of("\n") == "LINE FEED (LF)"
    assert ucd.name_of("\u4e2d") == "CJK UNIFIED IDEOGRAPH-4E2D"


def test_the_common_alphabet_gets_the_same_codes_on_the_fast_and_the_general_path():
    # One character from outside the alphabet makes `classify` take the general path.
    for table in (ucd.BIDI_CLASS, ucd.LINE_BREAK, ucd.GRAPHEME_BREAK, ucd.WORD_BREAK, ucd.SCRIPTS):
        assert table.classify(COMMON_ALPHABET) == table.classify(COMMON_ALPHABET + "\u4e2d")[:-1]


def test_normalising_joins_no_two_characters_of_the_common_alphabet():
    for first in COMMON_ALPHABET:
        assert all(
            sorted(unicodedata.normalize("NFC", first + other)) == sorted(first + other) for other in COMMON_ALPHABET
        )


def test_the_quick_search_finds_every_mirrored_character():
    text = "".join(map(chr, range(0x20000)))
    assert {text[index] for index in find_mirrored(text)} == ucd.MIRRORED
