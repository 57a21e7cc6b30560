"""One PDF of all rows is made by the batch's workers, from one layout of each row, and written as the rows arrive."""

import gc
import multiprocessing
import shutil
import subprocess
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pymupdf
import pytest
from PIL import Image

import bidilayout as bl
from bidilayout.batch import row_rendering
from bidilayout.batch.cards import card_page

from ..conftest import ROOT

FONT = ROOT / "tests/fonts/DejaVuSans.ttf"
SHALOM = "\u05e9\u05dc\u05d5\u05dd"
BOXES = """
bleed = "3mm"
[[picture]]
file = "{photo}"
at = [20, 20]
size = [20, 20]
fit = "cover"
[[text]]
text = "{name}"
at = [60, 30]
font = "font.ttf"
size = 12
"""
ROW_COUNT = 10  # more than two chunks


def write_noise(path, seed, mode="RGB", side=120):
    pixels = np.random.default_rng(seed).integers(0, 256, (side, side, len(mode)), np.uint8)
    Image.fromarray(pixels).save(path)


@pytest.fixture
def template(tmp_path):
    """A template with a PDF design, a bleed, a photograph, and a font that is not bundled."""
    design = pymupdf.open()
    design.new_page(width=200, height=100).insert_text((60, 80), "Design")
    design.save(tmp_path / "design.pdf")
    shutil.copy(FONT, tmp_path / "font.ttf")
    (tmp_path / "card.toml").write_text(f'image = "design.pdf"\n{BOXES}')
    return tmp_path / "card.toml"


@pytest.fixture
def rows(tmp_path):
    """Rows with different photographs, every other one with transparency."""
    rows = []
    for number in range(ROW_COUNT):
        photo = f"photo{number}.png" if number % 2 else f"photo{number}.jpg"
        write_noise(tmp_path / photo, number, "RGBA" if number % 2 else "RGB")
        rows.append({"name": f"{SHALOM} Guest{number}", "file_name": str(number), "photo": photo})
    return rows


@pytest.fixture(scope="module")
def processes():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        yield executor


def combine(path, rows, folder=None, **options):
    """Return the PDF's bytes, the outcomes that were reported, and the summary."""
    outcomes = []
    summary = bl.write_batch(rows, folder, combine=path, report=outcomes.append, **options)
    return path.read_bytes(), outcomes, summary


@pytest.mark.parametrize("paper", [None, "a4"])
def test_cards_give_the_same_bytes_and_outcomes_with_any_executor(tmp_path, template, rows, processes, paper):
    rows[3]["photo"] = "missing.jpg"
    rows[6]["name"] = "W" * 40
    path = tmp_path / "all.pdf"
    alone = combine(path, rows, template=template, paper=paper)
    with ThreadPoolExecutor(3) as threads:
        assert combine(path, rows, template=template, paper=paper, executor=threads) == alone
    assert combine(path, rows, template=template, paper=paper, executor=processes) == alone

    _, outcomes, summary = alone
    assert summary == (ROW_COUNT - 1, 0, 1)
    assert outcomes[3].error.code == "file-not-found"
    assert [warning.code for warning in outcomes[6].warnings] == ["text-beyond-card"]
    text = "".join(page.get_text() for page in pymupdf.open(path))
    assert [number for number in range(ROW_COUNT) if f"Guest{number}" not in text] == [3, 6]
    assert text.count("Design") == ROW_COUNT - 1


def test_the_file_from_workers_is_valid(tmp_path, template, rows, processes, program):
    combine(tmp_path / "all.pdf", rows, template=template, paper="a4", crop_marks=True, executor=processes)
    subprocess.run([program("qpdf"), "--check", tmp_path / "all.pdf"], check=True, capture_output=True)


def test_a_font_is_embedded_once_however_its_path_is_written(tmp_path, processes):
    spellings = [str(FONT), f"{FONT.parent}/./{FONT.name}"]
    jobs = [{"text": f"{SHALOM} {number}", "font": spellings[number % 2]} for number in range(70)]
    path = tmp_path / "all.pdf"
    assert combine(path, jobs, executor=processes) == combine(path, jobs)
    assert len({font for page in pymupdf.open(path) for font in page.get_fonts()}) == 1


@pytest.mark.parametrize("format", ["png", "svg", "pdf"])
@pytest.mark.parametrize("has_template", [True, False])
def test_a_folder_costs_no_second_layout_and_does_not_change_the_pdf(
    tmp_path, template, rows, monkeypatch, format, has_template
):
    jobs = rows[:3] if has_template else [row["name"] for row in rows[:3]]
    options = {"template": template} if has_template else {"bleed": 4, "padding": 9, "dpi": 144}
    expected, _, _ = combine(tmp_path / "alone.pdf", jobs, **options)

    module, function_name = (card_page, "lay_out_box") if has_template else (row_rendering, "build_block")
    lay_out = getattr(module, function_name)
    calls = []
    monkeypatch.setattr(module, function_name, lambda *arguments: calls.append(1) or lay_out(*arguments))
    data, outcomes, _ = combine(tmp_path / "all.pdf", iter(jobs), tmp_path / "out", format=format, **options)
    assert len(calls) == len(outcomes) == 3
    assert data == expected


def test_resuming_puts_the_finished_rows_into_the_pdf_too(tmp_path, template, rows, processes):
    folder = tmp_path / "out"
    expected, _, _ = combine(tmp_path / "first.pdf", rows, folder, template=template)
    (folder / "4.png").unlink()
    options = {"template": template, "resume": True, "executor": processes}
    data, outcomes, summary = combine(tmp_path / "all.pdf", rows, folder, **options)
    assert data == expected
    assert [outcome.file_name for outcome in outcomes] == ["4.png"]
    assert summary == (1, ROW_COUNT - 1, 0)


def test_a_row_that_fails_for_only_one_output_still_goes_into_the_other(tmp_path):
    jobs = [{"text": "inks", "mode": "CMYK"}, {"text": "grey", "mode": "L"}, {"text": "none", "size": -1}, "both"]
    _, outcomes, summary = combine(tmp_path / "all.pdf", jobs, tmp_path / "out")
    assert [outcome.row for outcome in outcomes if outcome.error] == [1, 2, 3]
    assert summary == (2, 0, 3)
    assert [page.get_text().strip() for page in pymupdf.open(tmp_path / "all.pdf")] == ["inks", "both"]


def test_a_pdf_that_cannot_be_written_does_not_stop_the_folder(tmp_path):
    with pytest.raises(bl.FileError, match="there is no folder"):
        bl.write_batch(["a", "b"], tmp_path / "out", combine=tmp_path / "missing/all.pdf")
    assert len(list((tmp_path / "out").glob("*.png"))) == 2


@pytest.mark.parametrize("error", [KeyboardInterrupt, OSError])
def test_an_interruption_leaves_the_earlier_pdf_and_no_other_file(tmp_path, error):
    def jobs():
        yield from "abcdefgh"
        raise error

    path = tmp_path / "all.pdf"
    path.write_bytes(b"earlier")
    with pytest.raises(error) as caught:
        bl.write_batch(jobs(), combine=path)
    assert caught.type is error
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"earlier"]


def test_the_photographs_of_rgb_cards_become_cmyk_on_a_sheet_that_a_cmyk_card_begins(tmp_path, template, rows):
    Image.new("RGB", (120, 120), "red").save(tmp_path / rows[2]["photo"])
    Image.new("RGBA", (120, 120), (255, 0, 0, 128)).save(tmp_path / rows[1]["photo"])
    rows[0]["mode"] = "CMYK"
    combine(tmp_path / "all.pdf", rows[:3], template=template, paper="a4")
    document = pymupdf.open(tmp_path / "all.pdf")
    images = document[0].get_images()
    assert [color_space for _, _, _, _, _, color_space, *_ in images] == ["DeviceCMYK"] * 3
    for (number, mask_number, *_), opacity in zip(images[1:], [128, None]):
        assert pymupdf.Pixmap(document, number).pixel(9, 9) == pytest.approx((0, 255, 255, 0), abs=4)
        assert (pymupdf.Pixmap(document, mask_number).pixel(9, 9)[0] if mask_number else None) == opacity


@pytest.mark.parametrize("folder_name", [None, "out"])
def test_memory_does_not_grow_with_the_photographs(tmp_path, folder_name):
    (tmp_path / "card.toml").write_text(
        'size = [99, 99]\n[[picture]]\nfile = "{name}.png"\nat = [0, 0]\nsize = [99, 99]'
    )
    names = [f"photo{number}" for number in range(48)]
    for number, name in enumerate(names):
        write_noise(tmp_path / f"{name}.png", number, side=200)
    bytes_by_row = {}

    def note_memory(outcome):
        if outcome.row in (24, 48):  # By then, the caches are full.
            gc.collect()
            bytes_by_row[outcome.row], _ = tracemalloc.get_traced_memory()

    folder = folder_name and tmp_path / folder_name
    tracemalloc.start()
    try:
        bl.write_batch(names, folder, combine=tmp_path / "all.pdf", template=tmp_path / "card.toml", report=note_memory)
    finally:
        tracemalloc.stop()
    assert bytes_by_row[48] - bytes_by_row[24] < 6 * (tmp_path / "photo0.png").stat().st_size
