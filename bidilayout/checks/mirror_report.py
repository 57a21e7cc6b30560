"""Report how each Bidi_Mirrored character of a text is drawn, and whether that is correct.

A character can be wrong because of the font (font_audit.py), or because of how the text is typed (mistakes.py).
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Unpack

from ..block.building import build_block
from ..request.content import Text
from ..request.keywords import expand_options_in_signature
from ..request.options import LayoutOptions
from ..shaping.runs import GlyphRun, MirrorMethod
from ..typefaces import Font
from ..ucd import MIRRORED, name_of
from .font_audit import VERDICT_MEANINGS, audit_character
from .mistakes import Mistake, find_mistakes


class MirrorRecord(NamedTuple):
    """The result of checking one Bidi_Mirrored character of a text.

    Attributes:
        index: The index of the character in the text.
        character: The character, as a string.
        name: Its Unicode name.
        level: Its bidi level. A character at an odd level is mirrored.
        font: The `Font` that draws it.
        glyph: The number of its glyph in that font.
        method: How it is mirrored: by the glyph of its "pair", by the font's "rtlm" form, or by a "flip".
            It is None if nothing is mirrored.
        verdict: What was found. "ok" is correct. "approximate" is a symbol that was flipped as a whole, although a
            part of it, such as the 3 of a cube root, should not be.
            "same-way" and "reversed" are typing mistakes. "wrong-way" and "not-mirror-image" are faults of the font.
            "missing" means that no font has the character.
        fault: Whether the verdict is a fault. Only "ok" and "approximate" are not.
        message: An explanation for people.
    """

    index: int  # type: ignore[assignment]
    character: str
    name: str
    level: int
    font: Font
    glyph: int
    method: MirrorMethod | None
    verdict: str
    fault: bool
    message: str


class MirrorReport(list[MirrorRecord]):
    """The result of `check_mirroring`. It is a list of `MirrorRecord` objects in logical order.

    Args:
        records: The items of the list. Default: none.
        mistakes: The text's likely typing mistakes. The attribute `mistakes` is a list of them. Default: none.
    """

    def __init__(self, records: Iterable[MirrorRecord] = (), mistakes: Iterable[Mistake] = ()) -> None:
        super().__init__(records)
        self.mistakes = list(mistakes)

    @property
    def ok(self) -> bool:
        """True if the text has no mistake, and no record is a fault."""
        return not self.mistakes and not any(record.fault for record in self)


class _Assessment(NamedTuple):
    """The fields of a MirrorRecord that say whether the character is drawn correctly."""

    verdict: str
    is_fault: bool
    message: str


@expand_options_in_signature
def check_mirroring(text: Text, **options: Unpack[LayoutOptions]) -> MirrorReport:
    """Lay out a text, and check that its brackets and other mirrored characters face the right way.

    A length is a number of pixels, or a string with a unit such as "12pt" or "80mm". One pixel equals 1pt.
    A font from `truetype` brings its own options, which take the place of the defaults below.

    Args:
        text: The text as it is typed: a string, or a list of strings, `Span` objects and `Inline` images.
        {options}

    Returns:
        A `MirrorReport`, with a record for each Bidi_Mirrored character that is shown. Its `ok` sums them up.

    Raises:
        Error: The text, a font or an option cannot be used, as in `layout`.

    Example:
        >>> import bidilayout as bl
        >>> text = "אב )גד( הו"
        >>> report = bl.check_mirroring(text)
        >>> report.ok, [record.verdict for record in report]
        (False, ['reversed', 'reversed'])
    """
    block = build_block(text, options, report=False)
    # If there are several paragraphs, a bracket may have its partner in another one.
    has_several_paragraphs = len(block.paragraphs) > 1
    mistakes: list[Mistake] = []
    for paragraph in block.paragraphs:
        mistakes += find_mistakes(paragraph, is_fragment=has_several_paragraphs)
    mistake_by_index = {index: mistake for mistake in mistakes for index in mistake.indices}
    missing_indices = set(block.missing)
    records: list[MirrorRecord] = []
    for run in block.table.runs:
        records += _records_of_run(block.text, run.shaped, missing_indices, mistake_by_index)
    records.sort(key=lambda record: record.index)
    return MirrorReport(records, mistakes)


def _records_of_run(
    text: str, run: GlyphRun, missing_indices: set[int], mistake_by_index: dict[int, Mistake]
) -> Iterator[MirrorRecord]:
    """Yield a record for each Bidi_Mirrored character of a run. `missing_indices` are characters that no font has."""
    if not run.ids:
        return
    for index, character in enumerate(text[run.start : run.end], run.start):
        if character not in MIRRORED:
            continue
        glyph_index = _base_glyph_index(run, index)
        method = run.mirrors[glyph_index] if run.mirrors else None
        if index in missing_indices:
            assessment = _Assessment("missing", is_fault=True, message="no font has it")
        elif index in mistake_by_index:
            mistake = mistake_by_index[index]
            assessment = _Assessment(mistake.kind, is_fault=True, message=mistake.message)
        else:
            assessment = _assess_font(run, character, method)
        yield MirrorRecord(
            index=index,
            character=character,
            name=name_of(character),
            level=run.level,
            font=run.item.font,
            glyph=run.ids[glyph_index],
            method=method,
            verdict=assessment.verdict,
            fault=assessment.is_fault,
            message=assessment.message,
        )


def _base_glyph_index(run: GlyphRun, character_index: int) -> int:
    """Return the index in the run of the glyph that draws a character, and not of a mark on that glyph."""
    last_glyph = max(bisect_right(run.clusters, character_index) - 1, 0)
    cluster = run.clusters[last_glyph]
    first_glyph = bisect_left(run.clusters, cluster)
    if run.advance(first_glyph):
        return first_glyph
    # A glyph without an advance is a mark, so its base is at the other end of the cluster.
    return bisect_right(run.clusters, cluster) - 1


def _assess_font(run: GlyphRun, character: str, method: MirrorMethod | None) -> _Assessment:
    """Judge how the run's font draws a character. `method` is None where the character is not mirrored."""
    audit = audit_character(run.item.font, character, run.item.script)
    meaning = VERDICT_MEANINGS[audit.verdict]
    is_mirrored = method is not None
    if audit.verdict == "wrong-way" or (is_mirrored and audit.verdict == "not-mirror-image"):
        return _Assessment(audit.verdict, is_fault=True, message=f"in this font {meaning}")
    if not is_mirrored:
        return _Assessment("ok", is_fault=False, message="left to right, so not mirrored")
    if method == "flip" and audit.approximate:
        message = "flipped as a whole, including a part that should not be mirrored"
        return _Assessment("approximate", is_fault=False, message=message)
    return _Assessment("ok", is_fault=False, message=meaning)
