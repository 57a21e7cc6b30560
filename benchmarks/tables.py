"""Time a long table of mixed text in a PDF, with bidilayout's flowables and with two peers.

python benchmarks/tables.py [--rounds N] [--rows 1000,5000] [--peers paragraph,fpdf2] [--against COMMIT]

A row has two numbers and two labels, which wrap in their columns. The peers are:

- paragraph: the same ReportLab LongTable with Paragraph, arabic-reshaper and python-bidi. Its wrapped right-to-left
  lines read upward, so its output is wrong.
- fpdf2: its own table, with text shaping on.

Every measurement is a new process, which times the whole table from the texts to the file's bytes. The time is that of
the processor, and the best round counts. The memory is the process's peak, so this runs only on Linux.
"""

import argparse
import io
import json
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple
from xml.sax.saxutils import escape

from common import FONT, MARGIN, PAPER, corpus, peak_megabytes
from versions import CURRENT, Version, add_against_flag, versions_to_time

FONT_SIZE = 10
LINE_HEIGHT = 12
COLUMN_WIDTHS = (50, 190, 190, 70)
WARM_UP_ROWS = 3  # enough to import the libraries and to open the font

Rows = list[list[str]]


class Measurement(NamedTuple):
    seconds: float
    byte_count: int
    peak_megabytes: float


def make_rows(count: int) -> Rows:
    """Return the texts of the cells. Each label gets a number, so that no cache of whole texts can help."""
    labels = corpus("labels")
    rows = []
    for row in range(count):
        first_label = labels[row % len(labels)]
        second_label = labels[(7 * row + 3) % len(labels)]
        price = 37.31 * row % 10_000
        rows.append([str(row + 1), f"{first_label} {row}", f"{second_label} {3 * row + 1}", f"{price:,.2f}"])
    return rows


def long_table(rows: Rows, make_cell: Callable[[str], object]) -> bytes:
    """Return a PDF with a ReportLab table of the rows."""
    from reportlab.platypus import LongTable, SimpleDocTemplate

    cells = [[make_cell(text) for text in row] for row in rows]
    table = LongTable(cells, COLUMN_WIDTHS, style=[("GRID", (0, 0), (-1, -1), 0.5, "grey")])
    file = io.BytesIO()
    margins = dict.fromkeys(["leftMargin", "rightMargin", "topMargin", "bottomMargin"], MARGIN)
    SimpleDocTemplate(file, pagesize=PAPER, **margins).build([table])
    return file.getvalue()


def with_bidilayout(rows: Rows) -> bytes:
    import bidilayout as bl

    return long_table(rows, lambda text: bl.flowable(text, font=FONT, size=FONT_SIZE))


def with_paragraph(rows: Rows) -> bytes:
    from arabic_reshaper import reshape
    from bidi import get_display
    from reportlab.lib.enums import TA_RIGHT
    from reportlab.lib.styles import ParagraphStyle
    from reportlab.pdfbase import pdfmetrics, ttfonts
    from reportlab.platypus import Paragraph

    pdfmetrics.registerFont(ttfonts.TTFont("body", FONT))
    style = ParagraphStyle("cell", fontName="body", fontSize=FONT_SIZE, leading=LINE_HEIGHT, alignment=TA_RIGHT)
    return long_table(rows, lambda text: Paragraph(escape(get_display(reshape(text))), style))


def with_fpdf2(rows: Rows) -> bytes:
    from fpdf import FPDF

    pdf = FPDF(unit="pt", format=PAPER)
    pdf.set_margin(MARGIN)
    pdf.add_font("body", fname=FONT)
    pdf.set_font("body", size=FONT_SIZE)
    pdf.set_text_shaping(True)
    pdf.add_page()
    options = {"line_height": LINE_HEIGHT, "padding": (3, 6), "text_align": "RIGHT", "first_row_as_headings": False}
    with pdf.table(width=sum(COLUMN_WIDTHS), col_widths=COLUMN_WIDTHS, **options) as table:
        for row in rows:
            table.row(row)
    return bytes(pdf.output())


CONTENDERS = {"bidilayout": with_bidilayout, "paragraph": with_paragraph, "fpdf2": with_fpdf2}


def measure_here(contender: str, row_count: int) -> Measurement:
    write_table = CONTENDERS[contender]
    rows = make_rows(row_count)
    write_table(rows[:WARM_UP_ROWS])
    start = time.process_time()
    data = write_table(rows)
    return Measurement(time.process_time() - start, len(data), peak_megabytes())


def measure_in_new_process(contender: str, version: Version, row_count: int) -> Measurement:
    command = [sys.executable, __file__, "--measure", contender, "--rows", str(row_count)]
    process = subprocess.run(command, capture_output=True, text=True, env=version.environment())
    if process.returncode:
        last_line = process.stderr.strip().rpartition("\n")[2]
        sys.exit(f"{contender} failed: {last_line}")
    return Measurement(*json.loads(process.stdout))


def compare(versions: list[Version], peers: list[str], row_count: int, round_count: int) -> None:
    """Measure each contender on a table of this length, and print a line for each."""
    contenders = {version.name: ("bidilayout", version) for version in versions}
    contenders |= {peer: (peer, CURRENT) for peer in peers}
    rounds = {name: [] for name in contenders}
    for _ in range(round_count):  # The contenders alternate, so that a busy moment affects them alike.
        for name, (contender, version) in contenders.items():
            rounds[name].append(measure_in_new_process(contender, version, row_count))
    ours = min(rounds[CURRENT.name])
    for name, measurements in rounds.items():
        best = min(measurements)
        line = f"{row_count:6,} rows  {name:12}{best.seconds:7.2f} s{best.byte_count / 1000:8,.0f} KB"
        line += f"{best.peak_megabytes:6.0f} MB"
        if name != CURRENT.name:
            line += f"   we have {best.seconds / ours.seconds:.2f} of its speed"
            line += f", and {ours.byte_count / best.byte_count:.2f} times its bytes"
        print(line, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--rows", default="1000,5000")
    parser.add_argument("--peers", default="paragraph,fpdf2")
    parser.add_argument("--measure", choices=CONTENDERS, help=argparse.SUPPRESS)
    add_against_flag(parser)
    arguments = parser.parse_args()
    if arguments.measure:
        print(json.dumps(measure_here(arguments.measure, int(arguments.rows))))
        return
    peers = list(filter(None, arguments.peers.split(",")))
    with versions_to_time(arguments.against) as versions:
        for row_count in map(int, arguments.rows.split(",")):
            compare(versions, peers, row_count, arguments.rounds)


if __name__ == "__main__":
    main()
