"""Write the blank certificate of samples/, and the images of batches in docs/.

python samples/make_batch_pictures.py
"""

import tempfile
from pathlib import Path

from PIL import Image, ImageDraw

from bidilayout.cli import main as run_command

SAMPLES = Path(__file__).resolve().parent
IMAGES = SAMPLES.parent / "docs" / "images"
NAVY = "#14324f"
GOLD = "#c59a3d"
PAPER = "#fdfaf1"


def blank_certificate() -> Image.Image:
    """Return a frame, a rule and a seal on paper. They are drawn at three times their size, for smooth edges."""
    image = Image.new("RGB", (3600, 2550), PAPER)
    draw = ImageDraw.Draw(image)
    draw.rectangle((90, 90, 3509, 2459), outline=NAVY, width=42)
    draw.rectangle((174, 174, 3425, 2375), outline=GOLD, width=9)
    draw.line((1350, 820, 2250, 820), fill=GOLD, width=9)
    for rotation in (0, 30, 60):
        draw.regular_polygon((1800, 2010, 190), n_sides=4, rotation=rotation, fill=GOLD)
    draw.circle((1800, 2010), 112, outline=PAPER, width=9)
    return image.reduce(3)


def run_batch(*arguments: object) -> None:
    """Run the command `batch` with only the bundled fonts, and exit if it fails."""
    if status := run_command(["batch", *map(str, arguments), "--fallback", "bundled"]):
        raise SystemExit(status)


def main() -> None:
    blank_certificate().save(SAMPLES / "certificate.png", optimize=True, dpi=(150, 150))
    with tempfile.TemporaryDirectory() as folder:
        run_batch(SAMPLES / "teachers.csv", "--template", SAMPLES / "certificate.toml", "-o", f"{folder}/cards")
        Image.open(f"{folder}/cards/Dana Levi.png").save(IMAGES / "certificate.png", optimize=True)
        training_flags = ["--split", "lines", "--width", 600, "--size", "24..36", "--padding", 6]
        run_batch(SAMPLES / "mixed.txt", *training_flags, "-o", f"{folder}/lines", "--preview", IMAGES / "preview.png")


if __name__ == "__main__":
    main()
