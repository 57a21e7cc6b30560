"""Making a page's content safe to draw after: whatever it opens is closed, and it closes nothing else."""

import re
from collections.abc import Iterator

_REGULAR = rb"[^\s\0()<>\[\]{}/%]"
# Comments and names are matched so that the letters in them are not taken for operators.
_TOKEN = re.compile(
    rb"%[^\r\n]*|/" + _REGULAR + rb"*|\(|(?<!" + _REGULAR + rb")(?:q|Q|BT|ET|BMC|BDC|EMC|BI|ID)(?!" + _REGULAR + rb")"
)
_IN_STRING = re.compile(rb"\\.|[()]", re.DOTALL)
# An inline image has no length. Its data may hold "EI" by chance, but hardly with plain text after it.
_END_OF_IMAGE = re.compile(rb"EI(?=\s+Q\s|\s[ -~\s]{10}|(?:\s[ -~\s]*)?\Z)")
_CLOSED_BY = {b"q": b"Q", b"BT": b"ET", b"BMC": b"EMC", b"BDC": b"EMC"}
_ANY_TOKEN = re.compile(rb"%[^\r\n]*|<<|>>|<[^>]*>?|[(\[\]]|/" + _REGULAR + rb"*|" + _REGULAR + rb"+")
_OPERATOR = re.compile(rb"""(?!true|false|null)[A-Za-z'"]""")
# The operators that take a fixed number of operands, by that number (ISO 32000-1, annex A).
_OPERATORS_BY_COUNT = {
    1: b"w J j M ri i gs CS cs G g sh Do Tc Tw Tz TL Tr Ts Tj TJ ' MP BMC",
    2: b"d m l Tf Td TD d0 DP BDC",
    3: b'RG rg "',
    4: b"v y re K k",
    6: b"cm c Tm d1",
}
_OPERAND_COUNTS = {name: count for count, names in _OPERATORS_BY_COUNT.items() for name in names.split()}


def may_stop_viewer(content: bytes) -> bool:
    """Return whether the content has a mistake after which a viewer may draw nothing more of the same stream.

    Poppler stops at an operator that lacks operands. A string, array, dictionary or inline image that never ends takes
    in whatever follows it, in any viewer.
    """
    content += b"\nn\n"  # this operator is reached only if everything before it has ended
    position = 0
    start_of_image = 0
    operand_count = 0
    depth = 0
    token = b""
    while found := _ANY_TOKEN.search(content, position):
        token, position = found[0], found.end()
        if token.startswith(b"%"):
            continue
        if token == b"(":
            position = _end_of_string(content, position)
        elif token in (b"[", b"<<"):
            depth += 1
        elif token in (b"]", b">>"):
            depth = max(depth - 1, 0)
        if depth:
            continue
        if not _OPERATOR.match(token):
            operand_count += 1
            continue
        if operand_count < _OPERAND_COUNTS.get(token, 0):
            return True
        operand_count = 0
        if token == b"BI":
            start_of_image = position
        elif token == b"ID":
            position = _end_of_image(content, position, settings=content[start_of_image:position])
            start_of_image = position
    return depth > 0 or token != b"n"


def self_contained(content: bytes) -> bytes:
    """Return content that paints the same, and leaves the graphics state as it found it.

    Viewers forgive a `q` that is never closed, and ignore a `Q` too many. Both would change what we draw afterwards,
    as would a hidden layer that is left open.
    """
    pieces = [b"q\n"]
    copied_to = 0
    still_open: dict[bytes, list[int]] = {closer: [] for closer in _CLOSED_BY.values()}
    for operator, position in _operators(content):
        if operator in _CLOSED_BY:
            still_open[_CLOSED_BY[operator]].append(position)
        elif still_open[operator]:
            still_open[operator].pop()
        elif operator != b"ET":  # it restores nothing, so one too many does no harm
            pieces += [content[copied_to:position], b" "]
            copied_to = position + len(operator)
    pieces.append(content[copied_to:])
    unclosed = [(position, closer) for closer, positions in still_open.items() for position in positions]
    pieces += [b"\n" + closer for _, closer in sorted(unclosed, reverse=True)]
    pieces.append(b"\nn Q\n")  # `n` ends a path that was never painted, which is no part of the graphics state
    return b"".join(pieces)


def _operators(content: bytes) -> Iterator[tuple[bytes, int]]:
    """Yield the operators that open or close something, with their positions."""
    position = 0
    start_of_image = 0
    while found := _TOKEN.search(content, position):
        token, position = found[0], found.end()
        if token == b"(":
            position = _end_of_string(content, position)
        elif token == b"BI":
            start_of_image = position
        elif token == b"ID":
            position = _end_of_image(content, position, settings=content[start_of_image:position])
            start_of_image = position
        elif not token.startswith((b"%", b"/")):
            yield token, found.start()


def _end_of_string(content: bytes, start: int) -> int:
    depth = 1
    for found in _IN_STRING.finditer(content, start):
        depth += {b"(": 1, b")": -1}.get(found[0], 0)
        if depth == 0:
            return found.end()
    return len(content)


def _end_of_image(content: bytes, start: int, settings: bytes) -> int:
    """Find the end of an inline image's data (ISO 32000, 8.9.7)."""
    if re.search(rb"/A85|/ASCII85Decode", settings):
        start = max(content.find(b"~>", start), start)
    elif not re.search(rb"/F(?:ilter)?\b", settings):
        start += _least_image_length(settings)
    found = _END_OF_IMAGE.search(content, start)
    return found.end() if found else len(content)


def _least_image_length(settings: bytes) -> int:
    """Count the bytes of an uncompressed image. A colour space that has its own name counts as one component."""

    def setting(names: bytes) -> int:
        found = re.search(rb"/(?:%s)\s+(\d{1,9})" % names, settings)
        return int(found[1]) if found else 1

    space = re.search(rb"/(?:CS|ColorSpace)\s*/(?:Device)?(RGB|CMYK)\b", settings)
    components = len(space[1]) if space else 1
    bits_in_row = setting(b"W|Width") * setting(b"BPC|BitsPerComponent") * components
    return (bits_in_row + 7) // 8 * setting(b"H|Height")
