"""A batch can make a training set for OCR: split into lines or words, varied at random, and with labels."""

import json
import shutil
import subprocess
from difflib import SequenceMatcher

import numpy as np
import pytest
from PIL import Image, ImageChops

import bidilayout as bl

from .. import font_factory as factory
from ..conftest import ROOT
from ..helpers import HOUSE
from ..page.viewers import object_texts
from .folders import contents, records

PEACE = "שלום"
WORLD = "עולם"


def metadata(*jobs, **options):
    return [outcome.metadata for outcome in bl.render_many(jobs, **options)]


class TestSplit:
    def test_a_line_keeps_its_paragraphs_order(self, dejavu):
        first, second = bl.render_many([f"{PEACE} {WORLD} abc {PEACE}!"], split="lines", width=125, font=dejavu)
        assert [first.file_name, second.file_name] == ["000001-001.png", "000001-002.png"]
        record = second.metadata
        assert (record["text"], record["offset"], record["direction"]) == (f"abc {PEACE}!", 10, "rtl")
        assert np.array_equal(second.image, bl.render(record["text"], direction="rtl", font=dejavu))
        assert [record["text"][box["start"] : box["end"]] for box in record["words"]] == ["abc", PEACE, "!"]

    def test_words_are_stretches_between_spaces(self):
        parts = metadata(f" ({PEACE}),  a-b\t{HOUSE}\n\n\u200f\nc ", split="words", labels="paddle")
        assert [record["label"] for record in parts] == [f"({PEACE}),", "a-b", HOUSE, "c"]
        assert parts[0]["visual_label"] == f",({PEACE[::-1]})"
        assert {record["parts"] for record in parts} == {4}

    @pytest.mark.parametrize("split", ["lines", "words"])
    @pytest.mark.parametrize(
        "options",
        [
            {"stroke_width": 1, "shadow": bl.Shadow(), "underline": True},
            {"writing_mode": "vertical", "height": 90, "width": None},
            {"align": "justify", "kashida": True, "letter_spacing": 2, "indent": 9},
            {"fit": "ink", "highlight": "gold", "highlight_padding": 3},
            {"angle": 30, "dpi": 100},
            {"mode": "1", "angle": 90},
        ],
    )
    def test_boxes_hold_the_ink_of_each_piece(self, split, options):
        text = [HOUSE[:1], bl.Span(HOUSE[1:], color="red"), f" office {PEACE} ", bl.Span("12 ab", size=30)]
        outcomes = list(bl.render_many([text], split=split, **{"width": 110} | options))
        assert " ".join(outcome.label for outcome in outcomes) == f"{HOUSE} office {PEACE} 12 ab"
        for outcome in outcomes:
            image = outcome.image.convert("L")
            assert image.getextrema()[0] < 128
            image.paste(255, outcome.metadata["lines"][0]["ink"])
            assert image.getextrema() == (255, 255)

    @pytest.mark.parametrize("split", ["lines", "words"])
    def test_a_hyphen_and_an_ellipsis_are_in_the_label(self, split):
        options = {"font": factory.blocks("ab-. "), "size": 10, "ellipsis": ".", "split": split}
        width = bl.layout("aaa-", font=options["font"], size=10).width
        parts = metadata("aaa\xadbbb aaa", width=width, max_lines=2, overflow="ellipsis", **options)
        assert [(record["label"], record["truncated"]) for record in parts] == [("aaa-", False), ("bbb.", True)]

    def test_vector_pieces_hold_only_their_own_text(self):
        svg, pdf = (list(bl.render_many(["ab cd"], split="words", format=format))[1].data for format in ("svg", "pdf"))
        assert b"<title>cd</title>" in svg
        assert "/ActualText <FEFF00630064>" in object_texts(pdf)


class TestTheLabelIsWhatIsSeen:
    def test_a_label_has_digits_as_drawn_no_controls_and_a_mark_for_a_missing_glyph(self):
        (record,) = metadata(f"\u200f{HOUSE} 25 \u4e2d", tailoring=bl.Tailoring(digits="arabic"))
        assert record["label"] == f"{HOUSE} \u0662\u0665 \ufffd"
        assert "25" in record["text"]

    def test_overflowing_text_is_in_the_label_unless_it_is_clipped(self, batch):
        table = "text\none two three four five six\n"
        box = ["--width", 100, "--height", 40]
        grown = batch(table, *box)
        clipped = batch(table, *box, "--clip", folder="clipped")
        assert "overflows" in grown.err
        assert "overflows" in clipped.err
        [unclipped] = records(grown.folder)
        [cut] = records(clipped.folder)
        assert unclipped["overflowed"]
        assert unclipped["label"] == unclipped["text"]
        assert cut["overflowed"]
        assert cut["label"] == "one two"
        assert [word["text"] for word in cut["words"]] == ["one", "two"]
        assert len(cut["lines"]) == 1

    def test_the_metadata_has_the_shrunk_size_the_font_and_the_baseline(self, dejavu):
        options = {"font": dejavu, "size": 60, "width": 80, "max_lines": 1, "overflow": "shrink"}
        outcome = next(bl.render_many(["HHHH"], padding=7, scale=2, **options))
        record = outcome.metadata
        inked = ImageChops.invert(outcome.image).getbbox()
        assert record["size"] == bl.layout("HHHH", **options).size < 60
        assert record["font"].startswith("DejaVu Sans")
        assert record["lines"][0]["baseline"] == inked[3]


class TestLabels:
    def test_each_label_format_has_its_file_and_its_order_of_text(self, batch):
        text = f'{PEACE} "12", ({WORLD})'
        visual = f'({WORLD[::-1]}) ,"12" {PEACE[::-1]}'
        files = contents(batch(text, "--labels", "tesseract,paddle", "--labels", "easyocr,doctr", name="in.txt").folder)
        assert files["000001.gt.txt"].decode() == f"{text}\n"
        assert files["rec_gt.txt"].decode() == f"000001.png\t{visual}\n"
        assert files["labels.csv"].decode() == f"filename,words\n000001.png,{visual}\n"
        assert json.loads(files["labels.json"]) == {"000001.png": text}

    @pytest.mark.parametrize(
        ("format", "job", "cause"),
        [
            ("tesseract", {"text": "a b", "width": 20}, "--split lines"),
            ("easyocr", "a\u2028b", "--split lines"),
            ("paddle", "a\tb", "tab"),
            ("easyocr", {"text": "a", "name": "a,b"}, "comma"),
            ("doctr", "a\u4e2d", "no font"),
            ("doctr", " ", "no text"),
        ],
    )
    def test_what_a_format_cannot_hold_fails_its_row(self, format, job, cause):
        bad, good = bl.render_many([job, "a"], labels=format)
        assert cause in bad.error
        assert good.error is None

    def test_a_formula_is_kept_with_a_warning(self, batch):
        result = batch("=1+1\nb\n", "--labels", "easyocr", name="in.txt")
        assert result.err.count("formula") == 1
        assert b",=1+1\n" in contents(result.folder)["labels.csv"]

    def test_images_do_not_share_a_text_file(self):
        jobs = [{"text": "a", "name": "a.png"}, {"text": "b", "name": "a.jpg"}]
        assert [outcome.file_name for outcome in bl.render_many(jobs, labels="tesseract")] == ["a.png", "a-2.jpg"]

    def test_a_label_whose_order_needs_its_paragraph_is_marked(self, batch):
        result = batch(f"{PEACE} abc!", "--labels", "tesseract", "--split", "words", name="in.txt")
        assert [record["needs_context"] for record in records(result.folder)] == [False, True]
        assert "1 label(s)" in result.err

    @pytest.mark.parametrize(("language", "sample"), [("heb", "hebrew.txt"), ("ara", "arabic.txt")])
    def test_tesseract_trains_on_the_pairs_and_reads_them(self, program, tmp_path, language, sample):
        text = " ".join((ROOT / "samples" / sample).read_text(encoding="utf-8").split()[:14])
        bl.write_batch([text], tmp_path, split="lines", labels="tesseract", width=700, size=40, padding=12)
        record = records(tmp_path)[0]
        image = tmp_path / record["file_name"]
        label = image.with_suffix(".gt.txt").read_text("utf-8").strip()
        area = f"0 0 {record['width']} {record['height']} 0"
        image.with_suffix(".box").write_text(f"WordStr {area} #{bl.get_display(label)}\n\t {area}\n", "utf-8")
        command = [program("tesseract"), image]
        flags = ["--psm", "13", "-l", language]
        subprocess.run([*command, image.with_suffix(""), *flags, "lstm.train"], check=True, capture_output=True)
        assert bl.get_display(label).encode() in image.with_suffix(".lstmf").read_bytes()
        read = subprocess.run([*command, "-", *flags], check=True, capture_output=True).stdout.decode()
        letters = ["".join(filter(str.isalpha, string)) for string in (read, label)]
        assert SequenceMatcher(None, *letters).ratio() > 0.85


class TestRandomization:
    @pytest.mark.parametrize("size", ["18..21", "18..21pt", (18, 21), range(18, 22)])
    def test_a_range_gives_all_its_values(self, size):
        assert {record["size"] for record in metadata(*"a" * 40, size=size)} == {18, 19, 20, 21}

    def test_a_choice_follows_from_the_seed_and_the_row(self):
        def sizes(*jobs, **options):
            return [record["size"] for record in metadata(*jobs, size="9.5..40", **options)]

        assert sizes("a", "b", "c", seed=1) == sizes("x", "b", "c", seed=1, padding="0..9") != sizes("a", "b", "c")

    def test_any_number_in_a_flag_or_a_cell_may_be_a_range(self, batch):
        flags = [
            "--angle",
            "-3..3",
            "--color",
            "0..99,0,0..99",
            "--shadow",
            "1..2 1..2",
            "--padding",
            "0..4 2",
            "--seed",
            5,
        ]
        table = "text;line_height\n" + "a;1,5..2,5\n" * 40
        one, two = (batch(table, *flags, "--workers", count, folder=f"out{count}") for count in (1, 2))
        assert one.status == 0
        assert contents(one.folder) == contents(two.folder)
        assert len(set(contents(one.folder).values())) == 41
        assert "cannot resume" in batch(table, *flags[:-1], 6, "--resume", folder="out1").err

    @pytest.mark.parametrize(("size", "cause"), [("40..18", "backwards"), ("0..9", "at least"), ("9..", "not a range")])
    def test_a_bad_range_stops_at_once(self, batch, size, cause):
        result = batch("text\na\n", "--size", size)
        assert result.status == 2
        assert cause in result.err
        assert not result.folder.exists()

    def test_the_pool_gives_only_fonts_that_cover_the_row(self, tmp_path, dejavu, amiri):
        (tmp_path / "below").mkdir()
        shutil.copy(dejavu, tmp_path)
        shutil.copy(amiri, tmp_path / "below")
        (tmp_path / "broken.ttf").write_text("no font")
        with pytest.warns(bl.TextWarning, match="broken.ttf"):
            *outcomes, last = bl.render_many([HOUSE, f"{HOUSE}\n{PEACE}"] * 12 + ["\u4e2d"], font_pool=tmp_path)
        families = [outcome.metadata["font"].split()[0] for outcome in outcomes]
        assert set(families[::2]) == {"Amiri", "DejaVu"}
        assert set(families[1::2]) == {"DejaVu"}
        assert "U+4E2D" in last.error


@pytest.mark.parametrize("format", ["png", "pdf"])
def test_the_preview_has_boxes_and_is_the_same_after_resuming(batch, tmp_path, format):
    sheets = []
    for resume_flags in ([], ["--resume"]):
        batch("text,size\nab cd,\ne,big\n", "--format", format, "--preview", tmp_path / "sheet.png", *resume_flags)
        sheets.append((tmp_path / "sheet.png").read_bytes())
    colors = {color for _, color in Image.open(tmp_path / "sheet.png").getcolors(1 << 16)}
    assert sheets[0] == sheets[1]
    assert {(0x1E, 0x6F, 0xD9), (0xE0, 0x38, 0x2D)} <= colors


def test_visual_input_is_put_into_logical_order(batch):
    assert records(batch(f"text\n{PEACE[::-1]}\n", "--visual-input").folder)[0]["text"] == PEACE


class TestHuggingFace:
    @pytest.fixture
    def datasets(self, tmp_path, monkeypatch):
        module = pytest.importorskip("datasets")
        monkeypatch.setattr(module.config, "HF_DATASETS_CACHE", tmp_path / "cache")
        monkeypatch.setattr(module.config, "HF_HUB_OFFLINE", True)
        return module

    def test_imagefolder_loads_a_training_set(self, datasets, tmp_path):
        bl.write_batch([f"{HOUSE} a"], tmp_path / "set", split="words", labels="tesseract,paddle,easyocr,doctr")
        loaded = datasets.load_dataset("imagefolder", data_dir=str(tmp_path / "set"), split="train")
        assert list(loaded["label"]) == [HOUSE, "a"]

    @pytest.mark.parametrize(
        ("jobs", "message"),
        [
            (["a", {"text": "b", "name": "train_1"}], "drop rows"),
            (["2026-01-02", "2026-01-03 10:00"], "timestamps"),
            (["a"] * 9 + ["\u4e2d\ud800"], "missing glyph"),
        ],
    )
    def test_what_imagefolder_cannot_load_gets_a_warning_and_load_dataset_loads_it(
        self, datasets, tmp_path, monkeypatch, jobs, message
    ):
        monkeypatch.setattr("bidilayout.batch.training.dataset._TYPE_GUESSING_BYTES", 2000)
        with pytest.warns(bl.TextWarning, match=message):
            bl.write_batch(jobs, tmp_path / "se[t]", report=id)
        loaded = bl.load_dataset(tmp_path / "se[t]")
        stored = records(tmp_path / "se[t]")
        assert list(loaded["text"]) == [record["text"].replace("\ud800", "\ufffd") for record in stored]
        assert loaded[-1]["image"].size == (stored[-1]["width"], stored[-1]["height"])

    def test_load_dataset_reads_an_old_folder_and_notices_a_changed_one(self, datasets, tmp_path):
        assert list(bl.load_dataset(ROOT / "tests/release/stored/bad229c/batch")["label"]) == [None] * 3
        for texts in (["a"], ["b", "c"]):
            bl.write_batch(texts, tmp_path / "set", overwrite=True)
            assert list(bl.load_dataset(tmp_path / "set")["text"]) == texts


def test_text_that_cannot_be_seen_gets_no_label():
    hidden = [{"text": "a", "color": "white"}, ["a ", bl.Span("b", color=(0, 0, 0, 0))]]
    seen = [
        {"text": "a", "color": "white", "stroke_width": 1, "stroke_color": "black"},
        {"text": "a", "color": "white", "highlight": "black"},
        {"text": "a", "color": "white", "background": None},
        ["a", bl.Span(" ", color="white"), "b"],
    ]
    errors = [outcome.error for outcome in bl.render_many(hidden + seen, labels="tesseract")]
    assert all("background's colour" in (error or "") for error in errors[:2])
    assert not any(errors[2:])


ARABIC_AND_PERSIAN_TEXTS = [
    "اسم (Ali) 25",
    "السعر ١٢٥ ريال",
    "می\u200cکند و خانه\u200cها",
]


@pytest.mark.parametrize("text", ARABIC_AND_PERSIAN_TEXTS)
def test_a_visual_label_is_decoded_by_to_logical(text):
    record = next(bl.render_many([text], labels="paddle")).metadata
    assert bl.to_logical(record["visual_label"], "R") == text
    assert not record["needs_context"]
