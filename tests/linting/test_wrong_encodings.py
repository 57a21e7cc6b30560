"""Text that was read in the wrong encoding is named as such, with the text that it should be."""

import json

import pytest

import bidilayout as bl

from .helpers import lint_json, read_bytes, write_file

ARABIC = "مرحبا"
ARABIC_PHRASE = "مرحبا بالعالم"
HEBREW = "שלום עולם"
PERSIAN = "فایل را باز کنید"


def misread(text, codec="cp1252"):
    """Read UTF-8 as a browser reads a code page: a byte that is not defined becomes the character of that number."""
    return "".join(bytes([byte]).decode(codec, "ignore") or chr(byte) for byte in text.encode())


@pytest.mark.parametrize("codec", ["cp1252", "latin-1", "cp1256", "cp1255", "cp1250", "cp1251", "mac-roman", "cp437"])
@pytest.mark.parametrize("text", [ARABIC, PERSIAN, f"<b>{HEBREW}</b>, {{name}} \u2014 caf\xe9"])
def test_misread_utf8_is_a_fault_and_is_restored(text, codec):
    (finding,) = bl.lint(misread(text, codec))
    assert (finding.kind, finding.fault, finding.fix) == ("wrong-encoding", True, text)


def test_text_that_was_misread_twice_is_restored():
    assert bl.lint(misread(misread(ARABIC)))[0].fix == ARABIC


def test_correct_text_beside_misread_text_is_unchanged():
    assert bl.lint(f"{HEBREW} 2\xd73 {misread(ARABIC)}")[-1].fix == f"{HEBREW} 2\xd73 {ARABIC}"


@pytest.mark.parametrize("errors", ["replace", "ignore"])
def test_text_with_lost_bytes_is_named_but_not_changed(errors):
    (finding,) = bl.lint(HEBREW.encode().decode("cp1252", errors))
    assert (finding.kind, finding.fault, finding.fix) == ("wrong-encoding", True, None)
    assert HEBREW[:3] in finding.message


@pytest.mark.parametrize(("text", "codec"), [(HEBREW, "cp1255"), (ARABIC_PHRASE, "cp1256")])
def test_a_misread_code_page_is_named_but_not_changed(text, codec):
    (finding,) = bl.lint(text.encode(codec).decode("cp1252"))
    assert (finding.kind, finding.fix) == ("wrong-encoding", None)
    assert text in finding.message


@pytest.mark.parametrize(
    "text",
    [
        "«Ø» og «Å» på øya, Ø² = 4×½",
        "OÙ… déjà, à l'été",
        "ÄÖÜ äöü, æøå ÆØÅ, àáâãäå èéêë",
        "Řízení, Úžasný, ŘŠŤŽ",
        "Шість, Щітка, Чёрный",
        "Привет мир".encode("cp1251").decode("cp1252"),
        misread("déjà vu, Привет"),
    ],
)
def test_other_text_is_never_taken_for_arabic_or_hebrew(text):
    assert bl.lint(text) == []


def test_fix_restores_misread_text_in_a_catalogue(cli):
    write_file("ar.json", json.dumps({"k": misread(ARABIC), "other": "Open"}))
    assert [finding["kind"] for finding in lint_json(cli, "ar.json")] == ["wrong-encoding"]
    assert cli("lint", "ar.json", "--fix", "-o", "report.html").status == 0
    assert json.loads(read_bytes("ar.json")) == {"k": ARABIC, "other": "Open"}


def test_the_report_shows_the_restored_text(cli):
    write_file("ar.json", json.dumps({"k": misread(ARABIC, "latin-1")}))
    assert cli("lint", "ar.json", "-o", "report.html").status == 1
    assert ARABIC in read_bytes("report.html").decode()


def test_explain_names_the_wrong_encoding_and_the_restored_text(cli):
    output = cli("explain", misread(ARABIC)).out
    assert "wrong encoding" in output
    assert ARABIC in output
