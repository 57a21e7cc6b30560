"""A workbook's value is displayed as its number format says."""

import datetime

import pytest

from bidilayout.readers.number_formats import format_value

EPOCH = datetime.datetime(1899, 12, 30)
HEBREW_MARCH = "מרץ"
DAY = datetime.datetime(2026, 3, 4, 15, 6, 7)


@pytest.mark.parametrize(
    ("value", "format", "expected"),
    [
        (2026.0, "General", "2026"),
        (0.1 + 0.2, "General", "0.3"),
        (972501234567, "General", "972501234567"),
        (True, "General", "TRUE"),
        (2.5, "0", "3"),
        (1.005, "0.00", "1.01"),
        (7, "000", "007"),
        (501234567, "000-000-0000", "050-123-4567"),
        (1234567.891, "#,##0.00", "1,234,567.89"),
        (0.631, "#.##", ".63"),
        (12200000, '0.0,," M"', "12.2 M"),
        (0.955, "0.0%", "95.5%"),
        (-5, "0;[Red](0)", "(5)"),
        (-5, '"$"0', "-$5"),
        (0, '0;-0;"none"', "none"),
        (50, "[$₪-40D] #,##0", "₪ 50"),
        (5551234, "[<=9999999]###-####;(###) ###-####", "555-1234"),
        (12200000, "0.00E+00", "1.22E+07"),
        (5.25, "# ?/?", "5 1/4"),
        (25, "[$-2000401]0", "\u0662\u0665"),
        ("a", '"Dr. "@', "Dr. a"),
        ("a", "0.00", "a"),
        (DAY, "dd/mm/yyyy", "04/03/2026"),
        (DAY, "d.m.yy h:mm:ss", "4.3.26 15:06:07"),
        (DAY, "h:mm AM/PM", "3:06 PM"),
        (DAY, r"dddd\, mmm d", "Wednesday, Mar 4"),
        (DAY, "[$-40D]d mmmm yyyy;@", f"4 {HEBREW_MARCH} 2026"),
        (DAY, "mm-dd-yy", "2026-03-04"),
        (datetime.timedelta(hours=26, minutes=5), "[h]:mm", "26:05"),
    ],
)
def test_a_value_is_displayed_as_in_excel(value, format, expected):
    assert format_value(value, format, EPOCH) == expected


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        ("[<>0]0", "-5"),
        ("[<>-1]0", "-5"),
        ("[<>3]0", "-5"),
        ('[<>0]0;"none"', "-5"),
        ("[<3]0", "-5"),
        ("[<0]0", "5"),
        ("[<=0]0", "5"),
        ('[>9]0;[<>0]"b"0', "b5"),
        ("[>=0]0;(0)", "(5)"),
        ("[>0]0;-0", "-5"),
        ("[>-2]0;(0)", "(5)"),
        ('[>9]0;(0);"small"', "(5)"),
    ],
)
def test_only_a_section_for_negative_numbers_drops_the_minus_sign(format, expected):
    """The expected texts are those that LibreOffice Calc displays."""
    assert format_value(-5, format, EPOCH) == expected


@pytest.mark.parametrize(("value", "expected"), [(9, "a9"), (5, "c5"), (0, "c0"), (-2, "b2")])
def test_after_one_condition_the_second_section_is_for_negative_numbers_and_the_third_for_the_rest(value, expected):
    """The expected texts are those that LibreOffice Calc displays."""
    assert format_value(value, '[>5]"a"0;"b"0;"c"0', EPOCH) == expected


@pytest.mark.parametrize(("value", "expected"), [(2, "a2"), (-2, "b2"), (0, "c0")])
def test_stating_the_usual_condition_of_the_second_section_changes_nothing(value, expected):
    assert format_value(value, '"a"0;[<0]"b"0;"c"0', EPOCH) == expected


def test_a_section_for_all_other_numbers_keeps_the_minus_sign():
    """LibreOffice 7.4 drops it, so that -9 looks like 9."""
    assert format_value(-9, '[=0]"none";0', EPOCH) == "-9"


def test_escapes_are_decoded_unless_they_stand_for_printable_ascii():
    assert format_value("a_x000b__x200F__x0041_", "General", EPOCH) == "a\v\u200f_x0041_"
