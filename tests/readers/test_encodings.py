"""The encoding of a file is detected, also among legacy code pages."""

import io

import pytest

from bidilayout.readers.encodings import decode, read_lines

from ..batch.folders import records

ARABIC = "ذهب الولد إلى المدرسة صباحا وعاد منها في المساء."
ARABIC_PRESENTATION_FORMS = "ﺫﻫﺏ ﺍﻟﻭﻟﺩ ﺍﻟﻰ ﺍﻟﻣﺩﺭﺳﺓ ﺻﺑﺎﺣﺎ ﻭﻋﺎﺩ ﻣﻧﻬﺎ "
TWO_ARABIC_WORDS = "الإنجليزية الإسترالية"
HEBREW = "הילד הלך לבית הספר בבוקר וחזר ממנו בערב."
HEBREW_LINES = [
    "ברוכים הבאים לאתר החדש שלנו",
    "אנא מלאו את הפרטים שלכם",
]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [(ARABIC, "mac-arabic"), (ARABIC, "cp720"), (HEBREW, "cp862"), (ARABIC_PRESENTATION_FORMS * 2, "cp864")],
)
def test_rare_code_pages_are_detected(text, encoding):
    assert decode(text.encode(encoding), "the file", None) == text


@pytest.mark.parametrize(("alias", "encoding"), [("iso-8859-8-i", "iso-8859-8"), ("DOS-862", "cp862")])
def test_an_encoding_may_have_a_name_that_python_lacks(alias, encoding):
    assert decode(HEBREW.encode(encoding), "the file", alias) == HEBREW


@pytest.mark.parametrize("explicit_encoding", [None, "cp1256"])
@pytest.mark.parametrize(
    "line_encodings", [["cp1256", "utf-8", "cp1256"], ["utf-8"] * 3 + ["cp1256"], ["cp1256"] * 20 + ["utf-8"]]
)
def test_lines_in_utf8_are_read_among_those_of_a_code_page(line_encodings, explicit_encoding):
    line = f"{ARABIC}\n"
    data = b"".join(line.encode(encoding) for encoding in line_encodings)
    expected = line * len(line_encodings)
    assert decode(data, "the file", explicit_encoding) == expected
    assert "".join(read_lines(io.BytesIO(data), "the file", explicit_encoding)) == expected


@pytest.mark.parametrize("encoding", ["iso-8859-8", "cp862"])
def test_hebrew_in_visual_order_is_read_with_a_warning(batch, encoding):
    visual_lines = [line[::-1] for line in HEBREW_LINES]
    result = batch("\n".join(visual_lines).encode(encoding), name="old.txt")
    assert result.status == 0
    assert "--visual-input" in result.err
    assert records(result.folder)[0]["text"] == visual_lines[0]


def test_dos_cyrillic_is_not_taken_for_mac_arabic(batch):
    result = batch("Большая библиотека каждого города".encode("cp866"), name="old.txt")
    assert result.status == 2
    assert "cannot be told" in result.err


def test_the_spaces_of_mac_arabic_stay_spaces(batch):
    result = batch(TWO_ARABIC_WORDS.encode("mac-arabic"), name="old.txt")
    assert result.status == 0
    assert records(result.folder)[0]["text"] == TWO_ARABIC_WORDS
