"""Stretching a line to a length: at its spaces, and between ideographs."""

from itertools import pairwise

from ..shaping.spacing import WORD_SEPARATORS, widen_clusters
from ..ucd import EMOJI, LINE_BREAK, SCRIPTS
from .draft import Draft
from .tolerance import EPSILON

_Place = tuple[int, int, int]  # a run's number, and the glyph range of one of its clusters


def justify(line: Draft, length: float) -> Draft:
    if (line.is_last and line.paragraph.options.align != "justify-all") or length - line.extent < EPSILON:
        return line
    # What stands before a tab is held by its stop.
    first = max((number + 1 for number, run in enumerate(line.runs) if run.item.is_tab), default=0)
    if line.paragraph.options.kashida:
        from .kashida import elongate

        line = elongate(line, first, length, has_spaces=bool(_places(line, first)))
    places = _places(line, first)
    room: dict[int, list[tuple[int, int, float, float]]] = {}
    for number, start, end in places:
        share = (length - line.extent) / len(places) / line.runs[number].scale
        room.setdefault(number, []).append((start, end, 0, share))
    return line.with_runs(
        [widen_clusters(run, room[number]) if number in room else run for number, run in enumerate(line.runs)]
    )


def _places(line: Draft, first: int) -> list[_Place]:
    """The clusters after which room may be added."""
    text = line.paragraph.text
    clusters = [
        ((number, start, end), text[run.clusters[start]])
        for number, run in enumerate(line.runs[first:], first)
        for start, end in run.cluster_ranges()
        if run.has_advance(start, end)
    ]
    # Leading spaces are the writer's indent.
    clusters = clusters[next((n for n, (_, c) in enumerate(clusters) if c not in WORD_SEPARATORS), len(clusters)) :]
    return [
        place
        for (place, character), (_, following) in pairwise(clusters)
        if character in WORD_SEPARATORS
        or (following not in WORD_SEPARATORS and (_is_ideographic(character) or _is_ideographic(following)))
    ]


def _is_ideographic(character: str) -> bool:
    """Han, kana and their punctuation. Korean is spaced by words, and emoji are no writing."""
    return (
        character >= "\u2e80"
        and "EastAsian" in LINE_BREAK.of(character)
        and SCRIPTS.of(character) != "Hang"
        and EMOJI.of(character) == "N"
    )
