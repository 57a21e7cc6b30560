"""Numbers are read in the digits and with the separators of many countries, unless they are ambiguous."""

import pytest

import bidilayout as bl
from bidilayout.readers.value_parsers import parse_number

ARABIC_DIGITS = str.maketrans("0123456789", "".join(map(chr, range(0x660, 0x66A))))
PERSIAN_DIGITS = str.maketrans("0123456789", "".join(map(chr, range(0x6F0, 0x6FA))))
ARABIC_COMMA = "\u060c"
ARABIC_DECIMAL_SEPARATOR = "\u066b"
ARABIC_THOUSANDS_SEPARATOR = "\u066c"


@pytest.mark.parametrize(
    "written",
    ["1,200".translate(ARABIC_DIGITS), f"1{ARABIC_COMMA}200".translate(PERSIAN_DIGITS), "-1,200", "+12,500px"],
)
def test_a_comma_before_three_digits_is_ambiguous(written):
    with pytest.raises(bl.InvalidValueError, match="ambiguous"):
        parse_number("width", written)


@pytest.mark.parametrize(
    ("written", "value"),
    [
        (f"1{ARABIC_THOUSANDS_SEPARATOR}200".translate(PERSIAN_DIGITS), 1200),
        (f"1{ARABIC_THOUSANDS_SEPARATOR}200{ARABIC_DECIMAL_SEPARATOR}5".translate(ARABIC_DIGITS), 1200.5),
        (f"1{ARABIC_DECIMAL_SEPARATOR}200".translate(ARABIC_DIGITS), 1.2),
        ("0,250".translate(ARABIC_DIGITS), 0.25),
        ("1.200", 1.2),
        (f"1{ARABIC_COMMA}5".translate(ARABIC_DIGITS), 1.5),
    ],
)
def test_a_number_may_have_arabic_or_persian_digits_and_separators(written, value):
    assert parse_number("width", written) == value


@pytest.mark.parametrize(
    ("table", "is_refused"),
    [
        ("text;width\na;1.200\n", True),
        ("text\twidth\tsize\na\t1.200\n" + "b\n" * 60 + "c\t\t12,5\n", True),
        ("text,width,size\na,1.200,12.5\n", False),
        ("text;line_height\na;1.125\n", False),
    ],
)
def test_a_point_before_three_digits_is_ambiguous_in_a_table_with_decimal_commas(batch, table, is_refused):
    result = batch(table)
    assert ("line 2: error" in result.err and "ambiguous" in result.err) == is_refused
    row_count = table.count("\n") - 1
    assert f"{row_count - 1 if is_refused else row_count} written" in result.err
