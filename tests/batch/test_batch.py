"""A batch renders each row of a table to a folder, on any executor, and can be resumed."""

import io
import json
import multiprocessing
import os
import shutil
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import count, islice

import numpy as np
import pytest
from PIL import Image, ImageFont

import bidilayout as bl

from .. import font_factory as factory
from ..conftest import ROOT
from ..helpers import ALEF, BEH, HOUSE, LAM
from .folders import contents, records
from .processes import interrupt, start_batch

LABELS = [f"{HOUSE} {number} (ab)" for number in range(100)]


def test_the_metadata_has_the_text_and_the_boxes_of_each_image(batch):
    word = BEH + LAM + ALEF
    result = batch(f"{word} ab\n\nc\n", "--padding", 5, "--scale", 2, name="in.txt")
    first, second = records(result.folder)
    image = Image.open(result.folder / first["file_name"])
    assert np.array_equal(image, bl.render(f"{word} ab", padding=5, scale=2))
    assert (second["text"], image.size) == ("c", (first["width"], first["height"]))
    assert [box["text"] for box in first["words"]] == [word, "ab"]
    assert [box["text"] for box in first["graphemes"]] == list(f"{word} ab")
    lefts = [box["box"][0] for box in first["graphemes"][:3]]
    assert lefts == sorted(set(lefts), reverse=True)
    for box in first["words"]:
        image.paste("white", box["ink"])
    assert image.getextrema() == ((255, 255),) * 3


QUOTED = f'"{HOUSE}, ""a"";\nb"'
TABLES = {
    "plain.csv": f"text,size\n{QUOTED},12.5\nc,\n".encode(),
    "excel.csv": f"\ufeffCards 2026;;\r\n;;\r\n TEXT ;Size;\r\n{QUOTED};12,5;\r\n;;\r\nc;;\r\n".encode(),
    "hint.csv": f"sep=;\nsize;text\n12,5;{QUOTED}\n;c".encode("utf-32"),
    "typed.csv": f"Size, Text\n12.5, {QUOTED}\n, c \n".encode(),
    "unicode.txt": f"text\tsize\r\n{QUOTED}\t12.5\r\nc\t\r\n".encode("utf-16"),
    "tabs.tsv": f"text\tsize\r{QUOTED}\t\u0661\u0662\u066b\u0665\rc\r".encode("utf-16-be"),
    "lines.jsonl": (
        json.dumps({"Text": f'{HOUSE}, "a";\nb', "size": 12.5}) + '\n\n{"text": "c", "size": null}'
    ).encode(),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_table_is_read_whatever_its_delimiter_and_encoding(batch, name):
    result = batch(TABLES[name], name=name)
    first, second = records(result.folder)
    assert (result.status, first["text"], second["text"]) == (0, f'{HOUSE}, "a";\nb', "c")
    assert np.array_equal(Image.open(result.folder / first["file_name"]), bl.render(first["text"], size=12.5))


@pytest.mark.parametrize(
    ("name", "table", "texts", "message"),
    [
        ("a.csv", "key,text\nok,OK\nsize,Text\nquit,Quit\n", ["OK", "Text", "Quit"], ""),
        ("a.csv", "id;text\n1;a\n2;font, size, text, color\n", ["a", "font, size, text, color"], ""),
        ("a.csv", "text\na\nsize,text\n", ["a", "size,text"], ""),
        ("a.csv", "Text;\n;\nsize;text\n9;a\n", ["a"], "line 3 is the header"),
        ("a.csv", "name,text\na,a\nname,Text\nname,text\n", ["a", "Text"], "line 4 repeats the header"),
        ("a.csv", 'Size,"Notes\n(private)",Text\n9,x,a\n', ["a"], ""),
        ("a.txt", "ID\tText\n1\ta\n", ["a"], ""),
        ("a.txt", "a\ntext\tb\n", ["a", "text\tb"], ""),
        ("a", '{"text": "a"}\n', ["a"], ""),
    ],
)
def test_the_header_is_told_from_the_rows(batch, name, table, texts, message):
    result = batch(table, name=name)
    assert [record["text"] for record in records(result.folder)] == texts
    assert message in result.err


def test_a_single_column_in_a_code_page_keeps_its_commas(batch):
    sentence = "ذهب الولد, إلى المدرسة صباحا"
    result = batch(f"text\n{sentence}\n".encode("cp1256"))
    assert records(result.folder)[0]["text"] == sentence


def test_bad_rows_are_reported_and_the_rest_go_on(batch):
    rows = b'text,size,colr\n"a\nb",\nc,big\n"open,\nd,1,2,3\n,9\n\xd8\xa8\xd8\xa8\xff\n\xe4\xb8\xad,,x\ne\n'
    result = batch(rows)
    error_lines = [line.split(":")[1] for line in result.err.splitlines() if "error" in line]
    assert error_lines == [f" line {number}" for number in (4, 5, 6, 7, 8)]
    assert [(record["text"], record["missing"]) for record in records(result.folder)] == [
        ("a\nb", []),
        ("\u4e2d", [0]),
        ("e", []),
    ]
    assert result.status == 1
    assert "line 9: warning: no font has" in result.err
    assert "Did you mean 'color'" in result.err


@pytest.mark.parametrize(
    ("table", "arguments", "cause"),
    [
        ("label\na\n", [], "--text-column"),
        ("text,Text\n", [], "two columns"),
        ("text\na", ["--font", "Nowhere"], "Nowhere"),
    ],
)
def test_what_would_fail_every_row_stops_at_once(batch, table, arguments, cause):
    result = batch(table, *arguments)
    assert result.status == 2
    assert cause in result.err
    assert not result.folder.exists()


def test_file_names_stay_inside_the_folder_and_are_unique(batch, tmp_path):
    names = [
        "../up",
        "/root/x",
        "..\\..",
        "a",
        "A",
        "a.png",
        "a-5",
        "000009",
        "",
        "nul",
        "metadata.jsonl",
        "b.jpg",
        "x" * 300,
        "\u202egnp",
    ]
    result = batch(
        "".join(json.dumps({"text": str(n), "name": name}) + "\n" for n, name in enumerate(names)), name="in.jsonl"
    )
    files = [record["file_name"] for record in records(result.folder)]
    assert sorted(os.listdir(result.folder)) == sorted([*files, "metadata.jsonl"])
    assert len({name.lower() for name in files}) == len(names)
    assert all(name.isascii() for name in files)
    assert sorted(os.listdir(tmp_path)) == ["in.jsonl", "out"]
    assert Image.open(result.folder / "b.jpg").format == "JPEG"


def test_a_used_folder_is_not_overwritten_unasked(batch, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/photo.png").write_text("precious")
    assert batch("text,name\na,photo\nb,b\n").status == 1
    assert (tmp_path / "out/photo.png").read_text() == "precious"
    assert "--resume" in batch("text\nc\n").err
    assert sorted(contents(batch("text\nc\n", "--overwrite").folder)) == ["000001.png", "metadata.jsonl", "photo.png"]


def test_overwrite_refuses_the_folders_metadata_as_input_and_an_empty_table(batch, cli):
    folder = batch("text\na\n").folder
    before = contents(folder)
    assert cli("batch", folder / "metadata.jsonl", "-o", folder, "--overwrite").status == 2
    assert batch("text\n", "--overwrite").status == 2
    assert contents(folder) == before


@pytest.mark.parametrize("content", ['{"file_name": "a.png"}', "notes"])
def test_the_metadata_file_of_another_program_is_kept(batch, tmp_path, content):
    (tmp_path / "out").mkdir()
    path = tmp_path / "out/metadata.jsonl"
    path.write_text(content)
    assert batch("text\na\n", "--resume").status == 2
    assert path.read_text() == content


def test_a_folder_in_the_way_fails_one_row(batch, tmp_path):
    (tmp_path / "out/a.png").mkdir(parents=True)
    assert "1 written, 0 done before, 1 failed" in batch("text,name\na,a\nb,b\n", "--overwrite").err


def test_any_number_of_workers_gives_the_same_bytes(batch):
    one, three = (batch("\n".join(LABELS), "--workers", n, name="in.txt", folder=f"out{n}") for n in (1, 3))
    assert contents(one.folder) == contents(three.folder)
    assert len(records(one.folder)) == 100


class TestResume:
    def test_resuming_redoes_a_cut_line_a_lost_image_and_a_fixed_row(self, batch):
        complete = batch("text,size\na,9\nb,9\nc,9\nd,9\n", folder="complete").folder
        folder = batch("text,size\na,9\nb,x\nc,9\nd,9\n").folder
        (folder / "000001.png").unlink()
        (folder / "metadata.jsonl").write_bytes((folder / "metadata.jsonl").read_bytes()[:-30])
        assert "3 written, 1 done before" in batch("text,size\na,9\nb,9\nc,9\nd,9\n", "--resume").err
        assert contents(folder) == contents(complete)

    @pytest.mark.parametrize(("table", "arguments"), [("text\nb\n", []), ("text\na\n", ["--size", 50])])
    def test_resuming_refuses_a_changed_text_or_option(self, batch, table, arguments):
        before = contents(batch("text\na\n").folder)
        result = batch(table, "--resume", *arguments)
        assert result.status == 2
        assert "cannot resume" in result.err
        assert contents(result.folder) == before

    @pytest.mark.parametrize("later_rows", ["c,\n", "c,\nd,\n"])
    def test_resuming_refuses_rows_that_have_moved_up(self, batch, later_rows):
        before = contents(batch(f"text,size\na,\nb,big\n{later_rows}").folder)
        result = batch(f"text,size\na,\n{later_rows}", "--resume")
        assert result.status == 2
        assert contents(result.folder) == before

    def test_resuming_compares_a_font_by_its_content(self, batch, tmp_path):
        font = tmp_path / "blocks.ttf"
        font.write_bytes(factory.blocks("a"))
        batch("text\na\n", "--font", font)
        assert batch("text\na\n", "--font", f"{tmp_path}/./blocks.ttf", "--resume").status == 0
        font.write_bytes(factory.blocks("ab"))
        assert batch("text\na\n", "--font", font, "--resume").status == 2

    def test_a_stored_folder_of_format_1_resumes(self, batch, tmp_path):
        shutil.copytree(ROOT / "tests/release/stored/batch-1", tmp_path / "out")
        table = (ROOT / "tests/release/stored/batch-1.csv").read_bytes()
        assert "1 written, 2 done before" in batch(table, "--resume", "--shadow", "1 1", "--tailoring", "iris").err

    @pytest.mark.parametrize("stop", [interrupt, subprocess.Popen.kill])
    def test_a_batch_resumes_after_an_interrupt_or_a_kill(self, tmp_path, stop):
        (tmp_path / "in.txt").write_text("\n".join(LABELS * 15), encoding="utf-8")
        folder = tmp_path / "out"
        command = [sys.executable, "-m", "bidilayout", "batch", tmp_path / "in.txt", "-o", folder, "--workers", "2"]
        with start_batch(command) as process:
            while process.poll() is None and not (folder / "000040.png").exists():
                time.sleep(0.002)
            stop(process)
            message = process.communicate(timeout=60)[1]  # it ends once the workers are gone too
        # On Windows, Python itself complains in a worker that is still starting when its parent is killed.
        assert b"Traceback" not in message or (sys.platform == "win32" and b"spawn_main" in message)
        assert 40 <= len([Image.open(file).load() for file in folder.glob("*.png")]) < 1500
        subprocess.run([*command, "--resume"], cwd=ROOT, check=True, capture_output=True)
        assert [record["text"] for record in records(folder)] == LABELS * 15
        assert len(os.listdir(folder)) == 1501


class TestFromPython:
    JOBS = ("a", {"text": [bl.Span("b", color="red")], "size": 9, "name": "b"}, {"text": "c", "size": -1}, {"size": 9})

    def spawned_pool(self, workers):
        return ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"))

    @pytest.mark.parametrize("kind", ["threads", "spawned"])
    def test_any_executor_gives_the_same_outcomes(self, kind):
        defaults = {
            "font": bl.Font(factory.blocks("abc")),
            "tailoring": bl.Tailoring.unicode_3(),
            "shadow": bl.Shadow(),
        }
        make_executor = ThreadPoolExecutor if kind == "threads" else self.spawned_pool
        with make_executor(2) as executor:
            outcomes = list(bl.render_many(self.JOBS, executor=executor, **defaults))
        assert outcomes == list(bl.render_many(self.JOBS, **defaults))
        assert np.array_equal(outcomes[0].image, bl.render("a", **defaults))
        assert outcomes[1].metadata["file_name"] == "b.png"
        assert "size" in outcomes[2].error
        assert "text" in outcomes[3].error

    def test_a_value_that_cannot_be_pickled_works_or_fails_only_its_row(self):
        font = ImageFont.truetype(io.BytesIO(factory.blocks("ab")), 40)
        jobs = [{"text": "a", "font": font}, [bl.Span("b", font=font)]]
        with self.spawned_pool(1) as executor:
            assert list(bl.render_many(jobs, executor=executor)) == list(bl.render_many(jobs))
            good, bad = bl.render_many(["a", {"text": "a", "color": lambda: 1}], executor=executor)
        assert good.error is None
        assert "color" in bad.error

    def test_jobs_are_read_only_a_little_ahead(self):
        numbers = count()
        with ThreadPoolExecutor(2) as executor:
            assert len(list(islice(bl.render_many(map(str, numbers), executor=executor, workers=2), 5))) == 5
        assert next(numbers) < 500

    def test_write_batch_warns_of_failed_rows(self, tmp_path):
        with pytest.warns(bl.TextWarning, match="row [34]"):
            assert bl.write_batch(self.JOBS, tmp_path, format="svg") == (2, 0, 2)
        assert (tmp_path / "b.svg").read_text().startswith("<svg")


def test_a_dask_cluster_needs_no_shared_disk(batch, tmp_path, monkeypatch, dejavu):
    distributed = pytest.importorskip("distributed")
    cluster_options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(
        **cluster_options, local_directory=tmp_path, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}
    ) as cluster:
        # The workers started elsewhere, so this relative path means nothing to them.
        monkeypatch.chdir(tmp_path)
        (tmp_path / "blocks.ttf").write_bytes(factory.blocks("ab"))
        (tmp_path / "pool").mkdir()
        shutil.copy(dejavu, tmp_path / "pool")
        Image.new("RGB", (90, 40), "gold").save("design.png")
        (tmp_path / "card.toml").write_text('image = "design.png"\n[[text]]\ntext = "a{text}"\nfont = "blocks.ttf"')
        runs = [
            ([*LABELS, "<span font=blocks.ttf size=9>a</span>"], ["--font", "blocks.ttf", "--markup"]),
            (LABELS[:9], ["--font-pool", "pool", "--size", "9..30", "--split", "words", "--labels", "paddle"]),
            (["a", "b"], ["--template", "card.toml"]),
        ]
        for number, (lines, flags) in enumerate(runs):
            remote, local = (
                batch(
                    "\n".join(lines), *flags, *cluster_flags, name="in.txt", folder=f"out{number}{len(cluster_flags)}"
                )
                for cluster_flags in (["--scheduler", cluster.scheduler_address], [])
            )
            assert remote.status == 0
            assert contents(remote.folder) == contents(local.folder)
