"""Write the images of the tutorial and of the README's poster, by running the code on those pages.

python samples/make_tutorial_pictures.py [FOLDER]

A file that the tutorial saves as `NAME` becomes `tutorial-NAME`.
"""

import contextlib
import re
import shutil
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

ROOT = Path(__file__).resolve().parent.parent
PHOTO = "samples/coffee.jpg"
FONT = "fonts/NotoSansArabic-Bold.ttf"


def read_examples(page: str) -> list[str]:
    """Return the blocks of Python code on a page of the manual."""
    markdown = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(r"^```python\n(.*?)^```", markdown, re.DOTALL | re.MULTILINE)


def store(image: Image.Image, path: Path) -> None:
    """Save an image in a small file. The quality applies only to JPEG."""
    image.save(path, optimize=True, quality=75)


def write_tutorial_images(folder: Path) -> None:
    source = "\n".join(read_examples("docs/tutorial.md"))
    exec(source, {})
    for name in re.findall(r'save\("([^"]+)"', source):
        with Image.open(name) as image:
            store(image, folder / f"tutorial-{name}")


def draw_with_plain_pillow(variables: dict) -> Image.Image:
    """Return the README's poster as Pillow draws it without raqm, given the variables of the README's example.

    Pillow gets the same font, style, lines and baselines, so that only the shaping and the order differ.
    """
    layout = variables["layout"]
    style = variables["style"]
    font = ImageFont.truetype(variables["font"], style["size"], layout_engine=ImageFont.Layout.BASIC)
    image = Image.open(PHOTO)
    top = (image.height - layout.height) / 2
    for line in layout.lines:
        ImageDraw.Draw(image).text(
            (image.width / 2, top + line.baseline),
            line.text.strip(),
            font=font,
            anchor="ms",
            fill=style["color"],
            stroke_width=style["stroke_width"],
            stroke_fill="black",
        )
    return image


def write_readme_images(folder: Path) -> None:
    variables = {}
    exec(read_examples("README.md")[0], variables)
    store(variables["photo"].to_image(), folder / "readme-poster.jpg")
    store(draw_with_plain_pillow(variables), folder / "readme-pillow.jpg")


def write_images(folder: Path) -> None:
    """Write all images into a folder. The examples run in a temporary folder, because they save files."""
    folder.mkdir(parents=True, exist_ok=True)
    folder = folder.resolve()
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        for name in (PHOTO, FONT):
            Path(name).parent.mkdir()
            shutil.copy(ROOT / name, name)
        write_tutorial_images(folder)
        write_readme_images(folder)


if __name__ == "__main__":
    write_images(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "docs" / "images")
