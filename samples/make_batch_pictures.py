"""Makes the blank certificate of samples/, and the pictures of batches in docs/.

python samples/make_batch_pictures.py
"""

import tempfile
from pathlib import Path

from PIL import Image, ImageDraw

from bidilayout.cli import main as command

SAMPLES = Path(__file__).resolve().parent
IMAGES = SAMPLES.parent / "docs" / "images"
NAVY, GOLD, PAPER = "#14324f", "#c59a3d", "#fdfaf1"


def blank_certificate() -> Image.Image:
    """Drawn at three times its size, for smooth edges."""
    image = Image.new("RGB", (3600, 2550), PAPER)
    pen = ImageDraw.Draw(image)
    pen.rectangle((90, 90, 3509, 2459), outline=NAVY, width=42)
    pen.rectangle((174, 174, 3425, 2375), outline=GOLD, width=9)
    pen.line((1350, 820, 2250, 820), fill=GOLD, width=9)
    for rotation in (0, 30, 60):
        pen.regular_polygon((1800, 2010, 190), 4, rotation, fill=GOLD)
    pen.circle((1800, 2010), 112, outline=PAPER, width=9)
    return image.reduce(3)


def batch(*arguments: object) -> None:
    if status := command(["batch", *map(str, arguments), "--fallback", "bundled"]):
        raise SystemExit(status)


def main() -> None:
    blank_certificate().save(SAMPLES / "certificate.png", optimize=True, dpi=(150, 150))
    with tempfile.TemporaryDirectory() as folder:
        batch(SAMPLES / "teachers.csv", "--template", SAMPLES / "certificate.toml", "-o", f"{folder}/cards")
        Image.open(f"{folder}/cards/Dana Levi.png").save(IMAGES / "certificate.png", optimize=True)
        training = ["--split", "lines", "--width", 600, "--size", "24..36", "--padding", 6]
        batch(SAMPLES / "mixed.txt", *training, "-o", f"{folder}/lines", "--preview", IMAGES / "preview.png")


if __name__ == "__main__":
    main()
