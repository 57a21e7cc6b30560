"""Findings as one page of HTML for a translator. The strings are drawn as outlines, so it needs no font."""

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
from .catalogs import FileFinding
from .findings import TITLES
from .string_syntax import NUMBER, VALUE, ParsedString, Passage
from .trials import ARABIC, HEBREW, LATIN, first_strong

_WIDTH, _SIZE = 440, 20
_MOST_DRAWN = 600  # characters of a passage, around the finding
_AT_FAULT, _MENDED = "#ffc2b8", "#bfeac4"
_SAMPLES = {LATIN: "Alex", NUMBER: "12", HEBREW: "\u05d3\u05e0\u05d4", ARABIC: "\u0633\u0627\u0631\u0629"}
_MARKS = {LRM: "LRM", RLM: "RLM", ALM: "ALM"}
_OUTLINE = re.compile(r'<path id="([^"]+)" d="([^"]*)"/>\n')
_HEAD = """<!doctype html>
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
mark { background: #ffc2b8 } .mended mark { background: #bfeac4 }
abbr { font: 10px monospace; border: 1px solid #8a939d; border-radius: 3px; padding: 0 2px; margin: 0 1px }
</style>
<h1>Right-to-left strings to check</h1>
"""


def html_report(findings: Sequence[FileFinding], summary: str, errors: Sequence[str], fonts: Sequence[Font]) -> str:
    page = _Page(fonts)
    parts = [f"<p>{_text(summary)}</p>", *(f"<p>Not checked: {_text(error)}</p>" for error in errors)]
    if findings:
        parts.append(
            '<p class="quiet">Placeholders are drawn with a sample value. Under each picture is the string as it is '
            "typed, with its invisible characters in boxes.</p>"
        )
    faults, advice = ([own for own in findings if own.finding.fault is wanted] for wanted in (True, False))
    parts += page.sections(faults)
    if advice:
        heading = f"<summary>What may go wrong in some programs, or with some values ({len(advice):,})</summary>"
        parts += ["<details>" if faults else "<details open>", heading, *page.sections(advice), "</details>"]
    outlines = "".join(f'<path id="{name}" d="{data}"/>\n' for data, name in page.outlines.items())
    parts.append(f'<svg width="0" height="0" aria-hidden="true"><defs>\n{outlines}</defs></svg>')
    return _HEAD + "\n".join(parts) + "\n</html>\n"


class _Page:
    def __init__(self, fonts: Sequence[Font]) -> None:
        self.outlines: dict[str, str] = {}  # each glyph is defined once for all pictures
        self._options: dict[str, Any] = {"font": list(fonts), "fallback": "none"} if fonts else {}

    def sections(self, findings: Sequence[FileFinding]) -> Iterator[str]:
        for path, own in groupby(findings, key=lambda located: located.path):
            yield f"<h2><bdi>{_text(path)}</bdi></h2>"
            yield from map(self._article, own)

    def _article(self, located: FileFinding) -> str:
        finding, (flaw, passage, number, direction) = located.finding, located.problem
        caption, shown_as = "As it will appear", direction
        if flaw.kind in ("base-direction", "placeholder") and direction == "rtl":
            shown_as = first_strong(passage.shown.replace(VALUE, flaw.value)) or direction
            if shown_as != direction:
                caption = "As it will appear where the direction is guessed"
        written = {index for i in flaw.indices for index in range(passage.starts[i], passage.ends[i])}
        figures = [
            f"<figure><figcaption>{caption}</figcaption>",
            self._picture(passage, flaw.indices, flaw.value, shown_as, _AT_FAULT),
            _typed(located.text, written, direction) + "</figure>",
            '<figure class="mended"><figcaption>Once mended</figcaption>',
        ]
        mended = next(islice(ParsedString(finding.fix or "").passages(), number, None), None)
        if finding.fix is None or mended is None:
            reason = _text(finding.reason or "no change is certain to be right")
            figures.append(f"<p>Not mended: {reason}. This one needs a translator or a developer.</p></figure>")
        else:
            marked = _same_characters(passage.shown, flaw.indices, mended.shown)
            if flaw.kind == "preshaped":
                marked = list(range(len(mended.shown)))
            written = {index for i in marked for index in range(mended.starts[i], mended.ends[i])}
            figures.append(self._picture(mended, marked, flaw.value, direction, _MENDED))
            figures.append(_typed(finding.fix, written, direction) + "</figure>")
        key = (
            ""
            if located.key == f"line {located.line}"
            else f'<p class="quiet"><bdi>{_text(located.short_key)}</bdi></p>'
        )
        return (
            f'<article class="{"fault" if finding.fault else "advice"}">'
            f"<h3>{TITLES[flaw.kind]} <small>{flaw.kind}, line {located.line}</small></h3>\n"
            f"{key}\n"
            f"<p>{_text(finding.message[0].upper() + finding.message[1:])}.</p>\n"
            f'<div class="pair">{"".join(figures)}</div></article>'
        )

    def _picture(self, passage: Passage, marked: Sequence[int], value: str, direction: str, color: str) -> str:
        first = max(min(marked, default=0) - _MOST_DRAWN // 2, 0) if len(passage.shown) > _MOST_DRAWN else 0
        chosen, spans = set(marked), []
        characters = enumerate(passage.shown[first : first + _MOST_DRAWN], first)
        for is_marked, own in groupby(characters, key=lambda pair: pair[0] in chosen):
            text = "".join(character for _, character in own).replace(VALUE, _SAMPLES[value])
            spans.append(Span(text, highlight=color) if is_marked else Span(text))
        options = self._options | {"direction": direction, "width": _WIDTH, "size": _SIZE}
        with collecting_warnings():  # they would repeat the findings
            svg = Layout(build_block(spans, options, report=False)).to_svg(padding=(10, 4))
        names = {name: self.outlines.setdefault(data, f"g{len(self.outlines)}") for name, data in _OUTLINE.findall(svg)}
        head, body = _OUTLINE.sub("", svg).split("</title>")
        return f"{head}</title>" + re.sub(r'href="#([^"]+)"', lambda use: f'href="#{names.get(use[1], use[1])}"', body)


def _same_characters(before: str, indices: Sequence[int], after: str) -> list[int]:
    """Where the marked characters are once controls have been put in or taken out."""
    chosen = set(indices)
    old, new = ([index for index, c in enumerate(text) if c not in CONTROLS] for text in (before, after))
    return [now for was, now in zip(old, new) if was in chosen]


def _typed(text: str, marked: Collection[int], direction: str) -> str:
    """Tags and placeholders stand apart, from left to right, or they would be scrambled themselves."""
    prose = {index for kind, start, end in ParsedString(text).pieces() if kind == "text" for index in range(start, end)}
    parts = []
    for is_prose, stretch in groupby(enumerate(text), key=lambda pair: pair[0] in prose):
        written = ""
        for is_marked, own in groupby(stretch, key=lambda pair: pair[0] in marked):
            characters = "".join(_character(character) for _, character in own)
            written += f"<mark>{characters}</mark>" if is_marked else characters
        parts.append(written if is_prose else f'<code dir="ltr">{written}</code>')
    return f'<p class="typed" dir="{direction}">{"".join(parts)}</p>'


def _character(character: str) -> str:
    if character in CONTROLS:
        # The control itself stays beside its name, or a mended string would look broken here.
        return f'<abbr dir="ltr">{_MARKS.get(character) or BIDI_CLASS.of(character)}</abbr>&#{ord(character)};'
    return character if character in "\n\t" else _text(character)


def _text(text: str) -> str:
    return escape(for_terminal(text))
