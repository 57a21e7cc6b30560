"""Time `lint` on a folder of catalogues in many languages, and on its right-to-left catalogues alone.

python benchmarks/lint_speed.py [FOLDER] [--format yaml|json|po|android] [--rounds N] [--against COMMIT]

Without a FOLDER, it makes one of 100 catalogues of 2,000 strings each, of which four are right-to-left.
Each measurement is the CPU time of the whole command in a new process. The contenders take turns, and the best round of
each counts.
"""

import argparse
import json
import random
import resource
import subprocess
import sys
import tempfile
from itertools import cycle
from pathlib import Path
from xml.sax.saxutils import escape

from common import corpus
from versions import Version, add_against_flag, versions_to_time

from bidilayout.linting.formats import format_of, read_file
from bidilayout.linting.trials import has_right_to_left
from bidilayout.support.errors import Error

STRINGS_OF_A_CATALOGUE = 2000
RIGHT_TO_LEFT_LANGUAGES = ("ar", "fa", "he", "ur")
OTHER_LANGUAGE_COUNT = 96
# The other catalogues have random words of these syllables, which look like English, French, Czech, Ukrainian, Greek
# and Japanese.
SYLLABLES = (
    "the in er an re on at en",
    "le de r\xe9 l\xe0 \xe7on ment ti en",
    "po ne v\xed m\u011b \u0159e \u017ee st ko",
    "\u043d\u0430 \u043f\u043e \u0432\u0456 \u043d\u0456 \u0441\u0442 \u043a\u043e \u0440\u0438",
    "\u03c4\u03bf \u03ba\u03b1 \u03bd\u03b7 \u03c3\u03b5 \u03bc\u03ac",
    "\u306e \u306b \u306f \u3092 \u305f \u304c \u65e5 \u672c \u8a9e",
)
SUFFIXES = {"yaml": "yml", "json": "json", "po": "po", "android": "xml"}


def catalogue_content(format: str, language: str, strings: list[str]) -> str:
    """Return a file of the strings, whose keys are their numbers."""
    if format == "json":
        return json.dumps({f"key{number}": text for number, text in enumerate(strings)}, ensure_ascii=False, indent=1)
    if format == "android":
        lines = [f'<string name="key{number}">{escape(text)}</string>' for number, text in enumerate(strings)]
        return "\n".join(["<resources>", *lines, "</resources>"])
    quoted_strings = [json.dumps(text, ensure_ascii=False) for text in strings]
    if format == "po":
        return "\n".join(f'msgid "key{number}"\nmsgstr {text}\n' for number, text in enumerate(quoted_strings))
    return "\n".join([f"{language}:", *(f"  key{number}: {text}" for number, text in enumerate(quoted_strings))])


def write_catalogues(folder: Path, format: str) -> None:
    generator = random.Random(0)
    words_by_language = dict.fromkeys(RIGHT_TO_LEFT_LANGUAGES, " ".join(corpus("labels")).split())
    for number, syllables in zip(range(OTHER_LANGUAGE_COUNT), cycle(SYLLABLES)):
        words = ["".join(generator.choices(syllables.split(), k=generator.randint(1, 4))) for _ in range(1000)]
        words_by_language[f"other{number}"] = words
    for language, words in words_by_language.items():
        strings = [" ".join(generator.choices(words, k=4)) for _ in range(STRINGS_OF_A_CATALOGUE)]
        content = catalogue_content(format, language, strings)
        (folder / f"{language}.{SUFFIXES[format]}").write_text(content, encoding="utf-8")


def is_right_to_left_catalogue(path: Path) -> bool:
    """Tell whether over a quarter of the file's strings are right-to-left."""
    try:
        entries = read_file(str(path)).entries
    except Error:
        return False
    return 4 * sum(has_right_to_left(entry.text) for entry in entries) > len(entries)


def cpu_seconds_of_lint(version: Version, paths: list[Path]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    process = subprocess.run(
        version.command("lint", "--statistics", *paths), env=version.environment(), capture_output=True
    )
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if not process.stdout:  # Lint prints a summary even if some files are broken.
        sys.exit(process.stderr.decode())
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare(versions: list[Version], folder: Path, round_count: int) -> None:
    """Time each version on the folder and on its right-to-left catalogues, and print the table."""
    catalogues = [path for path in sorted(folder.rglob("*")) if path.is_file() and format_of(str(path))]
    right_to_left = list(filter(is_right_to_left_catalogue, catalogues))
    if not right_to_left:
        sys.exit(f"{folder} has no right-to-left catalogue")
    rounds = {version: [] for version in versions}
    for _ in range(round_count):
        for version in versions:
            rounds[version].append(
                (cpu_seconds_of_lint(version, [folder]), cpu_seconds_of_lint(version, right_to_left))
            )
    print(f"| Version | All {len(catalogues)} files | The {len(right_to_left)} right-to-left ones | Ratio |")
    print("|" + " --- |" * 4)
    for version, times in rounds.items():
        of_all, of_few = map(min, zip(*times))
        print(f"| {version.name} | {of_all:.2f} s | {of_few:.2f} s | {of_all / of_few:.2f} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", nargs="?", type=Path, metavar="FOLDER")
    parser.add_argument("--format", choices=SUFFIXES, default="yaml", help="of the folder that is made (default yaml)")
    parser.add_argument("--rounds", type=int, default=3)
    add_against_flag(parser)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, versions_to_time(arguments.against) as versions:
        if arguments.folder is None:
            write_catalogues(Path(scratch), arguments.format)
        compare(versions, arguments.folder or Path(scratch), arguments.rounds)


if __name__ == "__main__":
    main()
