"""A second implementation of UAX #9, written to be read. It has one small function for each rule, and it is slow.

It shares no code with the fast implementation, and the tests compare the two. It also records which rule changed which
character, for `bidilayout explain`. Each function is named after its rule. Classes and types are their standard names
here, such as "AL", and not one-character codes. Start reading at `resolve`, at the end of the file.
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
EMBEDDING = "e"  # Tailorings give this class to a character that is strong in the embedding direction.
MAX_DEPTH = 125  # BD2
MAX_OPEN_BRACKETS = 63  # BD16


class Change(NamedTuple):
    """The new type or level that a rule gave to a character."""

    rule: str
    value: str | int


class Resolution(NamedTuple):
    """The result of `resolve`."""

    level: int  # the paragraph level
    levels: list[int]  # the level of each character
    changes: list[list[Change]]  # for each character, the changes in the order in which they were made


class SequenceContext(NamedTuple):
    """What the rules know of an isolating run sequence, besides its present types."""

    text: str
    original: Types  # the types before W1
    sos: str  # the direction, "L" or "R", that is assumed before the start of the sequence
    eos: str  # the direction that is assumed after its end
    embedding: str  # the direction of its embedding level


def direction(level: int) -> str:
    """Return "R" for an odd level, and "L" for an even one."""
    return "R" if level % 2 else "L"


# The paragraph level


def matching_pdi(classes: Types, initiator: int) -> int:
    """Return the index of the PDI that closes an isolate, or the length of the text if there is none (BD9)."""
    open_isolates = 0
    for index in range(initiator, len(classes)):
        if classes[index] in INITIATORS:
            open_isolates += 1
        elif classes[index] == "PDI":
            open_isolates -= 1
        if open_isolates == 0:
            return index
    return len(classes)


def p2(classes: Types) -> str | None:
    """Return the first strong class outside isolates, or None if there is none."""
    index = 0
    while index < len(classes):
        if classes[index] in ("L", "R", "AL"):
            return classes[index]
        index = matching_pdi(classes, index) if classes[index] in INITIATORS else index + 1
    return None


def p3(classes: Types) -> int:
    """Return the paragraph level: 1 if the first strong class is right-to-left, and otherwise 0."""
    return 1 if p2(classes) in ("R", "AL") else 0


# Explicit levels


class DirectionalStatus(NamedTuple):
    """An entry of the directional status stack (X1)."""

    level: int
    override: str | None  # "L" or "R" inside an override
    is_isolate: bool


class ExplicitState(NamedTuple):
    """The variables of X1. There is no count of valid isolates, because the stack shows them."""

    stack: tuple[DirectionalStatus, ...]
    overflow_isolates: int = 0
    overflow_embeddings: int = 0


def x2_to_x5c(state: ExplicitState, control: str, max_depth: int) -> ExplicitState:
    """Open an embedding, override or isolate. If its level would be too high, only count it as an overflow."""
    control_direction = control[0]  # "R" for RLE, RLO and RLI, and "L" for the others
    level = state.stack[-1].level + 1
    if direction(level) != control_direction:
        level += 1
    if level <= max_depth and not state.overflow_isolates and not state.overflow_embeddings:
        override = control_direction if control in ("LRO", "RLO") else None
        status = DirectionalStatus(level, override, is_isolate=control in INITIATORS)
        return ExplicitState((*state.stack, status))
    if control in INITIATORS:
        return state._replace(overflow_isolates=state.overflow_isolates + 1)
    if not state.overflow_isolates:
        return state._replace(overflow_embeddings=state.overflow_embeddings + 1)
    return state


def x6a(state: ExplicitState) -> ExplicitState:
    """Apply a PDI, which closes the last isolate and all embeddings inside it."""
    if state.overflow_isolates:
        return state._replace(overflow_isolates=state.overflow_isolates - 1)
    isolate_positions = [position for position, status in enumerate(state.stack) if status.is_isolate]
    if isolate_positions:
        return ExplicitState(state.stack[: isolate_positions[-1]])
    return state


def x7(state: ExplicitState) -> ExplicitState:
    """Apply a PDF, which closes the last embedding or override, but none outside its isolate."""
    if state.overflow_isolates:
        return state
    if state.overflow_embeddings:
        return state._replace(overflow_embeddings=state.overflow_embeddings - 1)
    if len(state.stack) > 1 and not state.stack[-1].is_isolate:
        return ExplicitState(state.stack[:-1])
    return state


def x1_to_x8(classes: Types, base: int, max_depth: int) -> Iterator[DirectionalStatus]:
    """Yield for each character the status from which it takes its level and its override (X6)."""
    initial_state = ExplicitState((DirectionalStatus(base, override=None, is_isolate=False),))
    state = initial_state
    for index, bidi_class in enumerate(classes):
        if bidi_class == "PDI":
            state = x6a(state)
        elif bidi_class == "PDF":
            state = x7(state)
        elif bidi_class == "B":  # X8
            state = initial_state
        yield state.stack[-1]
        if bidi_class == "FSI":  # X5c
            isolated_classes = classes[index + 1 : matching_pdi(classes, index)]
            bidi_class = "RLI" if p3(isolated_classes) else "LRI"
        if bidi_class in ("RLE", "LRE", "RLO", "LRO", "RLI", "LRI"):
            state = x2_to_x5c(state, bidi_class, max_depth)


def x9(classes: Types) -> list[int]:
    """Return the indices of the characters that the later rules see."""
    return [index for index, bidi_class in enumerate(classes) if bidi_class not in REMOVED]


def bd13(classes: Types, levels: Sequence[int], kept_indices: list[int]) -> list[list[int]]:
    """Return the indices of each isolating run sequence.

    A sequence is a run of one level. If that ends in an isolate initiator, the run at the matching PDI continues it.
    """
    sequences: list[list[int]] = []
    continues_at: dict[int, list[int]] = {}
    for _, indices in groupby(kept_indices, key=lambda index: levels[index]):
        run = list(indices)
        if run[0] in continues_at:
            sequence = continues_at[run[0]]
        else:
            sequence = []
            sequences.append(sequence)
        sequence += run
        if classes[run[-1]] in INITIATORS:
            continues_at[matching_pdi(classes, run[-1])] = sequence
    return sequences


def x10(classes: Types, levels: Sequence[int], sequence: list[int], base: int) -> tuple[str, str]:
    """Return sos and eos. Each is the direction of the higher of the two levels that meet at that end."""

    def first_kept_level(indices: range) -> int:
        return next((levels[index] for index in indices if classes[index] not in REMOVED), base)

    first = sequence[0]
    last = sequence[-1]
    level_before = first_kept_level(range(first - 1, -1, -1))
    level_after = base if classes[last] in INITIATORS else first_kept_level(range(last + 1, len(classes)))
    return direction(max(levels[first], level_before)), direction(max(levels[last], level_after))


# Weak types. Each rule from W1 to N2 takes the types of one isolating run sequence, and returns its new types.


def nearest_before(types: Types, wanted: Types, sos: str) -> list[str]:
    """Return for each position the nearest of the wanted types before it, or sos if there is none."""
    nearest = [sos]
    for bidi_type in types:
        nearest.append(bidi_type if bidi_type in wanted else nearest[-1])
    return nearest[:-1]


def stretches(types: Types, members: Types, sos: str, eos: str) -> Iterator[tuple[str, list[str], str]]:
    """Split the types into stretches of members and stretches of other types.

    Each item of the result is (the type before the stretch, the stretch, the type after it).
    """
    groups = [list(group) for _, group in groupby(types, key=lambda bidi_type: bidi_type in members)]
    types_before = [sos, *(group[-1] for group in groups)]
    types_after = [*(group[0] for group in groups[1:]), eos]
    return zip(types_before, groups, types_after)


def w1(types: Types, context: SequenceContext) -> Types:
    """Give each mark the type before it. After an isolate control, a mark becomes ON."""
    result = [context.sos]
    for bidi_type in types:
        if bidi_type != "NSM":
            result.append(bidi_type)
        elif result[-1] in ISOLATES:
            result.append("ON")
        else:
            result.append(result[-1])
    return result[1:]


def w2(types: Types, context: SequenceContext) -> Types:
    """Change a European number after an Arabic letter to an Arabic number."""
    strong_types = nearest_before(types, ("L", "R", "AL"), context.sos)
    return [
        "AN" if bidi_type == "EN" and strong == "AL" else bidi_type for strong, bidi_type in zip(strong_types, types)
    ]


def w3(types: Types, context: SequenceContext) -> Types:
    """Change Arabic letters to R."""
    return ["R" if bidi_type == "AL" else bidi_type for bidi_type in types]


def w4(types: Types, context: SequenceContext) -> Types:
    """Make a single separator between two numbers of the same type part of the number."""
    joined = {("EN", "ES", "EN"), ("EN", "CS", "EN"), ("AN", "CS", "AN")}
    triples = zip([context.sos, *types], types, [*types[1:], context.eos])
    return [before if (before, bidi_type, after) in joined else bidi_type for before, bidi_type, after in triples]


def w5(types: Types, context: SequenceContext) -> Types:
    """Make the terminators beside a European number part of the number."""
    return [
        "EN" if bidi_type == "ET" and "EN" in (before, after) else bidi_type
        for before, stretch, after in stretches(types, ("ET",), context.sos, context.eos)
        for bidi_type in stretch
    ]


def w6(types: Types, context: SequenceContext) -> Types:
    """Change the remaining separators and terminators to neutrals."""
    return ["ON" if bidi_type in ("ES", "ET", "CS") else bidi_type for bidi_type in types]


def w7(types: Types, context: SequenceContext) -> Types:
    """Change a European number after left-to-right text to L."""
    strong_types = nearest_before(types, ("L", "R"), context.sos)
    return ["L" if bidi_type == "EN" and strong == "L" else bidi_type for strong, bidi_type in zip(strong_types, types)]


# Neutral types


def number_as_r(bidi_type: str) -> str:
    """Return the type as N0 and N1 see it: to them, numbers are R."""
    return "R" if bidi_type in ("EN", "AN") else bidi_type


def bd16(text: str, types: Types) -> list[tuple[int, int]]:
    """Return the opening and the closing position of each pair of brackets, sorted."""
    text = text.replace("\u2329", "\u3008").replace("\u232a", "\u3009")  # These are canonically equivalent.
    stack: list[int] = []  # the positions of the open brackets
    pairs = []
    for position, character in enumerate(text):
        if types[position] != "ON":
            continue
        if character in CLOSING_BRACKET:  # The keys of this table are the opening brackets.
            if len(stack) == MAX_OPEN_BRACKETS:
                return []
            stack.append(position)
        elif character in OPENING_BRACKET:
            partners = [opening for opening in stack if text[opening] == OPENING_BRACKET[character]]
            if partners:
                pairs.append((partners[-1], position))
                del stack[stack.index(partners[-1]) :]
    return sorted(pairs)


def n0(types: Types, context: SequenceContext) -> Types:
    """Give a direction to each pair of brackets that encloses strong text.

    The pair takes the embedding direction if that occurs inside it, and otherwise the direction of the text before it.
    """
    result = list(types)
    for opening, closing in bd16(context.text, types):
        directions_inside = {number_as_r(bidi_type) for bidi_type in result[opening:closing]} & {"L", "R"}
        if not directions_inside:
            continue
        if context.embedding in directions_inside:
            pair_direction = context.embedding
        else:
            earlier_types = (number_as_r(result[position]) for position in reversed(range(opening)))
            pair_direction = next((earlier for earlier in earlier_types if earlier in ("L", "R")), context.sos)
        for position in (opening, closing):
            result[position] = pair_direction
            # The marks on a bracket take its direction.
            while position + 1 < len(result) and context.original[position + 1] == "NSM":
                position += 1
                result[position] = pair_direction
    return result


def n1(types: Types, context: SequenceContext) -> Types:
    """Give neutrals the direction of the text around them, if that is the same on both sides."""
    return [
        number_as_r(before) if bidi_type in NEUTRALS and number_as_r(before) == number_as_r(after) else bidi_type
        for before, stretch, after in stretches(types, NEUTRALS, context.sos, context.eos)
        for bidi_type in stretch
    ]


def n2(types: Types, context: SequenceContext) -> Types:
    """Give the remaining neutrals the embedding direction."""
    return [context.embedding if bidi_type in NEUTRALS else bidi_type for bidi_type in types]


# Levels and order


def i1(bidi_type: str, level: int) -> int:
    """Return the final level of a character whose embedding level is even."""
    return level + {"L": 0, "R": 1, "AN": 2, "EN": 2}[bidi_type]


def i2(bidi_type: str, level: int) -> int:
    """Return the final level of a character whose embedding level is odd."""
    return level if bidi_type == "R" else level + 1


def l1(classes: Types, levels: Sequence[int], base: int) -> list[int]:
    """Give the paragraph level to separators, and to the white space before them or at the end of the line."""
    result = list(levels)
    is_resetting = True
    for index in reversed(range(len(classes))):
        if classes[index] in ("S", "B"):
            is_resetting = True
        elif classes[index] not in ("WS", *ISOLATES, *REMOVED):
            is_resetting = False
        if is_resetting:
            result[index] = base
    return result


def l2(levels: Sequence[int]) -> list[int]:
    """Return the indices from left to right.

    For each level from the highest down to 1, every stretch at that level or above is reversed.
    """
    order = list(range(len(levels)))
    for threshold in range(max(levels, default=0), 0, -1):
        is_high = [level >= threshold for level in levels]
        new_order: list[int] = []
        for must_reverse, group in groupby(order, key=is_high.__getitem__):
            stretch = list(group)
            new_order += reversed(stretch) if must_reverse else stretch
        order = new_order
    return order


# The entire algorithm

TypeRule = Callable[[Types, SequenceContext], Types]
TYPE_RULES: tuple[TypeRule, ...] = (w1, w2, w3, w4, w5, w6, w7, n0, n1, n2)


def resolve(
    text: str, classes: Types, base: int | None = None, max_depth: int = MAX_DEPTH, pair_brackets: bool = True
) -> Resolution:
    """Resolve the levels of one paragraph (P2 to I2), and record what each rule changed.

    `base` is the paragraph level, or None to find it from the text. Without `pair_brackets`, N0 is skipped.
    """
    if base is None:
        base = p3(classes)
    statuses = list(x1_to_x8(classes, base, max_depth))
    explicit_levels = [status.level for status in statuses]
    levels = list(explicit_levels)
    changes: list[list[Change]] = [[] for _ in classes]
    rules = [rule for rule in TYPE_RULES if pair_brackets or rule is not n0]

    for sequence in bd13(classes, explicit_levels, x9(classes)):
        level = explicit_levels[sequence[0]]
        sequence_changes = [changes[index] for index in sequence]
        types = [_x6(classes[index], statuses[index], base, changes[index]) for index in sequence]
        sos, eos = x10(classes, explicit_levels, sequence, base)
        sequence_text = "".join(text[index] for index in sequence)
        context = SequenceContext(sequence_text, original=types, sos=sos, eos=eos, embedding=direction(level))
        implicit_rule = i2 if level % 2 else i1
        for index, bidi_type in zip(sequence, _apply_type_rules(rules, context, sequence_changes)):
            levels[index] = implicit_rule(bidi_type, level)
            if levels[index] != level:
                changes[index].append(Change(implicit_rule.__name__.upper(), levels[index]))

    # The characters that X9 removed stay in the text, with the level of the character before them (section 5.2).
    for index, bidi_class in enumerate(classes):
        if bidi_class in REMOVED:
            levels[index] = levels[index - 1] if index else base
            changes[index].append(Change("X9", "BN"))
    return Resolution(base, levels, changes)


def _x6(bidi_class: str, status: DirectionalStatus, base: int, changes: list[Change]) -> str:
    """Return a character's type under its explicit status, and add what the status changed to `changes`."""
    if status.level != base:
        changes.append(Change("X6", status.level))
    if status.override:
        changes.append(Change("X6", status.override))
        return status.override
    return direction(status.level) if bidi_class == EMBEDDING else bidi_class


def _apply_type_rules(rules: Sequence[TypeRule], context: SequenceContext, changes: list[list[Change]]) -> Types:
    """Return the types of a sequence after the rules, and add each new type to that character's list of changes."""
    types = context.original
    for rule in rules:
        new_types = rule(types, context)
        if new_types != types:
            for character_changes, old_type, new_type in zip(changes, types, new_types):
                if new_type != old_type:
                    character_changes.append(Change(rule.__name__.upper(), new_type))
        types = new_types
    return types
