"""Download the public files that the conformance tests and the HarfBuzz tests need, into test-data/.

    python tools/fetch_test_data.py [ucd] [harfbuzz]

The tests find that folder by themselves, and git ignores it. The versions and checksums are in test_data.toml.
"""

import argparse
import hashlib
import http.client
import io
import json
import sys
import tempfile
import tomllib
import urllib.request
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from harfbuzz_cases import convert_line

TOOLS = Path(__file__).resolve().parent
PINS = TOOLS / "test_data.toml"
FOLDER = TOOLS.parent / "test-data"
UNICODE_URL = "https://www.unicode.org/Public"
HARFBUZZ_URL = "https://github.com/harfbuzz/harfbuzz/archive"
HARFBUZZ_TESTS = "test/shape/data/in-house"
TIMEOUT_SECONDS = 60
MAX_DOWNLOAD_BYTES = 500_000_000
MAX_UNPACKED_FILE_BYTES = 50_000_000

Pins = dict[str, Any]  # one table of test_data.toml
Files = dict[str, bytes]  # the content of each file, by its relative path


class FetchError(Exception):
    """The data could not be fetched, or is not what was pinned."""


def download(url: str) -> bytes:
    """Return the content at an address."""
    print(f"Downloading {url}", flush=True)
    try:
        request = urllib.request.Request(url, headers={"User-Agent": "bidilayout-test-data"})
        with urllib.request.urlopen(request, timeout=TIMEOUT_SECONDS) as response:
            content = response.read(MAX_DOWNLOAD_BYTES + 1)
            announced_size = int(response.headers.get("Content-Length", 0))
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise FetchError(f"Cannot download {url}: {error}") from error
    if len(content) > MAX_DOWNLOAD_BYTES:
        raise FetchError(f"{url} is larger than {MAX_DOWNLOAD_BYTES:,} bytes.")
    if len(content) < announced_size:
        raise FetchError(f"The download of {url} ended after {len(content):,} of {announced_size:,} bytes.")
    return content


def verify_checksum(content: bytes, expected: str, description: str) -> None:
    """Raise FetchError unless the content has the expected SHA-256 checksum."""
    actual = hashlib.sha256(content).hexdigest()
    if actual != expected:
        raise FetchError(f"The checksum of {description} is {actual}, but {PINS.name} expects {expected}.")


def fetch_ucd(base_url: str, pins: Pins) -> Files:
    """Return the pinned files of the Unicode Character Database."""
    files = {}
    for version, checksums in pins.items():
        for name, checksum in checksums.items():
            url = f"{base_url}/{version}/ucd/{name}"
            files[name] = download(url)
            verify_checksum(files[name], checksum, url)
    return files


def read_member(archive: zipfile.ZipFile, path: str) -> bytes:
    """Return a file of a repository's archive, in which everything is inside one top folder.

    Files are only read by name, and never extracted. So no path or link in the archive decides where we write.
    """
    top_folder = archive.filelist[0].filename.partition("/")[0] if archive.filelist else ""
    try:
        member = archive.getinfo(f"{top_folder}/{path}")
    except KeyError:
        raise FetchError(f"HarfBuzz's archive has no file {path}.") from None
    if member.file_size > MAX_UNPACKED_FILE_BYTES:
        raise FetchError(f"{path} in HarfBuzz's archive is larger than {MAX_UNPACKED_FILE_BYTES:,} bytes.")
    return archive.read(member)


def line_numbers(ranges: str) -> Iterator[int]:
    """Yield the numbers that a text such as "1 3-5" lists."""
    for field in ranges.split():
        first, _, last = field.partition("-")
        yield from range(int(first), int(last or first) + 1)


def read_cases(archive: zipfile.ZipFile, chosen_lines: dict[str, str]) -> Iterator[dict[str, Any]]:
    """Yield a case for each chosen line of HarfBuzz's test files."""
    for name, ranges in chosen_lines.items():
        content = read_member(archive, f"{HARFBUZZ_TESTS}/tests/{name}.tests")
        lines = content.decode(errors="replace").splitlines()
        for number in line_numbers(ranges):
            try:
                yield {"from": f"{name}:{number}", **convert_line(lines[number - 1])}
            except (IndexError, ValueError) as error:
                raise FetchError(f"Line {number} of {name}.tests is not a test that can be read: {error}") from error


def fetch_harfbuzz(base_url: str, pins: Pins) -> Files:
    """Return the chosen shaping tests of HarfBuzz as cases.jsonl, with their fonts and licences."""
    url = f"{base_url}/{pins['commit']}.zip"
    try:
        with zipfile.ZipFile(io.BytesIO(download(url))) as archive:
            cases = list(read_cases(archive, pins["lines"]))
            font_paths = sorted({f"fonts/{case['font']}" for case in cases})
            fonts = {path: read_member(archive, f"{HARFBUZZ_TESTS}/{path}") for path in font_paths}
            licences = {
                "COPYING": read_member(archive, "COPYING"),
                "COPYING-fonts": read_member(archive, f"{HARFBUZZ_TESTS}/COPYING"),
            }
    except (zipfile.BadZipFile, zlib.error) as error:
        raise FetchError(f"{url} is not a readable ZIP archive: {error}") from error

    # GitHub may compress the same commit differently next time, so the checksums are those of the content.
    verify_checksum(b"".join(fonts.values()), pins["fonts_checksum"], "HarfBuzz's fonts")
    verify_checksum("\n".join(case["text"] for case in cases).encode(), pins["texts_checksum"], "HarfBuzz's texts")
    case_lines = "".join(json.dumps(case) + "\n" for case in cases)
    return {"cases.jsonl": case_lines.encode(), **fonts, **licences}


def replace_folder(folder: Path, files: Files) -> None:
    """Make a folder hold exactly these files. If that fails, the folder stays as it was."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".unfinished-", dir=folder.parent) as temporary:
        new_folder = Path(temporary, "new")
        old_folder = Path(temporary, "old")
        for name, content in files.items():
            path = new_folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        try:
            if folder.exists():
                folder.rename(old_folder)
            new_folder.rename(folder)
        finally:
            if old_folder.exists() and not folder.exists():
                old_folder.rename(folder)
    print(f"Wrote {len(files)} files to {folder}")


def main() -> None:
    """Fetch the parts that the command line names, or else both."""
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help="ucd or harfbuzz (default: both)")
    parser.add_argument("--unicode-url", default=UNICODE_URL, help="the address of a mirror of %(default)s")
    parser.add_argument("--harfbuzz-url", default=HARFBUZZ_URL, help="the address of a mirror of %(default)s")
    arguments = parser.parse_args()
    pins = tomllib.loads(PINS.read_text(encoding="utf-8"))
    parts = arguments.parts or list(pins)
    if unknown_parts := [part for part in parts if part not in pins]:
        parser.error(f"There is no part named {unknown_parts[0]!r}. The parts are ucd and harfbuzz.")

    try:
        if "ucd" in parts:
            replace_folder(FOLDER / "ucd", fetch_ucd(arguments.unicode_url.rstrip("/"), pins["ucd"]))
        if "harfbuzz" in parts:
            files = fetch_harfbuzz(arguments.harfbuzz_url.rstrip("/"), pins["harfbuzz"])
            replace_folder(FOLDER / "cases/harfbuzz", files)
    except FetchError as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        sys.exit(f"error: Cannot write to {FOLDER}: {error}")


if __name__ == "__main__":
    main()
