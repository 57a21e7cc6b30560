"""The commands detect the encoding of their input, and say why when they cannot."""

import codecs

import numpy as np
import pytest

import bidilayout as bl
from bidilayout.readers.encodings import decode

from .. import font_factory as factory
from ..helpers import HOUSE, hebrew

TEXT = f"{HOUSE} (ab) 12\n{hebrew('AB')} \U0001f600\n"
HEBREW_WORD = "שלום"
RUSSIAN_SENTENCE = "Мальчик утром пошёл в школу."
SENTENCES_BY_ENCODING = {
    "cp1256": [
        "ذهب الولد إلى المدرسة صباحا.",
        "مرحبا بكم في موقعنا الجديد (Beta 2)",
        "امروز هوا بسيار خوب است و ما به پارک رفتيم.",
    ],
    "iso-8859-6": [
        "ذهب الولد إلى المدرسة صباحا.",
        "القراءة غذاء العقل والروح",
    ],
    "cp1255": [
        "הילד הלך לבית הספר בבוקר.",
        "שלום לכולם, מה שלומכם היום?",
        "בְּרוּכִים הַבָּאִים לַסִּפְרִיָּה",
    ],
    "cp1252": [
        "Le garçon est allé à l’école très tôt.",
        "She said “hello” — it cost £5.",
        "We met at the café by the station.",
    ],
}


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("byte_order_mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_any_unicode_file_gives_the_same_pixels(render_pixels, tmp_path, encoding, byte_order_mark, newline):
    data = (byte_order_mark + TEXT.replace("\n", newline)).encode(encoding)
    path = tmp_path / "in.txt"
    path.write_bytes(data)
    assert np.array_equal(render_pixels("--file", path), bl.render(TEXT))
    assert np.array_equal(render_pixels(stdin=data), bl.render(TEXT))


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("text", [HOUSE, HEBREW_WORD, "ab", "中文 文字", "今天天气很好,我们去公园散步。"])
def test_short_utf16_is_recognised_without_a_byte_order_mark(text, encoding):
    assert decode(text.encode(encoding), "", None) == decode(text.encode(encoding), "", "utf-16") == text


@pytest.mark.parametrize(
    ("encoding", "sentence"),
    [(encoding, sentence) for encoding, sentences in SENTENCES_BY_ENCODING.items() for sentence in sentences],
)
def test_code_pages_are_recognised_and_announced(cli, encoding, sentence):
    result = cli("wrap", "--width", 9999, stdin=sentence.encode(encoding))
    assert result.out == sentence + "\n"
    assert f"({encoding})" in result.err
    assert len(result.err.splitlines()) == 1


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"\xc8\xed\xca", ["cp1256", "--encoding"]),
        (b"\xe0\xe1\xe2", ["cp1255", "--encoding"]),
        (RUSSIAN_SENTENCE.encode("cp1251"), ["--encoding"]),
        ((HOUSE * 9).encode() + b"\xff" + HOUSE.encode(), ["UTF-8", "byte offset 54"]),
        (HOUSE.encode()[:-1], ["byte offset 4"]),
        (b"He said hello to all of them\xe2\x80", ["byte offset 28"]),
        (b"plain English with one bad \xff byte", ["byte offset 27"]),
        (codecs.BOM_UTF16_LE + b"a\x00b", ["UTF-16-LE", "byte offset 4"]),
        (b"\x89PNG\r\n\x1a\n", ["binary"]),
        (bytes(range(256)), ["binary"]),
        (factory.blocks("a"), ["binary"]),
    ],
    ids=lambda value: "",
)
def test_input_that_cannot_be_decoded_gets_an_error_with_the_cause(cli, data, words):
    result = cli("wrap", "--width", 99, stdin=data)
    assert (result.status, result.out) == (2, "")
    assert all(word in result.err for word in words)


def test_a_stray_nul_is_no_sign_of_a_binary_file():
    assert decode(f"{HOUSE * 40}\0\n".encode(), "", None) == f"{HOUSE * 40}\0\n"


def test_the_encoding_flag_decodes_a_text_that_is_too_short_to_detect(cli):
    assert cli("wrap", "--width", 99, "--encoding", "cp1256", stdin=b"\xc8\xed\xca").out == HOUSE + "\n"
