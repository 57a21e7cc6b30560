"""Whatever a reader is given, nothing but an Error comes out of it."""

import contextlib
import csv
import datetime
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bidilayout as bl
from bidilayout.batch.cards.templates import OPTIONS, read_template
from bidilayout.readers.encodings import read_lines
from bidilayout.readers.number_formats import shown_value
from bidilayout.readers.option_table import ALL_OPTIONS, parse_option
from bidilayout.readers.random_ranges import has_range, picked
from bidilayout.readers.table_model import ExpectedColumns
from bidilayout.readers.text_tables import read_rows

pytestmark = pytest.mark.filterwarnings("ignore::bidilayout.TextWarning")


def made_of(pieces, most=12):
    return st.lists(st.sampled_from([*pieces.split(), " "]) | st.characters(), max_size=most).map("".join)


def only_errors():
    return contextlib.suppress(bl.Error)


@given(
    made_of('text size , ; " "" [ ] { } : \\ 1', 30), st.sampled_from([".csv", ".tsv", ".json", ".txt"]), st.binary()
)
def test_tables(text, suffix, noise):
    table = "text\tsize\n" * (len(noise) % 2) + text.replace(" ", "\n").replace("1", "\t")
    for data in (table.encode("utf-8", "surrogatepass"), noise):
        with only_errors():
            lines = [
                row.line
                for row in read_rows(read_lines(io.BytesIO(data), "it", None), suffix, None, ExpectedColumns("text"))
            ]
            assert lines == sorted(lines)


@given(
    st.lists(st.lists(st.text('ab",;\n', min_size=1).map("x{}x".format), min_size=2, max_size=2)), st.sampled_from(",;")
)
def test_a_written_table_is_read_back(table, delimiter):
    csv.writer(file := io.StringIO(), delimiter=delimiter, lineterminator="\n").writerows([["text", "name"], *table])
    file.seek(0)
    assert [
        list(row.cells.values()) for row in read_rows(file, ".csv", None, ExpectedColumns("text", ["name"]))
    ] == table


@settings(max_examples=60)
@given(made_of('1 200 ١ ² , . .. ٬ - e999 nan inf px mm x = : ( ) { } " wght iris digits classes @5', 6))
def test_values(written):
    for name in ALL_OPTIONS:
        with only_errors():
            value = picked(name, written, lambda: 0.5) if has_range(name, written) else parse_option(name, written)
            assert value is not None or name in ("background", "highlight")


@given(made_of("<b> </b> <span </span> <bdo > size= color= dir= \" ' &# &amp; ; 9 . pt x /"))
def test_markup(source):
    with only_errors():
        bl.markup(source)
    assert "".join(bl.markup(bl.escape(source))) == source


@given(
    made_of('0 # ? . , % E+ / ; " \\ [ ] [h] [>5] [$-401] d m mmm yy h s AM/PM @ General _ *'),
    st.floats() | st.integers() | st.datetimes() | st.times() | st.timedeltas() | st.text(max_size=3),
)
def test_cell_formats(format, value):
    with only_errors():
        assert isinstance(shown_value(value, format, datetime.datetime(1899, 12, 30)), str)


WRITTEN = '1 -1 nan 1e99 true "" "a" "{a}" "{" "1..2" "9mm" "\\u0000" [] [1,2] [[1]] ["a",1] {} {dx=[]} 2026-01-01'
VALUES = st.sampled_from(WRITTEN.split())
KEYS = st.lists(st.tuples(st.sampled_from(["text", "at", "anchor", "markup", "image", *OPTIONS]), VALUES), max_size=1)


@settings(max_examples=300)
@given(KEYS, KEYS)
def test_templates(tmp_path_factory, top, box):
    parts = ({"size": "[40, 40]"} | dict(top), {"text": '"{a}"'} | dict(box))
    path = tmp_path_factory.getbasetemp() / "any.toml"
    path.write_text("\n[[text]]\n".join("\n".join(map(" = ".join, part.items())) for part in parts))
    with only_errors():
        assert read_template(str(path)).boxes
        assert "cannot be rendered" not in (next(bl.render_many([{"a": "1"}], template=path)).error or "")
