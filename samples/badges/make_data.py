"""Makes the workbook and the portraits of the badges. The people are invented, and the portraits drawn."""

from pathlib import Path

import openpyxl
from PIL import Image, ImageDraw

FOLDER = Path(__file__).resolve().parent
PEOPLE = [
    ("ليلى حداد", "مهندسة Python"),
    ("عبد الرحمن بن يوسف الإدريسي", "متحدث (القاعة 2)"),
    ("Sara Haddad", "Organiser"),
    ("נועה כהן", "מפתחת C++"),
    ("مریم احمدی", "طراح رابط کاربری"),
]
COLORS = ["#2a9d8f", "#e76f51", "#6d597a", "#457b9d", "#bc8a14"]


def portrait(color: str) -> Image.Image:
    image = Image.new("RGB", (960, 1200), color)
    draw = ImageDraw.Draw(image)
    draw.ellipse((300, 280, 660, 680), "#fdf0d5")
    draw.ellipse((130, 720, 830, 1500), "#fdf0d5")
    return image.reduce(3)


def main() -> None:
    book = openpyxl.Workbook()
    book.active.append(["name", "role", "photo"])
    for number, (person, color) in enumerate(zip(PEOPLE, COLORS), 1):
        portrait(color).save(FOLDER / "photos" / f"{number}.jpg", quality=85)
        book.active.append([*person, f"{number}.jpg"])
    book.save(FOLDER / "people.xlsx")


if __name__ == "__main__":
    main()
