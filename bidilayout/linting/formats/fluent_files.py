"""Fluent, by its own parser. A placeable is handed on as a placeholder, and a selection as ICU's select."""

from collections.abc import Iterator

from fluent.syntax import FluentParser, ast

from .entries import BrokenFileError, StringEntry, broken

_PLURALS = {"zero", "one", "two", "few", "many"}
_FOR_PROGRAMS = ("key", "keycode", "style", "href", "src", "searchkeywords")


def read_fluent(source: str, encoding: str) -> list[StringEntry]:
    """Read the messages and terms. As in Fluent itself, a broken entry does not spoil the others."""
    try:
        entries = [entry for item in FluentParser().parse(source).body for entry in _entries(source, item)]
    except RecursionError:
        raise BrokenFileError(1, "the placeables are nested too deeply") from None
    if entries and entries[0].error and all(entry.error for entry in entries):
        raise entries[0].error  # FreeMarker's templates have the same extension
    return entries


def _entries(source: str, item: ast.SyntaxNode) -> Iterator[StringEntry]:
    if isinstance(item, ast.Junk):
        cause = item.annotations[0]
        start = _span(item)[0]
        # The parser may notice an open brace only where the next entry starts.
        place = min(_span(cause)[0], start + len((item.content or "").rstrip()))
        yield StringEntry("", error=broken(source, place, f"not valid Fluent: {cause.message}"))
    if not isinstance(item, ast.Message | ast.Term):
        return
    is_term = isinstance(item, ast.Term)
    note = (item.comment.content or "") if item.comment else ""
    for attribute, pattern in [("", item.value), *((own.id.name, own.value) for own in item.attributes)]:
        if pattern:
            entry = StringEntry("-" * is_term + item.id.name + (attribute and f".{attribute}"), note=note)
            # Fluent selects by a term's attributes.
            if attribute and (is_term or attribute.lower().endswith(_FOR_PROGRAMS)):
                entry.lock = "a program reads this attribute"
            _add_pattern(entry, source, pattern, frozenset())
            yield entry


def _add_pattern(entry: StringEntry, source: str, pattern: ast.Pattern, numbers: frozenset[str]) -> None:
    """`numbers` are the variables by whose plural form this pattern was chosen."""
    for element in pattern.elements:
        start, end = _span(element)
        if isinstance(element, ast.TextElement):
            written = StringEntry("")
            written.add_plain(source[start:end], start)
            entry.add_folded(element.value, written)
            continue
        expression = element.expression
        if isinstance(expression, ast.SelectExpression):
            _add_selection(entry, source, expression, numbers, (start, end))
        elif isinstance(expression, ast.StringLiteral):
            entry.add_escaped(expression.parse()["value"], start, end)
            entry.sealed += [(start, end)] * (len(expression.parse()["value"]) > 1)
        else:
            name = _name(expression)
            is_number = name in numbers or name == "NUMBER" or isinstance(expression, ast.NumberLiteral)
            entry.add_escaped("{number}" if is_number else f"{{{name}}}", start, end)


def _add_selection(
    entry: StringEntry, source: str, selection: ast.SelectExpression, numbers: frozenset[str], span: tuple[int, int]
) -> None:
    if any(getattr(variant.key, "name", "one") in _PLURALS for variant in selection.variants):
        numbers |= {_name(selection.selector)}
    start, end = span
    entry.add_escaped("{x, select,", start, start)
    for variant in selection.variants:
        first, last = _span(variant.value)
        entry.add_escaped(" x {", first, first)
        _add_pattern(entry, source, variant.value, numbers)
        entry.add_escaped("}", last, last)
    entry.add_escaped("}", end, end)


def _name(expression: ast.SyntaxNode) -> str:
    return str(expression.id.name) if hasattr(expression, "id") else ""


def _span(node: ast.SyntaxNode) -> tuple[int, int]:
    assert node.span
    return node.span.start, node.span.end
