"""Mends copies of real catalogues, and has each format's real consumer read them before and after.

python benchmarks/lint/safety.py FOLDER [GROUP]

Needs the extra `test`, the programs that .ci/run installs, and Ruby.
The status is 1 if any consumer sees harm.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import unicodedata
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

from catalogues import GROUPS, fetched

from bidilayout.display.reshaped import detect_reshaping
from bidilayout.linting.formats import format_of, read_file
from bidilayout.support.escaping import for_terminal

sys.path.insert(0, str(Path(__file__).parents[2]))
from tests.linting import consumers

MOST_RETOLD = 3000
MOST_CUES = 400


def psych(path: Path) -> list[str]:
    """List the keys and values of a YAML file, as Ruby reads them."""
    script = "puts JSON.generate(Psych.parse_stream(STDIN.read).grep(Psych::Nodes::Scalar).map(&:value))"
    command = ["ruby", "-Eutf-8", "-rpsych", "-rjson", "-e", script]
    return json.loads(subprocess.run(command, input=path.read_bytes(), capture_output=True, check=True).stdout)


def ffmpeg(path: Path) -> list[str]:
    """List the events of a subtitle file, as ffmpeg hands them to libass."""
    command = ["ffmpeg", "-v", "error", "-i", str(path), "-f", "ass", "-"]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.splitlines()


READERS = consumers.READERS | {".yml": psych, ".yaml": psych} | dict.fromkeys((".srt", ".vtt", ".ass", ".ssa"), ffmpeg)


def lint(*arguments: object) -> str:
    command = [sys.executable, "-m", "bidilayout", "lint", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8").stdout


def retold(texts: list[str], folder: Path) -> None:
    """The registries have few or no right-to-left files in these formats, so real strings are put into them."""
    texts = [text for text in texts if not re.search("[\0-\x08\x0b-\x1f]", text)]
    rows = {
        "a.he.resx": '<data name="k{}" xml:space="preserve"><value>{}</value></data>',
        "he.stringsdict": "<key>k{}</key><dict><key>n</key><dict><key>other</key><string>{}</string></dict></dict>",
        "he.xlf": '<trans-unit id="k{}"><source>a</source><target>{}</target></trans-unit>',
    }
    headers = {"resmimetype": "text/microsoft-resx", "version": "2.0"}
    headers |= {own: f"System.Resources.ResXResource{own.title()}" for own in ("reader", "writer")}
    head = "".join(f'<resheader name="{name}"><value>{value}</value></resheader>' for name, value in headers.items())
    frames = (f"<root>{head}%s</root>", "<plist><dict>%s</dict></plist>", "<xliff><file><body>%s</body></file></xliff>")
    folder.mkdir()
    for (name, row), frame in zip(rows.items(), frames):
        body = "\n".join(row.format(number, escape(text)) for number, text in enumerate(texts))
        (folder / name).write_text(frame % body, encoding="utf-8")
    lines = (f'"k{number}" = {json.dumps(text, ensure_ascii=False)};\n' for number, text in enumerate(texts))
    (folder / "he.strings").write_text("".join(lines), encoding="utf-8")


def letters(text: str) -> str:
    """For presentation forms. The shadda of a lam-alef may go to either of its letters."""
    return re.sub("[\ufb50-\ufefc]", lambda form: unicodedata.normalize("NFKC", form[0]), text).replace("\u0651", "")


def harm(before: Path, after: Path, counts: Counter[str]) -> Iterator[str]:
    def same(text: str) -> str:
        """A file that msgfmt refused before may be refused in other words."""
        return consumers.without_fixable_parts(letters(text)).partition("Reason:")[0]

    def is_turned(a: str, b: str) -> bool:
        """Text in visual order is mended by reordering it."""
        return bool((verdict := detect_reshaping(a)) and verdict.visual) and sorted(same(a)) == sorted(same(b))

    old, new = (READERS[before.suffix](path) for path in (before, after))
    yield from (
        f"{a!r} is read as {b!r}" for a, b in zip(old, new, strict=True) if same(a) != same(b) and not is_turned(a, b)
    )
    for a, b in zip(*(read_file(str(path)).entries for path in (before, after)), strict=True):
        if a.text != b.text:
            counts[before.suffix] += 1
            read, now = (consumers.tokens(letters(entry.text)) for entry in (a, b))
            yield from (
                f"{name}: {a.text} became {b.text}"
                for name in read
                if read[name] != now[name] and not (name == "ICU" and is_turned(a.text, b.text))
            )


def subtitle_harm(texts: list[str], folder: Path) -> Iterator[str]:
    """libass must show a mended line as it shows that line within a right-to-left embedding."""

    def written(name: str, lines: list[str]) -> Path:
        times = [f"00:{second // 60:02}:{second % 60:02},000" for second in range(len(lines) + 1)]
        cues = (f"{n + 1}\n{times[n]} --> {times[n + 1]}\n{line}\n\n" for n, line in enumerate(lines))
        (folder / name).write_text("".join(cues), encoding="utf-8")
        return folder / name

    lines = sorted({text for text in texts if len(text) < 90 and re.fullmatch(r"\w[^\n{}<>%\\]*\w", text)})
    lint("--fix", path := written("he.srt", lines))
    mended = [own.text for line, own in zip(lines, read_file(str(path)).entries) if own.text != line][:MOST_CUES]
    print(f"  libass: {len(mended)} of {len(lines)} lines mended")
    as_stored = consumers.libass(written("a.srt", mended), len(mended))
    as_meant = consumers.libass(written("b.srt", [f"\u202b{line}\u202c" for line in mended]), len(mended))
    yield from (f"libass: {line}" for line, a, b in zip(mended, as_stored, as_meant) if not consumers.look_alike(a, b))


def main() -> int:
    harms = []
    for group in sys.argv[2:] or GROUPS:
        with tempfile.TemporaryDirectory() as scratch:
            originals = Path(scratch, "originals")
            for package in fetched(Path(sys.argv[1]), group):
                shutil.copytree(package, originals / package.name)
            findings = json.loads(lint("--json", originals))
            findings.sort(key=lambda own: not own["fault"])
            retold(list(dict.fromkeys(own["text"] for own in findings))[:MOST_RETOLD], originals / "retold")
            for flags in (["--fix"], ["--strict", "--fix"]):
                copies = shutil.copytree(originals, Path(scratch, flags[0]))
                lint(*flags, copies)
                files, strings = Counter[str](), Counter[str]()
                for path in (own for own in originals.rglob("*") if own.is_file() and format_of(str(own))):
                    if path.read_bytes() != (copy := copies / path.relative_to(originals)).read_bytes():
                        files[path.suffix] += 1
                        harms += [f"{path.relative_to(originals)}: {own}" for own in harm(path, copy, strings)]
                print(group, *flags, f"changed {strings.total():,} strings in {files.total():,} files")
                print(*(f"  {suffix}: {strings[suffix]:,} in {count:,}" for suffix, count in files.items()), sep="\n")
            harms += subtitle_harm([own["text"] for own in findings if own["fault"]], Path(scratch))
    print(*(for_terminal(own[:600]) for own in harms), f"{len(harms)} harms", sep="\n")
    return bool(harms)


if __name__ == "__main__":
    sys.exit(main())
