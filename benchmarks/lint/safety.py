"""Fix copies of real catalogues, and check that each format's real consumer reads them as it did before.

python benchmarks/lint/safety.py FOLDER [GROUP]

A "harm" is any difference that a consumer sees, other than the intended fix. The exit status is 1 if there is one.
Needs the extra `test`, the programs that .ci/run installs, and Ruby.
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

from catalogues import GROUPS, fetch_group

from bidilayout.display.reshaped import detect_reshaping
from bidilayout.linting.formats import format_of, read_file
from bidilayout.support.escaping import for_terminal

sys.path.insert(0, str(Path(__file__).parents[2]))
from tests.linting import consumers

MAX_STRINGS_IN_RARE_FORMATS = 3000
MAX_CUES = 400
MAX_LINE_LENGTH = 89  # of a string that is tried as a subtitle
MAX_PRINTED_LENGTH = 600  # of a harm
# One line without markup or placeholders, and without punctuation at its ends.
# Matches "two words", but not "a %s b" or "A sentence.".
PLAIN_LINE = re.compile(r"\w[^\n{}<>%\\]*\w")
RESX_HEADERS = {
    "resmimetype": "text/microsoft-resx",
    "version": "2.0",
    "reader": "System.Resources.ResXResourceReader",
    "writer": "System.Resources.ResXResourceWriter",
}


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
    """Run `bidilayout lint`, and return what it prints."""
    command = [sys.executable, "-m", "bidilayout", "lint", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8").stdout


def write_in_rare_formats(texts: list[str], folder: Path) -> None:
    """Write real strings into files of the formats of which the registries have few or no right-to-left ones."""
    texts = [text for text in texts if not re.search("[\0-\x08\x0b-\x1f]", text)]  # XML cannot hold these characters
    folder.mkdir()

    def write_xml(name: str, document: str, row: str) -> None:
        rows = "\n".join(row.format(key=f"k{number}", text=escape(text)) for number, text in enumerate(texts))
        (folder / name).write_text(document.format(rows=rows), encoding="utf-8")

    resx_headers = "".join(
        f'<resheader name="{name}"><value>{value}</value></resheader>' for name, value in RESX_HEADERS.items()
    )
    write_xml(
        "a.he.resx",
        document="<root>" + resx_headers + "{rows}</root>",
        row='<data name="{key}" xml:space="preserve"><value>{text}</value></data>',
    )
    write_xml(
        "he.stringsdict",
        document="<plist><dict>{rows}</dict></plist>",
        row="<key>{key}</key><dict><key>n</key><dict><key>other</key><string>{text}</string></dict></dict>",
    )
    write_xml(
        "he.xlf",
        document="<xliff><file><body>{rows}</body></file></xliff>",
        row='<trans-unit id="{key}"><source>a</source><target>{text}</target></trans-unit>',
    )
    lines = [f'"k{number}" = {json.dumps(text, ensure_ascii=False)};\n' for number, text in enumerate(texts)]
    (folder / "he.strings").write_text("".join(lines), encoding="utf-8")


def with_plain_letters(text: str) -> str:
    """Replace presentation forms by letters. Drop each shadda, since that of a lam-alef may go to either letter."""
    return re.sub("[\ufb50-\ufefc]", lambda form: unicodedata.normalize("NFKC", form[0]), text).replace("\u0651", "")


def comparable(text: str) -> str:
    """Return a consumer's text without all that a fix may change."""
    text = consumers.without_fixable_parts(with_plain_letters(text))
    return text.partition("Reason:")[0]  # msgfmt may refuse a file that it refused before in other words


def was_put_in_logical_order(old_text: str, new_text: str) -> bool:
    """Tell whether a text was in visual order, and its fix has only reordered the characters."""
    reshaping = detect_reshaping(old_text)
    return bool(reshaping and reshaping.visual) and sorted(comparable(old_text)) == sorted(comparable(new_text))


def changed_strings(original: Path, fixed: Path) -> list[tuple[str, str]]:
    """Return the old and the new text of each string that differs between two versions of a file."""
    entry_pairs = zip(read_file(str(original)).entries, read_file(str(fixed)).entries, strict=True)
    return [(old.text, new.text) for old, new in entry_pairs if old.text != new.text]


def find_harms(original: Path, fixed: Path) -> Iterator[str]:
    """Yield a description of each harm: first for the file's format, and then for the syntax within its strings."""
    read = READERS[original.suffix]
    for old_text, new_text in zip(read(original), read(fixed), strict=True):
        if comparable(old_text) != comparable(new_text) and not was_put_in_logical_order(old_text, new_text):
            yield f"{old_text!r} is read as {new_text!r}"
    for old_text, new_text in changed_strings(original, fixed):
        old_tokens = consumers.tokens(with_plain_letters(old_text))
        new_tokens = consumers.tokens(with_plain_letters(new_text))
        for consumer in old_tokens:
            if old_tokens[consumer] == new_tokens[consumer]:
                continue
            # ICU gives the whole formatted text, which differs once it is reordered.
            if consumer != "ICU" or not was_put_in_logical_order(old_text, new_text):
                yield f"{consumer}: {old_text} became {new_text}"


def write_subtitles(path: Path, lines: list[str]) -> Path:
    """Write a SubRip file that shows each line for one second, and return its path."""
    times = [f"00:{second // 60:02}:{second % 60:02},000" for second in range(len(lines) + 1)]
    cues = [f"{index + 1}\n{times[index]} --> {times[index + 1]}\n{line}\n\n" for index, line in enumerate(lines)]
    path.write_text("".join(cues), encoding="utf-8")
    return path


def find_subtitle_harms(texts: list[str], folder: Path) -> Iterator[str]:
    """Fix these strings as subtitles. libass must draw each as it draws that line within a right-to-left embedding."""
    lines = sorted({text for text in texts if len(text) <= MAX_LINE_LENGTH and PLAIN_LINE.fullmatch(text)})
    path = write_subtitles(folder / "he.srt", lines)
    lint("--fix", path)
    entries = read_file(str(path)).entries
    fixed_lines = [entry.text for line, entry in zip(lines, entries) if entry.text != line][:MAX_CUES]
    print(f"  libass: {len(fixed_lines)} of {len(lines)} lines fixed")
    embedded_lines = [f"\u202b{line}\u202c" for line in fixed_lines]
    actual_frames = consumers.libass(write_subtitles(folder / "a.srt", fixed_lines), len(fixed_lines))
    intended_frames = consumers.libass(write_subtitles(folder / "b.srt", embedded_lines), len(fixed_lines))
    for line, actual, intended in zip(fixed_lines, actual_frames, intended_frames):
        if not consumers.look_alike(actual, intended):
            yield f"libass: {line}"


def compare_folders(originals: Path, copies: Path, title: str) -> list[str]:
    """Print how many strings and files were changed in the copies, and return the harms."""
    harms = []
    file_counts = Counter[str]()  # by extension
    string_counts = Counter[str]()
    for original in originals.rglob("*"):
        if not original.is_file() or not format_of(str(original)):
            continue
        relative_path = original.relative_to(originals)
        copy = copies / relative_path
        if original.read_bytes() != copy.read_bytes():
            file_counts[original.suffix] += 1
            string_counts[original.suffix] += len(changed_strings(original, copy))
            harms += [f"{relative_path}: {harm}" for harm in find_harms(original, copy)]
    print(f"{title} changed {string_counts.total():,} strings in {file_counts.total():,} files")
    for extension, file_count in file_counts.items():
        print(f"  {extension}: {string_counts[extension]:,} in {file_count:,}")
    return harms


def check_group(group: str, downloads: Path, scratch: Path) -> list[str]:
    """Fix copies of a group's catalogues, with and without --strict, and return the harms."""
    originals = scratch / "originals"
    for package in fetch_group(downloads, group):
        shutil.copytree(package, originals / package.name)
    findings = json.loads(lint("--json", originals))
    findings.sort(key=lambda finding: not finding["fault"])  # the faults come first
    distinct_texts = list(dict.fromkeys(finding["text"] for finding in findings))
    write_in_rare_formats(distinct_texts[:MAX_STRINGS_IN_RARE_FORMATS], originals / "rare-formats")

    harms = []
    for flags in (["--fix"], ["--strict", "--fix"]):
        copies = shutil.copytree(originals, scratch / flags[0])
        lint(*flags, copies)
        harms += compare_folders(originals, copies, title=" ".join([group, *flags]))
    harms += find_subtitle_harms([finding["text"] for finding in findings if finding["fault"]], scratch)
    return harms


def main() -> int:
    harms = []
    for group in sys.argv[2:] or GROUPS:
        with tempfile.TemporaryDirectory() as scratch:
            harms += check_group(group, downloads=Path(sys.argv[1]), scratch=Path(scratch))
    for harm in harms:
        print(for_terminal(harm[:MAX_PRINTED_LENGTH]))
    print(f"{len(harms)} harms")
    return 1 if harms else 0


if __name__ == "__main__":
    sys.exit(main())
