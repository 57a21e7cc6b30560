"""The real consumers of each file format, and of each syntax within a string. benchmarks/lint uses them too.

A fix is safe if the consumer reads a file in the same way before and after it. Each function in READERS takes a path,
and returns what the consumer makes of that file as a list of strings: keys, texts and error messages. Java's reader
returns None for a file that it refuses.
"""

import json
import os
import plistlib
import re
import string
import subprocess
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import openstep_plist
import yaml
from fluent.syntax import FluentParser, FluentSerializer
from icu4py.messageformat import MessageFormat
from markdown_it import MarkdownIt

CONTROL = re.compile("[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]")
FONTS = Path(__file__).parent.parent / "fonts"
_MARKDOWN = MarkdownIt("gfm-like")
FRAME_WIDTH = 1200
FRAME_HEIGHT = 60
# For each file, this prints one line: its keys and values in hexadecimal UTF-16, each followed by a comma.
_JAVA_PROGRAM = """
class Load {
    public static void main(String[] paths) throws Exception {
        for (String path : paths) {
            try (var in = new java.io.FileInputStream(path)) {
                var bundle = new java.util.PropertyResourceBundle(in);
                for (String key : new java.util.TreeSet<>(bundle.keySet())) {
                    for (String text : java.util.List.of(key, bundle.getString(key))) {
                        for (char unit : text.toCharArray()) System.out.printf("%04x", (int) unit);
                        System.out.print(",");
                    }
                }
            } catch (IllegalArgumentException refusal) {
                System.out.print("refused");
            }
            System.out.println();
        }
    }
}
"""


def _run(*command, **options):
    environment = os.environ | {"QT_SELECT": "5", "LC_ALL": "C.UTF-8"}
    return subprocess.run([str(word) for word in command], capture_output=True, env=environment, **options)


def _flatten(value):
    """Return all the keys and values of nested dictionaries and lists, as strings."""
    if isinstance(value, dict):
        return [text for key, item in value.items() for text in _flatten(key) + _flatten(item)]
    if isinstance(value, list):
        return [text for item in value for text in _flatten(item)]
    return [str(value)]


def _flatten_xml(data):
    """Return the name, the attributes and the texts of every element."""
    texts = []
    for element in ElementTree.fromstring(data).iter():
        texts += [element.tag, str(element.attrib), element.text or "", element.tail or ""]
    return texts


def msgfmt(path):
    """Return gettext's complaints about a .po file, and its messages once compiled.

    gettext checks a message's placeholders only if it has a flag such as "c-format". Many files have no flags, so
    each flag is tried on every message.
    """
    data = path.read_bytes()
    complaints = []
    for flag in ("c", "python", "python-brace", "qt", "kde", "java", "php"):
        # The flag goes before the message's first line, which starts with msgctxt or else with msgid.
        flagged = re.sub(rb"(?m)^(msgctxt (?s:.*?)^msgid |msgid )", rb"#, %s-format\n\1" % flag.encode(), data)
        result = _run("msgfmt", "-c", "--check-accelerators=_", "-o", os.devnull, "-", input=flagged)
        complaints.append(result.stderr.decode(errors="replace"))
    compiled = _run("msgfmt", "-f", "-o", "-", path).stdout
    return complaints + _run("msgunfmt", "--no-wrap", input=compiled).stdout.decode(errors="replace").splitlines()


def aapt2(path):
    """Return the complaints of Android's resource compiler, and the compiled strings without their places."""
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "values/strings.xml")
        copy.parent.mkdir()
        copy.write_bytes(path.read_bytes())
        complaints = _run("aapt2", "compile", "--legacy", "values/strings.xml", "-o", ".", cwd=folder).stderr
        dump = _run("aapt2", "dump", "apc", "values_strings.arsc.flat", cwd=folder).stdout.decode()
    return [complaints.decode(), *re.sub(r"(:\d+,\d+| src=\S+)+$", "", dump, flags=re.MULTILINE).splitlines()]


def lrelease(path):
    """Compile a .ts file with Qt's tools, and return what the compiled file holds."""
    with tempfile.TemporaryDirectory() as folder:
        compiled = Path(folder, "a.qm")
        _run("lrelease", path, "-qm", compiled, check=True)
        return _flatten_xml(_run("lconvert", compiled, "-of", "ts", check=True).stdout)


def resgen(path):
    """Compile a .resx file with Mono's tool, and return what the compiled file holds."""
    with tempfile.TemporaryDirectory() as folder:
        compiled = Path(folder, "a.resources")
        decompiled = Path(folder, "a.resx")
        _run("resgen", path, compiled, check=True)
        _run("resgen", compiled, decompiled, check=True)
        return _flatten_xml(decompiled.read_bytes())


def java_properties(paths):
    """Return, for each .properties file, its keys and values in one list, or None if Java refuses the file.

    Java starts slowly, so one run reads all the files.
    """
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "Load.java")
        source.write_text(_JAVA_PROGRAM)
        lines = _run("java", source, *paths, check=True).stdout.decode().splitlines()
    return [None if line == "refused" else _decode_java_line(line) for line in lines]


def _decode_java_line(line):
    return [bytes.fromhex(digits).decode("utf-16-be", "surrogatepass") for digits in line.split(",")[:-1]]


def fluent(path):
    """Return the lines that Fluent writes after it has parsed a file. They lack whatever it could not parse."""
    return FluentSerializer().serialize(FluentParser().parse(path.read_text(encoding="utf-8"))).splitlines()


def libass(path, seconds=1):
    """Draw a subtitle file with ffmpeg and libass. Return one frame for each second, as bytes of grey pixels."""
    name = f"a{path.suffix}"
    video = f"color=s={FRAME_WIDTH}x{FRAME_HEIGHT}:r=1:d={seconds}"
    subtitles = f"subtitles={name}:fontsdir=.:force_style='FontName=DejaVu Sans,FontSize=80,Outline=0'"
    flags = f"-v error -f lavfi -i {video} -f rawvideo -pix_fmt gray".split()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(path.read_bytes())
        Path(folder, "a.ttf").write_bytes((FONTS / "DejaVuSans.ttf").read_bytes())
        pixels = _run("ffmpeg", *flags, "-vf", subtitles, "-", cwd=folder, check=True).stdout
    frame_size = FRAME_WIDTH * FRAME_HEIGHT
    return [pixels[frame_size * second : frame_size * (second + 1)] for second in range(seconds)]


def look_alike(first, second):
    """Tell whether two frames show the same text. They may differ a little, since libass rounds the place of a line."""
    has_ink = any(first)
    largest_difference = max(abs(a - b) for a, b in zip(first, second, strict=True))
    return has_ink and largest_difference < 100  # A letter in another place would differ by up to 255.


READERS = {
    ".po": msgfmt,
    ".xml": aapt2,
    ".ts": lrelease,
    ".resx": resgen,
    ".ftl": fluent,
    ".properties": lambda path: java_properties([path])[0],
    ".yml": lambda path: _flatten(yaml.load(path.read_bytes(), yaml.BaseLoader)),
    ".json": lambda path: _flatten(json.loads(path.read_bytes())),
    ".xlf": lambda path: _flatten_xml(path.read_bytes()),
    ".strings": lambda path: _flatten(openstep_plist.loads("{" + path.read_text(encoding="utf-8") + "}")),
    ".stringsdict": lambda path: _flatten(plistlib.loads(path.read_bytes())),
}


def without_fixable_parts(text):
    """Return a text without what a fix may change: controls are removed, and each bracket becomes a bar."""
    return re.sub("[()\\[\\]«»]", "|", CONTROL.sub("", text))


def _formatted_by_icu(text):
    """Return the message with 2 for every argument, or None if ICU refuses it."""
    arguments = dict.fromkeys(re.findall(r"\w+", text), 2)
    try:
        return without_fixable_parts(MessageFormat(text, "he").format(arguments))
    except (ValueError, RuntimeError, TypeError):
        return None


def _python_format_fields(text):
    """Return the fields that str.format finds, or None if it refuses the text."""
    try:
        parts = list(string.Formatter().parse(text))
    except ValueError:
        return None
    return [(name, format_spec, conversion) for _, name, format_spec, conversion in parts if name is not None]


def _markdown_structure(text):
    """Return all that Markdown finds in a text except its prose: the structure, the links and the code."""
    structure = []
    for block in _MARKDOWN.parse(text):
        for token in (block, *(block.children or ())):
            if token.type not in ("text", "inline"):
                is_code = re.search("code|fence|html_inline", token.type)
                structure.append((token.type, token.attrs, token.content if is_code else ""))
    return structure


def tokens(text):
    """Return what each kind of program reads in a string. No fix may change any of it."""
    return {
        "ICU": _formatted_by_icu(text),
        "str.format": _python_format_fields(text),
        "Markdown and its links": _markdown_structure(text),
        # These are placeholders such as "%s", "%1$d", "%(name)s", "%<name>" and "%1".
        "printf": re.findall(r"%(?:\(\w+\))?(?:\d\$)?[-+ #0'I]*[\d*.lhqjzt]*[A-Za-z@]|%%|%<\w+>|%\d+|%[^\s()]", text),
        # These are "$name", "{{name}}", and accelerators such as "&F". A fix may swap the bracket after such a sign.
        "variables": re.findall(r"%\d\$|\$\{?\w+|\{\{.*?\}\}|[_&~]\S", text.replace(")", "(")),
        "file filters": re.findall(r"[^\s(|]*\*\.[^\s()|]*", text),
        "lists": text.split(";") if re.fullmatch(r"(?:[^;]+;){2,}", text) and "&" not in text else None,
    }
