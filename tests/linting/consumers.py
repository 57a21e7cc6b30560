"""The programs that really read each format, and each syntax within a string. benchmarks/lint uses them too.

A reader gives what its program makes of a file, as a list of strings, keys and complaints among them.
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
_JAVA = """class Load { public static void main(String[] paths) throws Exception { for (String path : paths) {
    try (var in = new java.io.FileInputStream(path)) {
        var bundle = new java.util.PropertyResourceBundle(in);
        for (String key : new java.util.TreeSet<>(bundle.keySet())) for (String s : java.util.List.of(key, bundle.getString(key))) {
            for (char c : s.toCharArray()) System.out.printf("%04x", (int) c);
            System.out.print(",");
        }
    } catch (IllegalArgumentException refusal) { System.out.print("refused"); }
    System.out.println();
}}}"""  # noqa: E501


def _run(*command, **options):
    environment = os.environ | {"QT_SELECT": "5", "LC_ALL": "C.UTF-8"}
    return subprocess.run([str(word) for word in command], capture_output=True, env=environment, **options)


def _leaves(value):
    if isinstance(value, dict):
        return [leaf for pair in value.items() for own in pair for leaf in _leaves(own)]
    return [leaf for own in value for leaf in _leaves(own)] if isinstance(value, list) else [str(value)]


def _tree(data):
    return [
        own for e in ElementTree.fromstring(data).iter() for own in (e.tag, str(e.attrib), e.text or "", e.tail or "")
    ]


def msgfmt(path):
    """Compiled catalogues have lost their flags, so every message is checked as each kind of format."""
    found, data = [], path.read_bytes()
    for flag in ("c", "python", "python-brace", "qt", "kde", "java", "php"):
        flagged = re.sub(rb"(?m)^(msgctxt (?s:.*?)^msgid |msgid )", rb"#, %s-format\n\1" % flag.encode(), data)
        complaints = _run("msgfmt", "-c", "--check-accelerators=_", "-o", os.devnull, "-", input=flagged).stderr
        found.append(complaints.decode(errors="replace"))
    compiled = _run("msgfmt", "-f", "-o", "-", path).stdout
    return found + _run("msgunfmt", "--no-wrap", input=compiled).stdout.decode(errors="replace").splitlines()


def aapt2(path):
    with tempfile.TemporaryDirectory() as folder:
        (copy := Path(folder, "values/strings.xml")).parent.mkdir()
        copy.write_bytes(path.read_bytes())
        complaints = _run("aapt2", "compile", "--legacy", "values/strings.xml", "-o", ".", cwd=folder).stderr
        dump = _run("aapt2", "dump", "apc", "values_strings.arsc.flat", cwd=folder).stdout.decode()
    return [complaints.decode(), *re.sub(r"(:\d+,\d+| src=\S+)+$", "", dump, flags=re.MULTILINE).splitlines()]


def lrelease(path):
    with tempfile.TemporaryDirectory() as folder:
        _run("lrelease", path, "-qm", compiled := Path(folder, "a.qm"), check=True)
        return _tree(_run("lconvert", compiled, "-of", "ts", check=True).stdout)


def resgen(path):
    with tempfile.TemporaryDirectory() as folder:
        _run("resgen", path, compiled := Path(folder, "a.resources"), check=True)
        _run("resgen", compiled, written := Path(folder, "a.resx"), check=True)
        return _tree(written.read_bytes())


def java_of_many(paths):
    """None for a file that Java refuses."""
    with tempfile.TemporaryDirectory() as folder:
        (source := Path(folder, "Load.java")).write_text(_JAVA)
        lines = _run("java", source, *paths, check=True).stdout.decode().splitlines()
    return [
        None
        if line == "refused"
        else [bytes.fromhex(s).decode("utf-16-be", "surrogatepass") for s in line.split(",")[:-1]]
        for line in lines
    ]


def fluent(path):
    """As Fluent writes out what it has parsed, which leaves out what it could not."""
    return FluentSerializer().serialize(FluentParser().parse(path.read_text(encoding="utf-8"))).splitlines()


def libass(path, seconds=1):
    """A grey frame for each second, of 1200 by 60 pixels."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name := f"a{path.suffix}").write_bytes(path.read_bytes())
        Path(folder, "a.ttf").write_bytes((FONTS / "DejaVuSans.ttf").read_bytes())
        style = "FontName=DejaVu Sans,FontSize=80,Outline=0"
        flags = f"-v error -f lavfi -i color=s=1200x60:r=1:d={seconds} -f rawvideo -pix_fmt gray -vf".split()
        data = _run("ffmpeg", *flags, f"subtitles={name}:fontsdir=.:force_style='{style}'", "-", cwd=folder, check=True)
    return [data.stdout[72_000 * second : 72_000 * (second + 1)] for second in range(seconds)]


def look_alike(first, second):
    """Frames of libass, which rounds the place of a line to a part of a pixel."""
    return any(first) and max(abs(a - b) for a, b in zip(first, second, strict=True)) < 100


READERS = {
    ".po": msgfmt,
    ".xml": aapt2,
    ".ts": lrelease,
    ".resx": resgen,
    ".ftl": fluent,
    ".properties": lambda path: java_of_many([path])[0],
    ".yml": lambda path: _leaves(yaml.load(path.read_bytes(), yaml.BaseLoader)),
    ".json": lambda path: _leaves(json.loads(path.read_bytes())),
    ".xlf": lambda path: _tree(path.read_bytes()),
    ".strings": lambda path: _leaves(openstep_plist.loads("{" + path.read_text(encoding="utf-8") + "}")),
    ".stringsdict": lambda path: _leaves(plistlib.loads(path.read_bytes())),
}


def bare(text):
    """Without controls, and with a bar for each bracket that lint may retype."""
    return re.sub("[()\\[\\]«»]", "|", CONTROL.sub("", text))


def _icu(text):
    names = dict.fromkeys(re.findall(r"\w+", text), 2)
    try:
        return bare(MessageFormat(text, "he").format(names))
    except (ValueError, RuntimeError, TypeError):
        return None


def _fields(text):
    try:
        return [own[1:] for own in string.Formatter().parse(text) if own[1] is not None]
    except ValueError:
        return None


def _markdown(text):
    """Its structure, links and code."""
    tokens = [own for block in _MARKDOWN.parse(text) for own in (block, *(block.children or ()))]
    kept = [own for own in tokens if own.type not in ("text", "inline")]
    return [(own.type, own.attrs, own.content if re.search("code|fence|html_i", own.type) else "") for own in kept]


def tokens(text):
    """What programs read in a string. No fix may change any of it."""
    return {
        "ICU": _icu(text),
        "str.format": _fields(text),
        "Markdown and its links": _markdown(text),
        "printf": re.findall(r"%(?:\(\w+\))?(?:\d\$)?[-+ #0'I]*[\d*.lhqjzt]*[A-Za-z@]|%%|%<\w+>|%\d+|%[^\s()]", text),
        "variables": re.findall(r"%\d\$|\$\{?\w+|\{\{.*?\}\}|[_&~]\S", text.replace(")", "(")),
        "file filters": re.findall(r"[^\s(|]*\*\.[^\s()|]*", text),
        "lists": text.split(";") if re.fullmatch(r"(?:[^;]+;){2,}", text) and "&" not in text else None,
    }
