"""The top of each subcommand's --help: its usage in one line, and examples."""

# Each usage and each example is printed after "bidilayout COMMAND".
USAGE = {
    "render": "[TEXT | --file PATH] -o PATH [options]",
    "wrap": "[TEXT | --file PATH] --width WIDTH [options]",
    "explain": "[TEXT | --file PATH] [options]",
    "mirrors": "[TEXT | --file PATH | --font FONT] [options]",
    "lint": "[PATH... | --text TEXT] [--fix | --diff] [options]",
    "fonts": "[TEXT | --font FONT] [options]",
    "batch": "FILE [-o FOLDER] [--combine PDF] [options]",
    "studio": "[TEXT | card.toml] [--table FILE] [options]",
}
EXAMPLES = {
    "render": [
        "--file text.txt --width 600 --size 32 -o text.png",
        "--file text.txt --width 160mm --size 12pt --page-size a4 -o text.pdf",
        "--file title.txt --onto photo.jpg --at 50%,90% --anchor ms --color white -o out.jpg",
    ],
    "wrap": ["--file text.txt --width 400", "--file text.txt --cells --visual --shaped"],
    "explain": ["--file line.txt -o diagram.png", '--notation "car is THE CAR (12)"'],
    "mirrors": ["--file text.txt", "--font MyFont.ttf -o sheet.png"],
    "lint": ["locale/", "locale/ --diff", "locale/ -o report.html", "locale/ --baseline bidi-baseline.json"],
    "fonts": ["--fallback bundled", "--file text.txt", "--font MyFont.ttf"],
    "batch": [
        "rows.csv -o images",
        "corpus.txt --width 600 --split lines --size 18..40 --labels tesseract -o pairs",
        "names.xlsx --template card.toml --format pdf -o cards",
        "names.xlsx --template badge.toml --combine all.pdf --paper a4 --crop-marks",
    ],
    "studio": ["--no-browser", "card.toml --table names.xlsx"],
}


def describe_command(command: str, summary: str) -> str:
    """Return the text that follows the usage: the summary as a sentence, and the command's examples."""
    sentence = f"{summary[0].upper()}{summary[1:]}."
    examples = [f"  bidilayout {command} {example}" for example in EXAMPLES[command]]
    return "\n".join([sentence, "", "examples:", *examples])
