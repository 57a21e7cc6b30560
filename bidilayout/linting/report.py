"""Write findings as one page of HTML for a translator. This is the output of `lint -o report.html`.

Each finding has two figures: the string as it will appear, and as it appears once fixed. bidilayout draws the strings
as SVG outlines, so the page needs no font, and looks the same in every browser.

A *passage* is one paragraph of a string as its user sees it, without the markup (see string_syntax.py).
"""

import re
from collections.abc import Collection, Iterator, Sequence
from html import escape
from itertools import groupby, islice
from typing import Any

from ..api.layout import Layout
from ..bidi.classes import ALM, CONTROLS, LRM, RLM
from ..block.building import build_block
from ..request.content import Span
from ..support.errors import collecting_warnings
from ..support.escaping import for_terminal
from ..typefaces import Font
from ..ucd import BIDI_CLASS
from .catalogues import FileFinding
from .findings import TITLES
from .fixing import NO_CERTAIN_FIX
from .string_syntax import NUMBER_VALUE, PLACEHOLDER, ParsedString, Passage
from .trials import ARABIC_VALUE, HEBREW_VALUE, LATIN_VALUE, first_strong_direction, visible_indices

_IMAGE_WIDTH = 440
_FONT_SIZE = 20
_MAX_DRAWN_CHARACTERS = 600  # of a longer passage, only the part around the finding is drawn
_FAULT_COLOR = "#ffc2b8"
_FIXED_COLOR = "#bfeac4"
# What is drawn in a placeholder for each trial value. The last two are the names Dana and Sara.
_SAMPLE_BY_TRIAL_VALUE = {
    LATIN_VALUE: "Alex",
    NUMBER_VALUE: "12",
    HEBREW_VALUE: "\u05d3\u05e0\u05d4",
    ARABIC_VALUE: "\u0633\u0627\u0631\u0629",
}
_MARK_NAMES = {LRM: "LRM", RLM: "RLM", ALM: "ALM"}
# How Layout.to_svg defines the outline of a glyph, and how it refers to one.
_GLYPH_DEFINITION = re.compile(r'<path id="(?P<id>[^"]+)" d="(?P<outline>[^"]*)"/>\n')
_GLYPH_REFERENCE = re.compile(r'href="#(?P<id>[^"]+)"')
_PAGE_START = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Right-to-left strings to check</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2024; background: #f4f5f7; overflow-wrap: anywhere;
       max-width: 980px; margin: 24px auto; padding: 0 16px }
h1 { font-size: 24px; margin: 0 } h2 { font-size: 16px; margin: 24px 0 8px } h3 { font-size: 16px; margin: 0 }
p { margin: 4px 0 } summary { cursor: pointer; font-weight: 600; margin-top: 24px }
article { background: #fff; border: 1px solid #d8dce1; border-left: 4px solid #c9372c; border-radius: 6px;
          padding: 12px 16px; margin: 10px 0; break-inside: avoid }
article.advice { border-left-color: #b7791f }
small, figcaption, .quiet { color: #59626c; font-size: 13px; font-weight: 400 }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(300px, 1fr)); gap: 8px 20px; margin-top: 8px }
figure { margin: 0 }
figure svg { display: block; width: 100%; max-width: 460px; height: auto; border: 1px solid #e4e7eb }
.typed { white-space: pre-wrap; font-size: 14px; max-width: 460px }
.typed code { color: #59626c; font-size: 12px }
mark { background: #ffc2b8 } .fixed mark { background: #bfeac4 }
abbr { font: 10px monospace; border: 1px solid #8a939d; border-radius: 3px; padding: 0 2px; margin: 0 1px }
</style>
<h1>Right-to-left strings to check</h1>
"""


def html_report(findings: Sequence[FileFinding], summary: str, errors: Sequence[str], fonts: Sequence[Font]) -> str:
    """Return the page, with the faults before the advice. The strings are drawn in `fonts`, if any are given."""
    writer = _ReportWriter(fonts)
    parts = [f"<p>{_escape_text(summary)}</p>"]
    parts += [f"<p>Not checked: {_escape_text(error)}</p>" for error in errors]
    if findings:
        parts.append(
            '<p class="quiet">Placeholders are drawn with a sample value. Under each image is the string as it is '
            "typed, with its invisible characters in boxes.</p>"
        )
    faults = [file_finding for file_finding in findings if file_finding.finding.fault]
    advice = [file_finding for file_finding in findings if not file_finding.finding.fault]
    parts += writer.sections(faults)
    if advice:
        parts.append("<details>" if faults else "<details open>")
        parts.append(f"<summary>What may go wrong in some programs, or with some values ({len(advice):,})</summary>")
        parts += writer.sections(advice)
        parts.append("</details>")
    parts.append(writer.glyph_definitions())
    return _PAGE_START + "\n".join(parts) + "\n</html>\n"


class _ReportWriter:
    """Writes the HTML of findings. It collects the outlines of the glyphs, so that the page defines each only once."""

    def __init__(self, fonts: Sequence[Font]) -> None:
        self._id_by_outline: dict[str, str] = {}
        self._font_options: dict[str, Any] = {"font": list(fonts), "fallback": "none"} if fonts else {}

    def sections(self, findings: Sequence[FileFinding]) -> Iterator[str]:
        """Yield a heading for each file, and an article for each of its findings."""
        for path, findings_of_file in groupby(findings, key=lambda file_finding: file_finding.path):
            yield f"<h2><bdi>{_escape_text(path)}</bdi></h2>"
            yield from map(self._article, findings_of_file)

    def glyph_definitions(self) -> str:
        """Return an invisible SVG that defines the glyphs of all the images that were drawn so far."""
        paths = "".join(f'<path id="{glyph_id}" d="{outline}"/>\n' for outline, glyph_id in self._id_by_outline.items())
        return f'<svg width="0" height="0" aria-hidden="true"><defs>\n{paths}</defs></svg>'

    def _article(self, file_finding: FileFinding) -> str:
        finding = file_finding.finding
        key_paragraph = ""
        if file_finding.key != f"line {file_finding.line}":  # such a key would only repeat the heading
            key_paragraph = f'<p class="quiet"><bdi>{_escape_text(file_finding.short_key)}</bdi></p>'
        sentence = finding.message[0].upper() + finding.message[1:]
        return (
            f'<article class="{"fault" if finding.fault else "advice"}">'
            f"<h3>{TITLES[finding.kind]} <small>{finding.kind}, line {file_finding.line}</small></h3>\n"
            f"{key_paragraph}\n"
            f"<p>{_escape_text(sentence)}.</p>\n"
            f'<div class="pair">{self._figure_before(file_finding)}{self._figure_after(file_finding)}</div></article>'
        )

    def _figure_before(self, file_finding: FileFinding) -> str:
        """Return the figure that shows the string as it is now, with the characters at fault highlighted."""
        flaw, passage, _, direction = file_finding.problem
        drawn_direction = direction
        if flaw.kind in ("base-direction", "placeholder") and direction == "rtl":
            drawn_direction = first_strong_direction(passage.text.replace(PLACEHOLDER, flaw.trial_value)) or direction
        caption = "As it will appear"
        if drawn_direction != direction:
            caption += " where the direction is guessed"
        image = self._draw(passage, flaw.indices, value=flaw.trial_value, direction=drawn_direction, color=_FAULT_COLOR)
        typed = _typed_string_html(file_finding.text, _indices_in_string(passage, flaw.indices), direction)
        return f"<figure><figcaption>{caption}</figcaption>{image}{typed}</figure>"

    def _figure_after(self, file_finding: FileFinding) -> str:
        """Return the figure that shows the fixed string, or that says why there is no fix."""
        finding = file_finding.finding
        flaw, passage, passage_number, direction = file_finding.problem
        fixed_passage = next(islice(ParsedString(finding.fix or "").passages(), passage_number, None), None)
        if finding.fix is None or fixed_passage is None:
            reason = _escape_text(finding.reason or NO_CERTAIN_FIX)
            content = f"<p>Not fixed: {reason}. This one needs a translator or a developer.</p>"
        else:
            if flaw.kind == "preshaped":
                indices = list(range(len(fixed_passage.text)))
            else:
                indices = _indices_after_fix(passage.text, flaw.indices, fixed_passage.text)
            image = self._draw(fixed_passage, indices, value=flaw.trial_value, direction=direction, color=_FIXED_COLOR)
            content = image + _typed_string_html(finding.fix, _indices_in_string(fixed_passage, indices), direction)
        return f'<figure class="fixed"><figcaption>Once fixed</figcaption>{content}</figure>'

    def _draw(self, passage: Passage, highlighted: Sequence[int], *, value: str, direction: str, color: str) -> str:
        """Return an SVG of a passage, with the characters at the `highlighted` indices on this colour."""
        start = 0
        if len(passage.text) > _MAX_DRAWN_CHARACTERS:
            start = max(min(highlighted, default=0) - _MAX_DRAWN_CHARACTERS // 2, 0)
        end = min(start + _MAX_DRAWN_CHARACTERS, len(passage.text))
        highlighted_set = set(highlighted)
        spans = []
        for is_highlighted, indices in groupby(range(start, end), key=lambda index: index in highlighted_set):
            text = "".join(passage.text[index] for index in indices)
            text = text.replace(PLACEHOLDER, _SAMPLE_BY_TRIAL_VALUE[value])
            spans.append(Span(text, highlight=color) if is_highlighted else Span(text))
        options = self._font_options | {"direction": direction, "width": _IMAGE_WIDTH, "size": _FONT_SIZE}
        with collecting_warnings():  # the warnings would only repeat the findings
            svg = Layout(build_block(spans, options, report=False)).to_svg(padding=(10, 4))
        return self._share_glyphs(svg)

    def _share_glyphs(self, svg: str) -> str:
        """Take the glyph definitions out of an SVG, and make it refer to those of the whole page."""
        page_ids = {}
        for local_id, outline in _GLYPH_DEFINITION.findall(svg):
            page_ids[local_id] = self._id_by_outline.setdefault(outline, f"g{len(self._id_by_outline)}")
        # The title holds the user's text, in which nothing may be replaced.
        head, body = _GLYPH_DEFINITION.sub("", svg).split("</title>")
        body = _GLYPH_REFERENCE.sub(lambda match: f'href="#{page_ids.get(match["id"], match["id"])}"', body)
        return f"{head}</title>{body}"


def _indices_in_string(passage: Passage, indices: Sequence[int]) -> set[int]:
    """Return the indices of the string at which these characters of its passage are written."""
    return {position for index in indices for position in range(passage.starts[index], passage.ends[index])}


def _indices_after_fix(text: str, indices: Sequence[int], fixed_text: str) -> list[int]:
    """Return where the characters at these indices are, once a fix has inserted or removed controls."""
    index_set = set(indices)
    old_and_new = zip(visible_indices(text), visible_indices(fixed_text))
    return [new_index for old_index, new_index in old_and_new if old_index in index_set]


def _typed_string_html(string: str, highlighted: Collection[int], direction: str) -> str:
    """Return a paragraph that shows the string as it is typed, with its markup.

    Tags and placeholders are isolated from left to right, or they would be scrambled themselves.
    """
    text_pieces = [piece for piece in ParsedString(string).pieces() if piece.kind == "text"]
    text_indices = {index for piece in text_pieces for index in range(piece.start, piece.end)}
    parts = []
    for is_text, indices_of_part in groupby(range(len(string)), key=lambda index: index in text_indices):
        part = ""
        for is_highlighted, indices in groupby(indices_of_part, key=lambda index: index in highlighted):
            characters = "".join(_character_html(string[index]) for index in indices)
            part += f"<mark>{characters}</mark>" if is_highlighted else characters
        parts.append(part if is_text else f'<code dir="ltr">{part}</code>')
    return f'<p class="typed" dir="{direction}">{"".join(parts)}</p>'


def _character_html(character: str) -> str:
    """Return one character as HTML. A direction control is shown as its name in a box."""
    if character in CONTROLS:
        name = _MARK_NAMES.get(character) or BIDI_CLASS.of(character)
        # The control itself stays beside its name, or a fixed string would look broken here.
        return f'<abbr dir="ltr">{name}</abbr>&#{ord(character)};'
    if character in "\n\t":
        return character
    return _escape_text(character)


def _escape_text(text: str) -> str:
    """Return a user's text as HTML, with its control characters spelled out."""
    return escape(for_terminal(text))
