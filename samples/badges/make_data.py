"""Write the workbook and the portraits for the sample badges. The people are invented, and the portraits are drawn.

python samples/badges/make_data.py
"""

from pathlib import Path

import openpyxl
from PIL import Image, ImageDraw

FOLDER = Path(__file__).resolve().parent
# Each person has a name and a role.
PEOPLE = [
    ("ليلى حداد", "مهندسة Python"),
    ("عبد الرحمن بن يوسف الإدريسي", "متحدث (القاعة 2)"),
    ("Sara Haddad", "Organiser"),
    ("נועה כהן", "מפתחת C++"),
    ("مریم احمدی", "طراح رابط کاربری"),
]
COLORS = ["#2a9d8f", "#e76f51", "#6d597a", "#457b9d", "#bc8a14"]


def draw_portrait(color: str) -> Image.Image:
    """Return a head and shoulders on this colour. They are drawn large and then reduced, for smooth edges."""
    image = Image.new("RGB", (960, 1200), color)
    draw = ImageDraw.Draw(image)
    draw.ellipse((300, 280, 660, 680), "#fdf0d5")
    draw.ellipse((130, 720, 830, 1500), "#fdf0d5")
    return image.reduce(3)


def main() -> None:
    workbook = openpyxl.Workbook()
    workbook.active.append(["name", "role", "photo"])
    for number, (person, color) in enumerate(zip(PEOPLE, COLORS), 1):
        draw_portrait(color).save(FOLDER / "photos" / f"{number}.jpg", quality=85)
        workbook.active.append([*person, f"{number}.jpg"])
    workbook.save(FOLDER / "people.xlsx")


if __name__ == "__main__":
    main()
