"""bidilayout mirrors"""

import argparse
from collections import Counter
from typing import Any

from ..checks.font_audit import MEANINGS, check_font, judge
from ..checks.mirroring import MirrorReport, check_mirroring
from ..checks.pictures import Card, contact_sheet
from ..raster.encoding import save_image
from ..readers.options import TEXT_OPTIONS
from ..request.options import resolve_options
from ..support.errors import InvalidValueError
from ..support.escaping import json_text
from ..ucd import MIRRORED
from . import flags
from .terminal import code_point, inert, print_table

FAULTS_FOUND = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "With --font and no TEXT or --file, the font is audited; --strict then also counts as a fault "
        "all that other renderers leave unmirrored. The exit status is 1 if there are faults."
    )
    flags.add_input(parser)
    parser.add_argument("--json", action="store_true", help="print JSON")
    parser.add_argument("-o", "--output", metavar="PATH", help="draw a contact sheet")
    flags.add_options(parser, "text", TEXT_OPTIONS)


def run(arguments: argparse.Namespace) -> int:
    options = flags.options_of(arguments)
    if arguments.font and not flags.has_input(arguments):
        return _audit_font(arguments, options)
    report = check_mirroring(flags.text_of(arguments), **options)
    if arguments.output:
        save_image(contact_sheet(_cards(report), "Mirrored characters of the text"), arguments.output)
    if arguments.json:
        records = [_as_dict(record) | {"font": record.font.name} for record in report]
        print(
            json_text(
                {"ok": report.ok, "characters": records, "mistakes": [m._asdict() for m in report.mistakes]},
                2,
            )
        )
    elif report:
        rows = [
            (
                r.index,
                code_point(r.character),
                r.name,
                r.level,
                r.font.name,
                r.font.glyph_name(r.glyph),
                r.method or "-",
                r.verdict,
            )
            for r in report
        ]
        print_table(("index", "code point", "name", "level", "font", "glyph", "method", "verdict"), rows)
    else:
        print("The text has no mirrored character.")
    if not arguments.json:
        findings = {(r.index,): r.message for r in report if r.verdict not in ("ok", "same-way", "reversed")}
        for indices, message in sorted((findings | {m.indices: m.message for m in report.mistakes}).items()):
            print(f"At index {' and '.join(map(str, indices))}: {message}.")
    return 0 if report.ok else FAULTS_FOUND


def _cards(report: MirrorReport) -> list[Card]:
    """One for each character and font, and another for each fault that it has in the text."""
    shown = dict.fromkeys((r.font, r.character, r.verdict if r.fault else None) for r in report)
    return [Card(font, judge(font, c, None), fault) for font, c, fault in shown if font.glyph_id(c)]


def _as_dict(record: Any) -> dict[str, Any]:
    return {"codepoint": code_point(record.character), **record._asdict()}


def _audit_font(arguments: argparse.Namespace, options: dict[str, Any]) -> int:
    if len(options["font"]) > 1:
        raise InvalidValueError("one font is audited at a time; give --font once")
    layout = resolve_options(options)
    font = layout.setting.fonts.given[0]
    records = check_font(font)
    if layout.strict:
        records = [r._replace(fault=r.fault or r.verdict in ("pair-missing", "no-mirrored-form")) for r in records]
    faults, counts = sum(record.fault for record in records), Counter(record.verdict for record in records)
    if arguments.output:
        save_image(contact_sheet([Card(font, record) for record in records], font.name), arguments.output)
    if arguments.json:
        print(
            json_text(
                {
                    "font": font.name,
                    "ok": not faults,
                    "counts": counts,
                    "characters": list(map(_as_dict, records)),
                },
                2,
            )
        )
    else:
        rows = [
            (
                code_point(r.character),
                r.verdict,
                "FAULT" if r.fault else "approximate" * r.approximate,
                r.name,
            )
            for r in records
        ]
        print_table(("code point", "verdict", "note", "name"), rows)
        print(f"\n{inert(font.name)} has {len(records)} of the {len(MIRRORED)} mirrored characters; {faults} fault(s).")
        for verdict, count in counts.most_common():
            print(f"{count:>5}  {verdict}: {MEANINGS[verdict]}")
    return FAULTS_FOUND if faults else 0
