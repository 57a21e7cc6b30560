"""Read Qt's .ts and .NET's .resx files, and choose the reader of an XML file by the name of its root element."""

from collections.abc import Iterator

from .android import android_entries
from .entries import NoCatalogueError, StringEntry
from .xliff import xliff_entries
from .xml_tree import Element, add_element_text, escape_xml, parse_xml


def read_xml(content: str, encoding: str) -> list[StringEntry]:
    """Return the strings of an Android, XLIFF or Qt file. The root element tells which of them it is."""
    root = parse_xml(content)
    if root.name == "resources":
        return list(android_entries(root))
    if root.name == "xliff":
        return list(xliff_entries(root))
    if root.name == "TS":
        return list(_qt_entries(root))
    raise NoCatalogueError("it is neither XLIFF, nor Android's string resources, nor Qt's translations")


def _qt_entries(root: Element) -> Iterator[StringEntry]:
    """Yield the translations of Qt's <TS> element. The key of each is its message's id, or else its source text."""
    language = root.attributes.get("language")
    for context in root.elements("context"):
        for message in context.elements("message"):
            source_text = message.text_of("source")
            key = message.attributes.get("id") or source_text
            note = message.text_of("comment", "extracomment")
            for string in _qt_strings(message):
                entry = StringEntry(
                    key, escape=escape_xml, language=language, source_text=source_text, note=note, is_for_qt=True
                )
                add_element_text(entry, string)
                yield entry


def _qt_strings(message: Element) -> Iterator[Element]:
    """Yield the elements that hold a message's translation: one for each plural form and each variant of length."""
    for translation in message.elements("translation"):
        if translation.attributes.get("type") in ("obsolete", "vanished"):
            continue
        for plural_form in translation.elements("numerusform") or [translation]:
            yield from plural_form.elements("lengthvariant") or [plural_form]


def read_resx(content: str, encoding: str) -> list[StringEntry]:
    """Return the strings of a .NET resource file."""
    root = parse_xml(content)
    if root.name != "root":
        raise NoCatalogueError("it is not a .NET resource file, whose root element is <root>")
    entries = []
    for data in filter(_is_resx_string, root.elements("data")):
        entry = StringEntry(data.attributes.get("name", ""), escape=escape_xml, note=data.text_of("comment"))
        values = data.elements("value")
        add_element_text(entry, values[0] if values else data)
        entries.append(entry)
    return entries


def _is_resx_string(data: Element) -> bool:
    """Tell whether a <data> element holds text for the user. A program parses the values of other types."""
    type_name = data.attributes.get("type", "System.String").split(",")[0]
    is_for_form_designer = data.attributes.get("name", "").startswith(">>")
    return type_name == "System.String" and "mimetype" not in data.attributes and not is_for_form_designer
