"""Making a page's content safe to draw after: whatever it opens is closed, and it closes nothing else.

A content stream is a series of operators, each after its operands. Three kinds of operators come in pairs: `q` and `Q`
save and restore the graphics state, `BT` and `ET` enclose text, and `BMC` or `BDC` and `EMC` enclose marked content,
such as a layer. Strings and inline images (`BI` parameters `ID` data `EI`) may hold any bytes, so they are skipped.
"""

import re
from collections.abc import Iterator

_REGULAR = rb"[^\s\0()<>\[\]{}/%]"  # any character but white space and delimiters (7.2.2)

# This matches the operator in "1 w q", but nothing in "seq". Comments and names are matched whole, so that the letters
# in them are not taken for operators.
_NESTING_TOKEN = re.compile(
    rb"""
      %%[^\r\n]*                 # a comment
    | /%(regular)s*              # a name
    | \(                         # the start of a string
    | (?<!%(regular)s) (?:q|Q|BT|ET|BMC|BDC|EMC|BI|ID) (?!%(regular)s)
    """
    % {b"regular": _REGULAR},
    re.VERBOSE,
)
_ANY_TOKEN = re.compile(
    rb"""
      %%[^\r\n]*                 # a comment
    | << | >>                    # the brackets of a dictionary
    | <[^>]*>?                   # a hexadecimal string, which may never end
    | [(\[\]]                    # the start of a string, or a bracket of an array
    | /%(regular)s*              # a name
    | %(regular)s+               # a number, a keyword or an operator
    """
    % {b"regular": _REGULAR},
    re.VERBOSE,
)
_OPERATOR = re.compile(rb"""(?!true|false|null)[A-Za-z'"]""")  # it matches the start of "Tj", but not "true" or "12"
_ESCAPE_OR_PARENTHESIS = re.compile(rb"\\.|[()]", re.DOTALL)
# An inline image has no length. Its data may hold "EI" by chance, but hardly with plain text after it.
# This matches in b"EI Q ", but not in b"EI \x80\x01".
_END_OF_IMAGE = re.compile(
    rb"""
    EI (?= \s+Q\s                # the usual operator after an image
         | \s[ -~\s]{10}         # ten characters of plain text
         | (?:\s[ -~\s]*)?\Z     # only plain text up to the end
       )
    """,
    re.VERBOSE,
)
_CLOSED_BY = {b"q": b"Q", b"BT": b"ET", b"BMC": b"EMC", b"BDC": b"EMC"}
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

    Poppler stops at an operator that lacks operands. A string, array, dictionary or inline image that never ends
    swallows whatever follows it, in any viewer.
    """
    content += b"\nn\n"  # this operator is reached only if everything before it has ended
    position = 0
    start_of_image = 0
    operand_count = 0
    nesting_level = 0
    token = b""
    while match := _ANY_TOKEN.search(content, position):
        token = match[0]
        position = match.end()
        if token.startswith(b"%"):
            continue
        if token == b"(":
            position = _end_of_string(content, position)
        elif token in (b"[", b"<<"):
            nesting_level += 1
        elif token in (b"]", b">>"):
            nesting_level = max(nesting_level - 1, 0)
        if nesting_level:  # an array or a dictionary counts as one operand, when it ends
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
            position = _end_of_image(content, position, parameters=content[start_of_image:position])
            start_of_image = position
    return nesting_level > 0 or token != b"n"


def make_self_contained(content: bytes) -> bytes:
    """Return content that paints the same, and leaves the graphics state as it found it.

    Viewers accept a `q` that is never closed, and ignore a surplus `Q`. Both would change what we draw afterwards,
    as would a hidden layer that is left open.
    """
    pieces = [b"q\n"]
    copied_to = 0
    # For each closing operator, these are the positions of the opening operators that still wait for it.
    still_open: dict[bytes, list[int]] = {closer: [] for closer in _CLOSED_BY.values()}
    for operator, position in _paired_operators(content):
        if operator in _CLOSED_BY:
            still_open[_CLOSED_BY[operator]].append(position)
        elif still_open[operator]:
            still_open[operator].pop()
        elif operator != b"ET":
            # This operator closes nothing, so it is left out. A surplus `ET` may stay, since it restores nothing.
            pieces += [content[copied_to:position], b" "]
            copied_to = position + len(operator)
    pieces.append(content[copied_to:])
    unclosed = [(position, closer) for closer, positions in still_open.items() for position in positions]
    pieces += [b"\n" + closer for _, closer in sorted(unclosed, reverse=True)]
    pieces.append(b"\nn Q\n")  # `n` ends a path that was never painted, which is not part of the graphics state
    return b"".join(pieces)


def _paired_operators(content: bytes) -> Iterator[tuple[bytes, int]]:
    """Yield the operators that open or close something, with their positions."""
    position = 0
    start_of_image = 0
    while match := _NESTING_TOKEN.search(content, position):
        token = match[0]
        position = match.end()
        if token == b"(":
            position = _end_of_string(content, position)
        elif token == b"BI":
            start_of_image = position
        elif token == b"ID":
            position = _end_of_image(content, position, parameters=content[start_of_image:position])
            start_of_image = position
        elif not token.startswith((b"%", b"/")):
            yield token, match.start()


def _end_of_string(content: bytes, start: int) -> int:
    """Return the position after a string whose content begins at `start`. It may hold balanced parentheses."""
    nesting_level = 1
    for match in _ESCAPE_OR_PARENTHESIS.finditer(content, start):
        nesting_level += {b"(": 1, b")": -1}.get(match[0], 0)
        if nesting_level == 0:
            return match.end()
    return len(content)


def _end_of_image(content: bytes, start: int, parameters: bytes) -> int:
    """Return the position after an inline image whose data begins at `start` (8.9.7)."""
    # Skip as much of the data as we can be sure of: up to the end mark of ASCII85, or the size of uncompressed data.
    if re.search(rb"/A85|/ASCII85Decode", parameters):
        start = max(content.find(b"~>", start), start)
    elif not re.search(rb"/F(?:ilter)?\b", parameters):
        start += _min_image_length(parameters)
    match = _END_OF_IMAGE.search(content, start)
    return match.end() if match else len(content)


def _min_image_length(parameters: bytes) -> int:
    """Count the bytes of an uncompressed image. A colour space from the resources counts as one component."""

    def integer_parameter(names: bytes) -> int:
        """Return the value of a parameter, given its short and its long name, or 1 if it is absent."""
        match = re.search(rb"/(?:%s)\s+(\d{1,9})" % names, parameters)
        return int(match[1]) if match else 1

    color_space = re.search(rb"/(?:CS|ColorSpace)\s*/(?:Device)?(RGB|CMYK)\b", parameters)
    components = len(color_space[1]) if color_space else 1  # the name has one letter for each component
    bits_in_row = integer_parameter(b"W|Width") * integer_parameter(b"BPC|BitsPerComponent") * components
    return (bits_in_row + 7) // 8 * integer_parameter(b"H|Height")
