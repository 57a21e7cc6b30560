"""The formats that are XML, told apart by their root. Qt's .ts and .NET's .resx are read here."""

from collections.abc import Callable, Iterator

from .android import android_entries
from .entries import NoCatalogueError, StringEntry
from .xliff import xliff_entries
from .xml_tree import Element, add_text, escape_xml, parse


def read_xml(source: str, encoding: str) -> list[StringEntry]:
    root = parse(source)
    readers: dict[str, Callable[[Element], Iterator[StringEntry]]]
    readers = {"resources": android_entries, "xliff": xliff_entries, "TS": _qt_entries}
    if root.name not in readers:
        raise NoCatalogueError("it is neither XLIFF, nor Android's string resources, nor Qt's translations")
    return list(readers[root.name](root))


def _qt_entries(root: Element) -> Iterator[StringEntry]:
    for message in (own for context in root.elements("context") for own in context.elements("message")):
        source, note = message.text_of("source"), message.text_of("comment", "extracomment")
        for translation in message.elements("translation"):
            if translation.attributes.get("type") in ("obsolete", "vanished"):
                continue
            for form in translation.elements("numerusform") or [translation]:
                for variant in form.elements("lengthvariant") or [form]:
                    key = message.attributes.get("id") or source
                    entry = StringEntry(key, escape_xml, root.attributes.get("language"), source=source, note=note)
                    add_text(entry, variant)
                    yield entry


def read_resx(source: str, encoding: str) -> list[StringEntry]:
    root = parse(source)
    if root.name != "root":
        raise NoCatalogueError("it is no .NET resource file, whose root element is <root>")
    entries = []
    for data in root.elements("data"):
        name, kind = data.attributes.get("name", ""), data.attributes.get("type", "System.String")
        # Other types are parsed by a program, and the form designer keeps its own data under ">>".
        if kind.split(",")[0] == "System.String" and "mimetype" not in data.attributes and not name.startswith(">>"):
            entries.append(entry := StringEntry(name, escape_xml, note=data.text_of("comment")))
            add_text(entry, next(iter(data.elements("value")), data))
    return entries
