"""Read Fluent's .ftl files, with Fluent's parser.

The rest of lint does not know Fluent's syntax, so each message is converted to syntax that it does know. A placeable
becomes a placeholder such as `{name}`, and a selection becomes ICU's `{x, select, x {...} x {...}}`. Lint checks
every branch whatever its name is, so all names there are "x".
"""

from collections.abc import Iterator

from fluent.syntax import FluentParser, ast

from .entries import BrokenFileError, StringEntry, error_at

_PLURAL_CATEGORIES = {"zero", "one", "two", "few", "many"}  # "other" also occurs in selections that are not plurals
# A program reads the attributes whose names end in one of these, such as "accesskey".
_PROGRAM_ATTRIBUTE_ENDINGS = ("key", "keycode", "style", "href", "src", "searchkeywords")


def read_fluent(content: str, encoding: str) -> list[StringEntry]:
    """Return the messages and terms. As in Fluent itself, a broken entry does not stop the others from being read."""
    entries: list[StringEntry] = []
    try:
        for node in FluentParser().parse(content).body:
            if isinstance(node, ast.Junk):
                entries.append(_broken_entry(content, node))
            elif isinstance(node, ast.Message | ast.Term):
                entries += _entries_of_message(content, node)
    except RecursionError:
        raise BrokenFileError(1, "the placeables are nested too deeply") from None
    errors = [entry.error for entry in entries if entry.error]
    if errors and len(errors) == len(entries):
        raise errors[0]  # it may be a template of FreeMarker, which has the same extension
    return entries


def _broken_entry(content: str, junk: ast.Junk) -> StringEntry:
    """Return an empty entry that holds the error of a part that the parser could not read."""
    annotation = junk.annotations[0]
    junk_start, _ = _offsets_of(junk)
    junk_end = junk_start + len((junk.content or "").rstrip())
    error_offset, _ = _offsets_of(annotation)
    # The parser may notice an open brace only where the next entry starts.
    offset = min(error_offset, junk_end)
    return StringEntry(error=error_at(content, offset, f"not valid Fluent: {annotation.message}"))


def _entries_of_message(content: str, message: ast.Message | ast.Term) -> Iterator[StringEntry]:
    """Yield an entry for the value of a message or term, and one for each of its attributes."""
    is_term = isinstance(message, ast.Term)
    key = f"-{message.id.name}" if is_term else message.id.name
    note = (message.comment.content or "") if message.comment else ""
    if message.value:
        entry = StringEntry(key, note=note)
        _add_pattern(entry, content, message.value, number_names=frozenset())
        yield entry
    for attribute in message.attributes:
        entry = StringEntry(f"{key}.{attribute.id.name}", note=note)
        # The attributes of a term are never displayed. Selections compare them.
        if is_term or attribute.id.name.lower().endswith(_PROGRAM_ATTRIBUTE_ENDINGS):
            entry.lock_reason = "a program reads this attribute"
        _add_pattern(entry, content, attribute.value, number_names=frozenset())
        yield entry


def _add_pattern(entry: StringEntry, content: str, pattern: ast.Pattern, number_names: frozenset[str]) -> None:
    """Append the text and placeables of a pattern. `number_names` are the variables known to hold numbers."""
    for element in pattern.elements:
        start, end = _offsets_of(element)
        if isinstance(element, ast.TextElement):
            # The parser has removed the indentation, so its text is matched with the characters in the file.
            written = StringEntry()
            written.add_literal(content[start:end], start)
            entry.add_folded(element.value, written)
            continue
        expression = element.expression
        if isinstance(expression, ast.SelectExpression):
            entry.add_decoded("{x, select,", start, start)
            _add_variants(entry, content, expression, number_names)
            entry.add_decoded("}", end, end)
        elif isinstance(expression, ast.StringLiteral):
            literal = expression.parse()["value"]
            entry.add_decoded(literal, start, end)
            if len(literal) > 1:  # we do not know the offsets between its characters
                entry.protected_ranges.append((start, end))
        else:
            name = _name_of(expression)
            is_number = name in number_names or name == "NUMBER" or isinstance(expression, ast.NumberLiteral)
            entry.add_decoded("{number}" if is_number else "{" + name + "}", start, end)


def _add_variants(
    entry: StringEntry, content: str, selection: ast.SelectExpression, number_names: frozenset[str]
) -> None:
    """Append each variant of a selection as a branch of ICU's select."""
    is_plural = any(
        isinstance(variant.key, ast.NumberLiteral) or variant.key.name in _PLURAL_CATEGORIES
        for variant in selection.variants
    )
    if is_plural:
        number_names |= {_name_of(selection.selector)}
    for variant in selection.variants:
        start, end = _offsets_of(variant.value)
        entry.add_decoded(" x {", start, start)
        _add_pattern(entry, content, variant.value, number_names)
        entry.add_decoded("}", end, end)


def _name_of(expression: ast.SyntaxNode) -> str:
    """Return the name of the variable, message, term or function that an expression refers to, or ""."""
    return str(expression.id.name) if hasattr(expression, "id") else ""


def _offsets_of(node: ast.SyntaxNode) -> tuple[int, int]:
    """Return the start and the end of a node in the file's content."""
    assert node.span
    return node.span.start, node.span.end
