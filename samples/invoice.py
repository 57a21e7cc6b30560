"""Write a bilingual invoice of three pages with ReportLab, with wrapping cells and a repeated header.

python samples/invoice.py [FILE]
"""

import sys

from reportlab.lib.pagesizes import A4
from reportlab.platypus import SimpleDocTemplate, Spacer, Table

import bidilayout as bl

TITLE = "فاتورة رقم 2027/014 · Invoice"
THANKS_IN_URDU = "شکریہ! آپ کے آرڈر کی تفصیل نیچے درج ہے۔"
HEADINGS = [
    "المبلغ\nAmount",
    "الكمية\nQty",
    "البيان\nItem",
]
TOTAL_LABEL = "المجموع · Total"
PAGE_IN_ARABIC = "صفحة"
COLUMN_WIDTHS = [80, 55, 300]
TABLE_STYLE = [
    ("GRID", (0, 0), (-1, -1), 0.5, "#b8c2cc"),
    ("BACKGROUND", (0, 0), (-1, 0), "#14324f"),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
]
# Each item has a description, a quantity and a price.
GOODS = [
    ("حاسوب محمول ThinkPad X1 (الجيل 12) مع ذاكرة 32 GB وضمان لمدة ثلاث سنوات يشمل الصيانة في الموقع", 2, 5400),
    ("كابل USB-C بطول 2 م", 12, 18.5),
    ("اشتراك سنوي في خدمة النسخ الاحتياطي، من 2027/01/01 إلى 2027/12/31", 1, 960),
    ("On-site training (تدريب ميداني), two days", 3, 1250),
] * 15


def cell(text, **options):
    """Return a cell of the table. Its text wraps to the width of the column."""
    return bl.flowable(text, size=10, align="right", **options)


def draw_footer(canvas, document):
    text = f"{PAGE_IN_ARABIC} {document.page} · Page {document.page}"
    page_width, _ = A4
    bl.layout(text, size=9).draw(canvas, (page_width / 2, 40), anchor="mm")


def table_rows():
    """Return the rows of the table. Its columns are listed from left to right, so the description comes last."""
    rows = [[cell(heading, weight="bold", color="white") for heading in HEADINGS]]
    for description, quantity, price in GOODS:
        rows.append([cell(f"{quantity * price:,.2f}"), cell(str(quantity)), cell(description)])
    total = sum(quantity * price for _, quantity, price in GOODS)
    rows.append([cell(f"{total:,.2f}", weight="bold"), "", cell(TOTAL_LABEL, weight="bold")])
    return rows


def main():
    story = [
        bl.flowable(TITLE, size=22, weight="bold"),
        bl.flowable(THANKS_IN_URDU, size=12, language="ur"),
        Spacer(1, 12),
        Table(table_rows(), COLUMN_WIDTHS, style=TABLE_STYLE, repeatRows=1),
    ]
    path = sys.argv[1] if len(sys.argv) > 1 else "invoice.pdf"
    document = SimpleDocTemplate(path, pagesize=A4)
    document.build(story, onFirstPage=draw_footer, onLaterPages=draw_footer)


if __name__ == "__main__":
    main()
