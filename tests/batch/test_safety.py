"""A batch loses no file and no row, whatever goes wrong."""

import errno
import io
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from PIL import Image

import bidilayout as bl
from bidilayout.batch import row_rendering
from bidilayout.batch.manifest import Manifest
from bidilayout.cli import workers
from bidilayout.support import files

from ..conftest import ROOT
from ..helpers import HOUSE
from .folders import contents, records
from .processes import interrupt, start_batch


def batch_command(*arguments):
    return [sys.executable, "-m", "bidilayout", "batch", *map(str, arguments)]


def test_a_second_batch_is_refused_from_a_thread_and_from_a_process(tmp_path):
    (tmp_path / "in.txt").write_text("a\nb\n")
    folder = tmp_path / "out"
    refusals = []

    def report(outcome):
        if outcome.row == 1:
            (folder / "metadata.jsonl").read_bytes()  # Closing the file ends a lock from lockf, but not the folder's.
            with ThreadPoolExecutor(1) as other:
                refusals.append(str(other.submit(bl.write_batch, ["a", "b"], f"{folder}/.", resume=True).exception()))
            process = subprocess.run(
                batch_command(tmp_path / "in.txt", "-o", folder, "--resume"), cwd=ROOT, capture_output=True
            )
            refusals.append(process.stderr.decode())

    bl.write_batch(["a", "b"], folder, report=report)
    assert ["another batch" in refusal for refusal in refusals] == [True, True]
    assert len(records(folder)) == 2
    assert bl.write_batch(["a", "b"], folder, resume=True) == (0, 2, 0)


def test_the_old_batch_stays_until_a_new_row_has_succeeded(batch):
    before = contents(batch("text\na\nb\nc\n", "--labels", "tesseract,paddle").folder)
    failed = batch("text,size\nx,big\ny,-1\n", "--overwrite")
    assert failed.status == 1
    assert "nothing was overwritten" in failed.err
    assert contents(failed.folder) == before
    assert sorted(contents(batch("text,size\nx,big\ny,9\n", "--overwrite").folder)) == ["000002.png", "metadata.jsonl"]


@pytest.mark.parametrize("error", [MemoryError(), RecursionError("deep"), ZeroDivisionError("a library's")])
def test_any_error_fails_its_row_alone(batch, monkeypatch, error):
    def failing_build_block(text, options, real=row_rendering.build_block):
        if text == "b":
            raise error
        return real(text, options)

    monkeypatch.setattr(row_rendering, "build_block", failing_build_block)
    result = batch("text\na\nb\nc\n")
    assert result.status == 1
    assert type(error).__name__ in result.err
    assert len(records(result.folder)) == 2


def test_a_text_that_is_nested_without_end_fails_its_row_alone(tmp_path):
    endless = []
    endless.append(endless)
    assert bl.write_batch(["a", endless, "b"], tmp_path, report=id) == (2, 0, 1)


@pytest.mark.parametrize("error", [CancelledError(), OSError("closed"), type("KilledWorker", (Exception,), {})()])
def test_a_cluster_that_fails_is_reported_in_one_line(batch, monkeypatch, error):
    def submit(*_):
        future = Future()
        future.set_exception(error)
        return future

    executor = SimpleNamespace(submit=submit)
    client = SimpleNamespace(nthreads=lambda: {"a": 1}, get_executor=lambda **_: executor, close=lambda **_: None)
    monkeypatch.setitem(sys.modules, "distributed", SimpleNamespace(Client=lambda *_, **__: client))
    result = batch("text\na\n", "--scheduler", "mock")
    assert result.status == 2
    assert "--resume" in result.err
    assert result.err.count("\n") == 1


def test_ctrl_c_does_not_wait_for_long_rows_even_if_repeated(tmp_path):
    # The long rows would take many minutes.
    rows = ["a"] * 64 + [f"{HOUSE} ab " * 30_000] * 60
    (tmp_path / "in.txt").write_text("\n".join(rows), encoding="utf-8")
    flags = ["-o", tmp_path / "out", "--workers", 3, "--width", 900, "--size", 6, "--breaking", "optimal"]
    with start_batch(batch_command(tmp_path / "in.txt", *flags)) as run:
        while run.poll() is None and not (tmp_path / "out/000064.png").exists():
            time.sleep(0.005)
        for _ in range(2):
            interrupt(run)
            time.sleep(0.02)
        stderr = run.communicate(timeout=60)[1]
    assert run.returncode in (130, -signal.SIGINT)
    assert b"Traceback" not in stderr
    assert b"--resume" in stderr
    assert len(records(tmp_path / "out")) < 68


class Killed(BaseException):
    pass


def test_a_kill_at_any_write_resumes_to_the_same_folder(tmp_path, monkeypatch):
    jobs = [f"{HOUSE} a", {"text": "b c d", "name": "named"}, "e"]
    options = {"split": "words", "labels": "tesseract,paddle,easyocr,doctr", "size": "9..20", "seed": 3}
    bl.write_batch(jobs, tmp_path / "clean", **options)
    clean = contents(tmp_path / "clean")
    replace = files.replace
    add = Manifest.add
    for writes_before_kill in range(18):  # twelve files of rows, three additions of metadata and three lists
        steps = iter(range(writes_before_kill))

        def replace_or_die(*arguments, steps=steps, **keywords):
            if next(steps, None) is None:
                raise Killed
            replace(*arguments, **keywords)

        def add_or_die(manifest, entry, lines, steps=steps):
            if next(steps, None) is None:
                with open(manifest.path, "ab") as file:
                    file.write("\n".join(lines).encode()[:-9])
                raise Killed
            add(manifest, entry, lines)

        with monkeypatch.context() as patch, pytest.raises(Killed):
            patch.setattr(files, "replace", replace_or_die)
            patch.setattr(Manifest, "add", add_or_die)
            bl.write_batch(jobs, tmp_path / str(writes_before_kill), **options)
        bl.write_batch(jobs, tmp_path / str(writes_before_kill), resume=True, **options)
        assert contents(tmp_path / str(writes_before_kill)) == clean
    for lost in ("named-002.gt.txt", "000001-001.png", "labels.csv"):
        (tmp_path / "clean" / lost).unlink()
    assert bl.write_batch(jobs, tmp_path / "clean", resume=True, **options) == (5, 1, 0)
    assert contents(tmp_path / "clean") == clean


@pytest.mark.parametrize(("name", "status"), [("labels.csv", 2), ("000001.gt.txt", 1)])
def test_labels_do_not_replace_other_files(batch, tmp_path, name, status):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / name).write_text("precious")
    assert batch("text\na\n", "--labels", "easyocr,tesseract").status == status
    assert (tmp_path / "out" / name).read_text() == "precious"


class TestAnImageOfAnEarlierRelease:
    """An earlier release, which drew text a little differently, was killed before it wrote an image's metadata."""

    def test_an_image_without_metadata_is_kept_under_another_name(self, tmp_path):
        (tmp_path / "metadata.jsonl").touch()
        (tmp_path / "000001.png").write_text("older")
        (tmp_path / "000001.png.1.kept").write_text("oldest")
        with pytest.warns(bl.TextWarning, match=r"now '000001\.png\.2\.kept'"):
            assert bl.write_batch([HOUSE], tmp_path, resume=True) == (1, 0, 0)
        assert [(tmp_path / f"000001.png.{n}.kept").read_text() for n in (1, 2)] == ["oldest", "older"]

    def test_a_stored_folder_with_empty_metadata_resumes(self, batch, tmp_path):
        shutil.copytree(ROOT / "tests/release/stored/batch-1", tmp_path / "out")
        (tmp_path / "out/metadata.jsonl").write_bytes(b"")
        table = (ROOT / "tests/release/stored/batch-1.csv").read_bytes()
        assert batch(table, "--resume", "--shadow", "1 1", "--tailoring", "iris").status == 0


def test_a_full_disk_is_named_and_the_batch_resumes(tmp_path, monkeypatch):
    class FileOnFullDisk(io.FileIO):
        def write(self, data):
            if self.seek(0, os.SEEK_END) > 10:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            return super().write(data[:50])

    def open_on_full_disk(path, mode, **keywords):
        return FileOnFullDisk(path, "a+") if mode == "a+b" else open(path, mode, **keywords)

    with monkeypatch.context() as patch, pytest.raises(bl.FileError, match=r"metadata\.jsonl.*No space"):
        patch.setattr("bidilayout.batch.manifest.open", open_on_full_disk, raising=False)
        bl.write_batch(["a", "b"], tmp_path)
    assert bl.write_batch(["a", "b"], tmp_path, resume=True) == (2, 0, 0)


def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch):
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform="win32"))
    with workers.local_executor(64) as (_, count):
        assert count == 61


@pytest.mark.parametrize("name", ["COM\xb9", "lpt\xb3.a", "CONIN$", "conout$"])
def test_the_name_of_a_windows_device_gets_an_underscore(name):
    assert next(bl.render_many([{"text": "a", "name": name}])).file_name == f"_{name}.png"


def test_a_rendered_image_is_not_subject_to_pillows_pixel_limit(monkeypatch):
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 10)
    assert next(bl.render_many(["a"], width=50, height=50)).image.convert("L").size == (50, 50)


def test_a_table_cannot_turn_markup_on_if_that_is_forbidden(batch):
    table = "text,markup\n<b>a</b>,yes\n"
    assert records(batch(table).folder)[0]["text"] == "a"
    assert records(batch(table, "--no-markup", "--overwrite").folder)[0]["text"] == "<b>a</b>"


def test_text_stays_text_in_the_metadata():
    text = 'a\u202e\u2028"\x85\ud800'
    for variant in (text, text[:-1]):
        record = next(bl.render_many([variant])).record
        assert record.isprintable()
        assert json.loads(record)["text"] == variant


def test_a_cluster_that_loses_its_last_worker_says_so(batch, monkeypatch):
    counts = [{"a": 1}, {}]
    waiting = Future()

    def nthreads():
        if not counts:
            waiting.set_exception(CancelledError())
        return counts.pop(0)

    executor = SimpleNamespace(submit=lambda *_: waiting)
    client = SimpleNamespace(nthreads=nthreads, get_executor=lambda **_: executor, close=lambda **_: None)
    monkeypatch.setitem(sys.modules, "distributed", SimpleNamespace(Client=lambda *_, **__: client))
    assert "no worker left" in batch("text\na\n", "--scheduler", "mock").err


def test_ctrl_c_is_not_lost_while_harfbuzz_draws_an_outline():
    previous_handler = signal.signal(signal.SIGINT, signal.default_int_handler)

    def interrupt_in_pen(frame, event, _):
        if event == "call" and frame.f_code.co_name == "lineTo":
            sys.setprofile(None)
            signal.getsignal(signal.SIGINT)(signal.SIGINT, frame)

    font = bl.Font(ROOT / "tests/fonts/DejaVuSans.ttf")
    try:
        with pytest.raises(KeyboardInterrupt), workers.ignore_repeated_interrupts():
            sys.setprofile(interrupt_in_pen)
            font.shapes.outline(font.glyph_id("E"))
            for _ in range(500):
                time.sleep(0.01)
    finally:
        sys.setprofile(None)
        signal.signal(signal.SIGINT, previous_handler)
