"""UAX #9 written to be read: one small pure function for each rule, and no thought of speed.

It shares no code with the fast resolver, which tests hold against it, and it records which rule
changed what. A rule takes the types of an isolating run sequence and gives its new types.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ..ucd import CLOSING_BRACKET, OPENING_BRACKET

Types = Sequence[str]
INITIATORS = ("LRI", "RLI", "FSI")
ISOLATES = (*INITIATORS, "PDI")
REMOVED = ("LRE", "RLE", "LRO", "RLO", "PDF", "BN")
NEUTRALS = ("B", "S", "WS", "ON", *ISOLATES)
EMBEDDING = "e"  # from tailorings: strong in the embedding direction


class Change(NamedTuple):
    """What a rule made of a character: a type, or a level."""

    rule: str
    value: str | int


class Resolution(NamedTuple):
    level: int
    levels: list[int]
    changes: list[list[Change]]


class Context(NamedTuple):
    """What the rules know of an isolating run sequence besides its present types."""

    text: str
    original: Types
    sos: str
    eos: str
    embedding: str


def direction(level: int) -> str:
    return "R" if level % 2 else "L"


# The paragraph level


def matching_pdi(classes: Types, initiator: int) -> int:
    """BD9. The length of the text if there is none."""
    depth = 0
    for index in range(initiator, len(classes)):
        depth += (classes[index] in INITIATORS) - (classes[index] == "PDI")
        if depth == 0:
            return index
    return len(classes)


def p2(classes: Types) -> str | None:
    """The first strong class, skipping isolates."""
    index = 0
    while index < len(classes):
        if classes[index] in ("L", "R", "AL"):
            return classes[index]
        index = matching_pdi(classes, index) if classes[index] in INITIATORS else index + 1
    return None


def p3(classes: Types) -> int:
    return 1 if p2(classes) in ("R", "AL") else 0


# Explicit levels


class Status(NamedTuple):
    level: int
    override: str | None
    isolate: bool


class State(NamedTuple):
    """X1. The valid isolates are counted by the stack itself."""

    stack: tuple[Status, ...]
    overflow_isolates: int = 0
    overflow_embeddings: int = 0


def x2_to_x5c(state: State, control: str, max_depth: int) -> State:
    """An embedding, override or isolate opens, if there is room for it."""
    level = state.stack[-1].level + 1
    if direction(level) != control[0]:
        level += 1
    if level <= max_depth and not state.overflow_isolates and not state.overflow_embeddings:
        status = Status(level, control[0] if control in ("LRO", "RLO") else None, control in INITIATORS)
        return State((*state.stack, status))
    if control in INITIATORS:
        return state._replace(overflow_isolates=state.overflow_isolates + 1)
    if not state.overflow_isolates:
        return state._replace(overflow_embeddings=state.overflow_embeddings + 1)
    return state


def x6a(state: State) -> State:
    """A PDI closes the last isolate, and all embeddings within it."""
    if state.overflow_isolates:
        return state._replace(overflow_isolates=state.overflow_isolates - 1)
    isolates = [depth for depth, status in enumerate(state.stack) if status.isolate]
    return State(state.stack[: isolates[-1]]) if isolates else state


def x7(state: State) -> State:
    """A PDF closes the last embedding or override, but none outside its isolate."""
    if state.overflow_isolates:
        return state
    if state.overflow_embeddings:
        return state._replace(overflow_embeddings=state.overflow_embeddings - 1)
    return State(state.stack[:-1]) if len(state.stack) > 1 and not state.stack[-1].isolate else state


def x1_to_x8(classes: Types, base: int, max_depth: int) -> Iterator[Status]:
    """The status that each character takes its level and override from (X6)."""
    state = start = State((Status(base, None, False),))
    for index, own in enumerate(classes):
        if own == "PDI":
            state = x6a(state)
        elif own == "PDF":
            state = x7(state)
        elif own == "B":  # X8
            state = start
        yield state.stack[-1]
        if own == "FSI":  # X5c
            own = "RLI" if p3(classes[index + 1 : matching_pdi(classes, index)]) else "LRI"
        if own in ("RLE", "LRE", "RLO", "LRO", "RLI", "LRI"):
            state = x2_to_x5c(state, own, max_depth)


def x9(classes: Types) -> list[int]:
    """The indices that the later rules see."""
    return [index for index, own in enumerate(classes) if own not in REMOVED]


def bd13(classes: Types, levels: Sequence[int], kept: list[int]) -> list[list[int]]:
    """The level runs, joined where one ends in an isolate initiator and another starts with its PDI."""
    sequences: list[list[int]] = []
    awaiting: dict[int, list[int]] = {}
    for _, indices in groupby(kept, key=lambda index: levels[index]):
        run = list(indices)
        if run[0] in awaiting:
            sequence = awaiting[run[0]]
        else:
            sequences.append(sequence := [])
        sequence += run
        if classes[run[-1]] in INITIATORS:
            awaiting[matching_pdi(classes, run[-1])] = sequence
    return sequences


def x10(classes: Types, levels: Sequence[int], sequence: list[int], base: int) -> tuple[str, str]:
    """sos and eos: the direction of the higher level at each end."""

    def neighbour(indices: range) -> int:
        return next((levels[index] for index in indices if classes[index] not in REMOVED), base)

    first, last = sequence[0], sequence[-1]
    before = neighbour(range(first - 1, -1, -1))
    after = base if classes[last] in INITIATORS else neighbour(range(last + 1, len(classes)))
    return direction(max(levels[first], before)), direction(max(levels[last], after))


# Weak types


def last_before(types: Types, wanted: Types, sos: str) -> list[str]:
    """For each position, the nearest of the wanted types before it."""
    found = [sos]
    for own in types:
        found.append(own if own in wanted else found[-1])
    return found[:-1]


def stretches(types: Types, members: Types, sos: str, eos: str) -> Iterator[tuple[str, list[str], str]]:
    """The types in stretches of members and of others, each with the type before it and after it."""
    groups = [list(group) for _, group in groupby(types, key=lambda own: own in members)]
    return zip([sos, *(group[-1] for group in groups)], groups, [*(group[0] for group in groups[1:]), eos])


def w1(types: Types, context: Context) -> Types:
    """A mark takes the type before it; after an isolate control, ON."""
    result = [context.sos]
    for own in types:
        result.append(own if own != "NSM" else "ON" if result[-1] in ISOLATES else result[-1])
    return result[1:]


def w2(types: Types, context: Context) -> Types:
    """A European number after an Arabic letter is an Arabic number."""
    strong = last_before(types, ("L", "R", "AL"), context.sos)
    return ["AN" if (before, own) == ("AL", "EN") else own for before, own in zip(strong, types)]


def w3(types: Types, context: Context) -> Types:
    return ["R" if own == "AL" else own for own in types]


def w4(types: Types, context: Context) -> Types:
    """One separator between two numbers of a kind joins them."""
    joining = {("EN", "ES", "EN"), ("EN", "CS", "EN"), ("AN", "CS", "AN")}
    triples = zip([context.sos, *types], types, [*types[1:], context.eos])
    return [triple[0] if triple in joining else triple[1] for triple in triples]


def w5(types: Types, context: Context) -> Types:
    """Terminators beside a European number are part of it."""
    return [
        "EN" if own == "ET" and "EN" in (before, after) else own
        for before, stretch, after in stretches(types, ("ET",), context.sos, context.eos)
        for own in stretch
    ]


def w6(types: Types, context: Context) -> Types:
    return ["ON" if own in ("ES", "ET", "CS") else own for own in types]


def w7(types: Types, context: Context) -> Types:
    """A European number after left-to-right text is left-to-right text."""
    strong = last_before(types, ("L", "R"), context.sos)
    return ["L" if (before, own) == ("L", "EN") else own for before, own in zip(strong, types)]


# Neutral types


def as_strong(own: str) -> str:
    """To N0 and N1, numbers are R."""
    return "R" if own in ("EN", "AN") else own


def bd16(text: str, types: Types) -> list[tuple[int, int]]:
    """The bracket pairs, by their opening positions."""
    canonical = text.replace("\u2329", "\u3008").replace("\u232a", "\u3009")
    opened: list[int] = []
    pairs = []
    for position, character in enumerate(canonical):
        if types[position] == "ON" and character in CLOSING_BRACKET:
            if len(opened) == 63:
                return []
            opened.append(position)
        elif types[position] == "ON" and character in OPENING_BRACKET:
            depths = [depth for depth, at in enumerate(opened) if canonical[at] == OPENING_BRACKET[character]]
            if depths:
                pairs.append((opened[depths[-1]], position))
                del opened[depths[-1] :]
    return sorted(pairs)


def n0(types: Types, context: Context) -> Types:
    """A pair takes the embedding direction if that is inside; else the other, if inside and before."""
    result = list(types)
    for opening, closing in bd16(context.text, types):
        inside = {as_strong(own) for own in result[opening:closing]} & {"L", "R"}
        earlier = (as_strong(result[position]) for position in range(opening - 1, -1, -1))
        before = next((own for own in earlier if own in ("L", "R")), context.sos)
        for position in (opening, closing) if inside else ():
            result[position] = context.embedding if context.embedding in inside else before
            while position + 1 < len(result) and context.original[position + 1] == "NSM":
                result[position + 1] = result[position]
                position += 1
    return result


def n1(types: Types, context: Context) -> Types:
    """Neutrals between text of one direction take that direction."""
    return [
        as_strong(before) if own in NEUTRALS and as_strong(before) == as_strong(after) else own
        for before, stretch, after in stretches(types, NEUTRALS, context.sos, context.eos)
        for own in stretch
    ]


def n2(types: Types, context: Context) -> Types:
    return [context.embedding if own in NEUTRALS else own for own in types]


# Levels and order


def i1(own: str, level: int) -> int:
    return level + {"L": 0, "R": 1, "AN": 2, "EN": 2}[own]


def i2(own: str, level: int) -> int:
    return level + (own != "R")


def l1(classes: Types, levels: Sequence[int], base: int) -> list[int]:
    """Separators, and white space before them or at the end of the line, take the paragraph level."""
    result, resetting = list(levels), True
    for index in reversed(range(len(classes))):
        resetting = classes[index] in ("S", "B") or (resetting and classes[index] in ("WS", *ISOLATES, *REMOVED))
        if resetting:
            result[index] = base
    return result


def l2(levels: Sequence[int]) -> list[int]:
    """From the highest level down to 1, reverse every stretch at that level or above."""
    order = list(range(len(levels)))
    for level in range(max(levels, default=0), 0, -1):
        groups = groupby(order, key=[own >= level for own in levels].__getitem__)
        order = [index for is_high, group in groups for index in list(group)[:: -1 if is_high else 1]]
    return order


RULES: tuple[Callable[[Types, Context], Types], ...] = (w1, w2, w3, w4, w5, w6, w7, n0, n1, n2)


def resolve(text: str, classes: Types, base: int | None = None, max_depth: int = 125, pair: bool = True) -> Resolution:
    """P2 to I2 for one paragraph. `pair` applies N0."""
    base = p3(classes) if base is None else base
    statuses = list(x1_to_x8(classes, base, max_depth))
    explicit = [status.level for status in statuses]
    levels = list(explicit)
    changes: list[list[Change]] = [[] for _ in classes]
    for sequence in bd13(classes, explicit, x9(classes)):
        level = explicit[sequence[0]]
        for index in sequence:
            changes[index] += [Change("X6", level)] if level != base else []
            changes[index] += [Change("X6", override)] if (override := statuses[index].override) else []
        types: Types = [
            statuses[i].override or (direction(level) if classes[i] == EMBEDDING else classes[i]) for i in sequence
        ]
        own_text = "".join(text[index] for index in sequence)
        context = Context(own_text, types, *x10(classes, explicit, sequence, base), direction(level))
        for rule in RULES:
            before, types = types, rule(types, context) if pair or rule is not n0 else types
            for index, old, new in zip(sequence, before, types) if before != types else ():
                changes[index] += [Change(rule.__name__.upper(), new)] if new != old else []
        for index, own in zip(sequence, types):
            levels[index] = i2(own, level) if level % 2 else i1(own, level)
            changes[index] += [Change("I2" if level % 2 else "I1", levels[index])] if levels[index] != level else []
    for index, own in enumerate(classes):
        if own in REMOVED:  # section 5.2: kept in the text, at the level before
            levels[index] = levels[index - 1] if index else base
            changes[index].append(Change("X9", "BN"))
    return Resolution(base, levels, changes)
