"""The catalogues of the studio's page are complete, and their right-to-left sentences are displayed correctly."""

import json
import re

import pytest

import bidilayout as bl
from bidilayout.linting.findings import KINDS
from bidilayout.studio import LANGUAGES

from ..conftest import ROOT

STUDIO = ROOT / "bidilayout/studio"
PLACEHOLDER = re.compile(r"\{(\w+)\}")
# From Unicode's CLDR. A form for exactly zero, one or two may give its number as a word.
PLURAL_CATEGORIES = {
    "en": {"one", "other"},
    "ar": {"zero", "one", "two", "few", "many", "other"},
    "he": {"one", "two", "other"},
    "fa": {"one", "other"},
}
EXACT_CATEGORIES = {"ar": {"zero", "one", "two"}, "he": {"one", "two"}}
CODES_OF_THE_PAGE = {"no-answer", "upload-too-large"}


def read_catalogue(language):
    return json.loads((STUDIO / f"languages/{language}.json").read_text(encoding="utf-8"))


def forms_of(entry):
    return entry if isinstance(entry, dict) else {"other": entry}


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_catalogue_has_every_key_plural_form_and_placeholder(language):
    english = read_catalogue("en")
    catalogue = read_catalogue(language)
    assert catalogue.keys() == english.keys()
    for key, entry in catalogue.items():
        is_plural = isinstance(english[key], dict)
        assert forms_of(entry).keys() == (PLURAL_CATEGORIES[language] if is_plural else {"other"}), key
        expected = set(PLACEHOLDER.findall(forms_of(english[key])["other"]))
        for category, sentence in forms_of(entry).items():
            optional = {"count"} if category in EXACT_CATEGORIES.get(language, ()) else set()
            assert sentence.strip(), key
            assert set(PLACEHOLDER.findall(sentence)) | optional == expected | optional, key


def test_the_catalogue_has_every_key_that_the_page_names():
    english = read_catalogue("en")
    sources = "\n".join(path.read_text(encoding="utf-8") for path in (STUDIO / "static").iterdir())
    groups = "|".join({key.partition(".")[0] for key in english if "." in key})
    keys = {
        *re.findall(r'(?:data-(?:text|label|title)=|translate\()"([^"]+)"', sources),
        *re.findall(rf'"((?:{groups})\.[a-z][\w.-]*)"', sources),
        *(f"finding.{kind}" for kind in KINDS),
    }
    assert len(keys) > 100
    assert keys - english.keys() == set()


def test_every_translated_problem_is_a_documented_code():
    documented_codes = set(re.findall(r"`([a-z-]+)`", (ROOT / "docs/errors.md").read_text(encoding="utf-8")))
    translated_codes = {key.split(".")[1] for key in read_catalogue("en") if key.startswith("problem.")}
    assert translated_codes - documented_codes == CODES_OF_THE_PAGE


def test_lint_finds_no_fault_in_the_catalogues(cli):
    assert cli("lint", STUDIO / "languages").status == 0


@pytest.mark.parametrize("language", ["ar", "he", "fa"])
def test_lint_has_no_advice_once_the_values_are_isolated(language):
    for key, entry in read_catalogue(language).items():
        for sentence in forms_of(entry).values():
            filled_sentence = PLACEHOLDER.sub("\u2068a.pdf\u2069", sentence)
            assert bl.lint(filled_sentence, direction="rtl") == [], key
