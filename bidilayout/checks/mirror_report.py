"""How each Bidi_Mirrored character of a text is drawn, and whether that is right."""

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
from .mistakes import Mistake, mistakes_in


class MirrorRecord(NamedTuple):
    """One Bidi_Mirrored character of a text. The verdicts are listed in docs/mirroring.md."""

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
    """The records in logical order, and the likely mistakes of the text."""

    def __init__(self, records: Iterable[MirrorRecord] = (), mistakes: Iterable[Mistake] = ()) -> None:
        super().__init__(records)
        self.mistakes = list(mistakes)

    @property
    def ok(self) -> bool:
        return not self.mistakes and not any(record.fault for record in self)


@expand_options_in_signature
def check_mirroring(text: Text, **options: Unpack[LayoutOptions]) -> MirrorReport:
    """Lays the text out with these options, and reports on each Bidi_Mirrored character that is shown."""
    block = build_block(text, options, report=False)
    has_parts = len(block.paragraphs) > 1
    mistakes = [mistake for paragraph in block.paragraphs for mistake in mistakes_in(paragraph, has_parts)]
    mistake_at = {index: mistake for mistake in mistakes for index in mistake.indices}
    missing = set(block.missing)
    records = [record for run in block.table.runs for record in _records(block.text, run.shaped, missing, mistake_at)]
    return MirrorReport(sorted(records, key=lambda record: record.index), mistakes)


def _records(text: str, run: GlyphRun, missing: set[int], mistake_at: dict[int, Mistake]) -> Iterator[MirrorRecord]:
    for index, character in enumerate(text[run.start : run.end], run.start):
        if character not in MIRRORED or not run.ids:
            continue
        glyph = bisect_left(run.clusters, run.clusters[max(bisect_right(run.clusters, index) - 1, 0)])
        if not run.advance(glyph):  # a mark: its base is at the cluster's other end
            glyph = bisect_right(run.clusters, run.clusters[glyph]) - 1
        method = run.mirrors[glyph] if run.mirrors else None
        if index in missing:
            finding = "missing", True, "no font has it"
        elif index in mistake_at:
            finding = mistake_at[index].kind, True, mistake_at[index].message
        else:
            finding = _by_font(run, character, method)
        yield MirrorRecord(
            index, character, name_of(character), run.level, run.item.font, run.ids[glyph], method, *finding
        )


def _by_font(run: GlyphRun, character: str, method: MirrorMethod | None) -> tuple[str, bool, str]:
    audit = audit_character(run.item.font, character, run.item.script)
    if method is None:
        if audit.verdict == "wrong-way":
            return audit.verdict, True, f"in this font {VERDICT_MEANINGS[audit.verdict]}"
        return "ok", False, "left to right, so not mirrored"
    if audit.verdict in ("wrong-way", "not-mirror-image"):
        return audit.verdict, True, f"in this font {VERDICT_MEANINGS[audit.verdict]}"
    if method == "flip" and audit.approximate:
        return "approximate", False, "flipped whole, with a part that should not turn"
    return "ok", False, VERDICT_MEANINGS[audit.verdict]
