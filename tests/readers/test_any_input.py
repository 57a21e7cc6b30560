"""Whatever a reader is given, the only exception that it may raise is a bidilayout.Error."""

import contextlib
import csv
import datetime
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bidilayout as bl
from bidilayout.batch.cards.templates import read_template
from bidilayout.batch.row_reader import ROW_OPTIONS
from bidilayout.readers.encodings import read_lines
from bidilayout.readers.number_formats import format_value
from bidilayout.readers.option_table import ALL_OPTIONS, parse_option
from bidilayout.readers.random_ranges import has_range, pick_value
from bidilayout.readers.table_model import ExpectedColumns
from bidilayout.readers.text_tables import read_rows

pytestmark = pytest.mark.filterwarnings("ignore::bidilayout.TextWarning")


def texts_made_of(pieces, max_pieces=12):
    """Return a strategy for texts that mix these space-separated pieces with spaces and arbitrary characters."""
    piece = st.sampled_from([*pieces.split(), " "]) | st.characters()
    return st.lists(piece, max_size=max_pieces).map("".join)


def allowing_package_errors():
    return contextlib.suppress(bl.Error)


@given(
    text=texts_made_of('text size , ; " "" [ ] { } : \\ 1', max_pieces=30),
    suffix=st.sampled_from([".csv", ".tsv", ".json", ".txt"]),
    noise=st.binary(),
)
def test_any_file_gives_rows_in_order_or_an_error(text, suffix, noise):
    header = "text\tsize\n" if len(noise) % 2 else ""
    table = header + text.replace(" ", "\n").replace("1", "\t")
    for data in (table.encode("utf-8", "surrogatepass"), noise):
        with allowing_package_errors():
            lines = read_lines(io.BytesIO(data), "the file", None)
            line_numbers = [row.line for row in read_rows(lines, suffix, None, ExpectedColumns("text"))]
            assert line_numbers == sorted(line_numbers)


CELLS = st.text('ab",;\n', min_size=1).map("x{}x".format)


@given(table=st.lists(st.lists(CELLS, min_size=2, max_size=2)), delimiter=st.sampled_from(",;"))
def test_a_table_written_by_the_csv_module_is_read_back(table, delimiter):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter, lineterminator="\n").writerows([["text", "name"], *table])
    file.seek(0)
    rows = read_rows(file, ".csv", None, ExpectedColumns("text", ["name"]))
    assert [list(row.cells.values()) for row in rows] == table


VALUE_PIECES = '1 200 \u0661 ² , . .. \u066c - e999 nan inf px mm x = : ( ) { } " wght iris digits classes @5'


@settings(max_examples=60)
@given(texts_made_of(VALUE_PIECES, max_pieces=6))
def test_any_written_option_gives_a_value_or_an_error(written):
    for name in ALL_OPTIONS:
        with allowing_package_errors():
            value = pick_value(name, written, lambda: 0.5) if has_range(name, written) else parse_option(name, written)
            assert value is not None or name in ("background", "highlight")


@given(texts_made_of("<b> </b> <span </span> <bdo > size= color= dir= \" ' &# &amp; ; 9 . pt x /"))
def test_any_markup_parses_or_gives_an_error_and_can_be_escaped(source):
    with allowing_package_errors():
        bl.markup(source)
    assert "".join(bl.markup(bl.escape(source))) == source


@given(
    format=texts_made_of('0 # ? . , % E+ / ; " \\ [ ] [h] [>5] [$-401] d m mmm yy h s AM/PM @ General _ *'),
    value=st.floats() | st.integers() | st.datetimes() | st.times() | st.timedeltas() | st.text(max_size=3),
)
def test_any_number_format_gives_a_text_or_an_error(format, value):
    with allowing_package_errors():
        assert isinstance(format_value(value, format, datetime.datetime(1899, 12, 30)), str)


TOML_VALUES = '1 -1 nan 1e99 true "" "a" "{a}" "{" "1..2" "9mm" "\\u0000" [] [1,2] [[1]] ["a",1] {} {dx=[]} 2026-01-01'
TEMPLATE_KEYS = ["text", "at", "anchor", "markup", "image", *ROW_OPTIONS]
AT_MOST_ONE_KEY = st.dictionaries(st.sampled_from(TEMPLATE_KEYS), st.sampled_from(TOML_VALUES.split()), max_size=1)


def toml_lines(keys):
    return "\n".join(f"{key} = {value}" for key, value in keys.items())


@settings(max_examples=300)
@given(top_keys=AT_MOST_ONE_KEY, box_keys=AT_MOST_ONE_KEY)
def test_any_template_gives_a_card_or_an_error(tmp_path_factory, top_keys, box_keys):
    top = toml_lines({"size": "[40, 40]"} | top_keys)
    box = toml_lines({"text": '"{a}"'} | box_keys)
    path = tmp_path_factory.getbasetemp() / "any.toml"
    path.write_text(f"{top}\n[[text]]\n{box}")
    with allowing_package_errors():
        assert read_template(str(path)).boxes
        card = next(bl.render_many([{"a": "1"}], template=path))
        assert "cannot be rendered" not in (card.error or "")
