"""How each Bidi_Mirrored character of a text is drawn, and whether that is right."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Unpack

from ..api.functions import lay_out
from ..page.runs import Run
from ..request.content import Text
from ..request.options import LayoutOptions
from ..shaping.runs import Mirror
from ..typefaces import Font
from ..ucd import MIRRORED, name_of
from .font_audit import MEANINGS, judge
from .mistakes import Mistake, mistakes_in


class MirrorRecord(NamedTuple):
    """One Bidi_Mirrored character of a text. The verdicts are listed in docs/mirroring.md."""

    index: int  # type: ignore[assignment]
    character: str
    name: str
    level: int
    font: Font
    glyph: int
    method: Mirror | None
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


def check_mirroring(text: Text, **options: Unpack[LayoutOptions]) -> MirrorReport:
    """Lays the text out with these options, and reports on each Bidi_Mirrored character that is shown."""
    page = lay_out(text, options, report=False)
    mistakes = [mistake for paragraph in page._typeset.paragraphs for mistake in mistakes_in(paragraph)]
    mistake_at = {index: mistake for mistake in mistakes for index in mistake.indices}
    missing = set(page.missing)
    records = [
        record for line in page.lines for run in line.runs for record in _records(page.text, run, missing, mistake_at)
    ]
    return MirrorReport(sorted(records, key=lambda record: record.index), mistakes)


def _records(text: str, run: Run, missing: set[int], mistake_at: dict[int, Mistake]) -> Iterator[MirrorRecord]:
    shaped = run._shaped
    for index, character in enumerate(text[run.start : run.end], run.start):
        if character not in MIRRORED or not shaped.ids:
            continue
        glyph = bisect_left(shaped.clusters, shaped.clusters[max(bisect_right(shaped.clusters, index) - 1, 0)])
        if not shaped.advances[glyph]:  # a mark: its base is at the cluster's other end
            glyph = bisect_right(shaped.clusters, shaped.clusters[glyph]) - 1
        method = shaped.mirrors[glyph] if shaped.mirrors else None
        if index in missing:
            finding = "missing", True, "no font has it"
        elif index in mistake_at:
            finding = mistake_at[index].kind, True, mistake_at[index].message
        else:
            finding = _by_font(run, character, method)
        yield MirrorRecord(
            index, character, name_of(character), run.level, run.font, shaped.ids[glyph], method, *finding
        )


def _by_font(run: Run, character: str, method: Mirror | None) -> tuple[str, bool, str]:
    audit = judge(run.font, character, run.script)
    if method is None:
        if audit.verdict == "wrong-way":
            return audit.verdict, True, f"in this font {MEANINGS[audit.verdict]}"
        return "ok", False, "left to right, so not mirrored"
    if audit.verdict in ("wrong-way", "not-mirror-image"):
        return audit.verdict, True, f"in this font {MEANINGS[audit.verdict]}"
    if method == "flip" and audit.approximate:
        return "approximate", False, "flipped whole, with a part that should not turn"
    return "ok", False, MEANINGS[audit.verdict]
