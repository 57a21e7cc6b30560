"""Tests of a PDF's title, and of the direction in which viewers arrange its pages."""

import io

import pypdf
import pytest
from PIL import Image

import bidilayout as bl
from bidilayout.batch.config import BatchConfig
from bidilayout.batch.digests import digest_of

from ..helpers import hebrew

TITLE = "\u200fتقرير (٢٠٢٥) \\ \U0001f600"


def read_pdf(source):
    return pypdf.PdfReader(io.BytesIO(source) if isinstance(source, bytes) else source)


def title_of(source):
    return read_pdf(source).metadata.title


def preferences_of(source):
    return read_pdf(source).trailer["/Root"].get("/ViewerPreferences", {})


def titles_in(folder):
    return [title_of(path) for path in sorted(folder.glob("*.pdf"))]


def page_with(text):
    page = bl.Page((99, 99))
    bl.layout(text).draw(page, (9, 9))
    return page


WRITERS = {
    "Layout.save": lambda path, **options: bl.layout("a").save(path, **options),
    "pages": lambda path, **options: bl.layout("a").save(path, page_size="a5", **options),
    "Page.save": lambda path, **options: page_with("a").save(path, **options),
    "write_pdf": lambda path, **options: bl.write_pdf([page_with("a")], path, **options),
    "combine": lambda path, **options: bl.write_batch(["a", "b"], combine=path, **options),
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_a_title_is_stored_and_shown(write, tmp_path):
    write(path := tmp_path / "a.pdf", title=TITLE)
    assert title_of(path) == TITLE
    assert preferences_of(path)["/DisplayDocTitle"].value is True
    write(path)
    assert title_of(path) is None and not preferences_of(path)
    with pytest.raises(bl.InvalidTypeError, match="title"):
        write(path, title=5)


def test_only_a_pdf_can_have_a_title(tmp_path):
    for item in (bl.layout("a"), page_with("a")):
        with pytest.raises(bl.InvalidValueError, match="only be given for PDF"):
            item.save(tmp_path / "a.png", title="a")
    with pytest.raises(bl.InvalidValueError, match="only be given for PDF"):
        bl.render_many(["a"], title="a")


def test_render_has_a_flag_for_the_title(cli, tmp_path):
    Image.new("RGB", (99, 99), "white").save(tmp_path / "a.png")
    for flags in ([], ["--onto", tmp_path / "a.png"]):
        cli("render", "a", "--title", TITLE, "-o", tmp_path / "a.pdf", *flags)
        assert title_of(tmp_path / "a.pdf") == TITLE


def test_a_job_may_have_its_own_title():
    jobs = ["a", {"text": "b", "title": "{own} 1..2"}]
    assert [title_of(row.data) for row in bl.render_many(jobs, format="pdf", title="{text} {#}")] == [
        "a 1",
        "{own} 1..2",
    ]


@pytest.mark.parametrize("has_template", [False, True])
def test_a_column_named_title_is_used_only_if_the_title_names_it(cli, tmp_path, has_template):
    (table := tmp_path / "a.csv").write_text("text,title\na,Nurse\nb,\n")
    (template := tmp_path / "a.toml").write_text('size = [99, 99]\n[[text]]\ntext = "{text}"\nat = [9, 9]\n')
    command = ["batch", table, "-j", 1, "--format", "pdf", *(["--template", template] if has_template else [])]
    cli(*command, "-o", tmp_path / "plain")
    assert titles_in(tmp_path / "plain") == [None, None]
    cli(*command, "-o", tmp_path / "titled", "--title", "{text}: {Title} 1..2")
    assert titles_in(tmp_path / "titled") == ["a: Nurse 1..2", "b:  1..2"]


@pytest.mark.parametrize("has_template", [False, True])
def test_a_column_named_with_the_number_sign_replaces_the_number_of_the_row(cli, tmp_path, has_template):
    (table := tmp_path / "a.csv").write_text("text,#\na,17\n")
    (template := tmp_path / "a.toml").write_text('size = [200, 99]\n[[text]]\ntext = "{text}{#:04}"\nat = [9, 9]\n')
    flags = ["--template", template] if has_template else []
    result = cli("batch", table, "-j", 1, "--format", "pdf", "-o", tmp_path / "out", "--title", "{#:04}", *flags)
    assert titles_in(tmp_path / "out") == ["0017"]
    assert "ignored" not in result.err
    if has_template:
        assert "0017" in read_pdf(tmp_path / "out" / "000001.pdf").pages[0].extract_text()


def test_a_template_gives_the_title_of_each_file_or_of_the_combined_one(tmp_path):
    template = tmp_path / "a.toml"
    for title, of_rows, of_all in [("Badges", ["Badges"], "Badges"), ("For {who}", ["For a"], None)]:
        template.write_text(f'size = [99, 99]\ntitle = "{title}"\n[[text]]\ntext = "{{who}}"\nat = [9, 9]\n')
        options = {"template": template, "overwrite": True}
        bl.write_batch([{"who": "a"}], tmp_path / "out", format="pdf", combine=tmp_path / "all.pdf", **options)
        assert (titles_in(tmp_path / "out"), title_of(tmp_path / "all.pdf")) == (of_rows, of_all)
        assert bl.write_batch(["a"], tmp_path / "images", **options).written == 1


def test_the_title_of_a_combined_file_alone_cannot_name_a_column(tmp_path):
    with pytest.raises(bl.InvalidValueError, match="one title"):
        bl.write_batch(["a"], combine=tmp_path / "a.pdf", title="{text}")


def test_a_title_is_part_of_the_digest_by_which_a_batch_resumes():
    digests = []
    for title in (None, "", "a", "b"):
        with_title = {} if title is None else {"title": title}
        [row] = bl.render_many(["a"], format="pdf", **with_title)
        digests.append(digest_of(BatchConfig("pdf", with_title).make_task(1, "a")))
        assert title_of(row.data) == (title or None)
    assert digests[0] == digests[1] and len(set(digests)) == 3


@pytest.mark.parametrize(
    ("texts", "direction"),
    [
        ([hebrew("ABC def"), "abc"], "/R2L"),
        (["", "\n" + hebrew("ABC")], "/R2L"),
        (["2026\n" + hebrew("ABC"), "abc"], "/R2L"),
        (["- 1 -", hebrew("ABC")], "/R2L"),
        (["2026\nabc", hebrew("ABC")], None),
        ([hebrew("abc DEF"), hebrew("ABC")], None),
        ([hebrew("ABC")], None),
    ],
)
def test_several_pages_follow_the_direction_of_their_first_text(texts, direction):
    bl.write_pdf(map(page_with, texts), file := io.BytesIO())
    assert preferences_of(file.getvalue()).get("/Direction") == direction
