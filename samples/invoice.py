"""A bilingual invoice of three pages, with wrapping cells and a repeated header.

python samples/invoice.py [FILE]
"""

import sys

from reportlab.lib.pagesizes import A4
from reportlab.platypus import SimpleDocTemplate, Spacer, Table

import bidilayout as bl

GOODS = [
    ("حاسوب محمول ThinkPad X1 (الجيل 12) مع ذاكرة 32 GB وضمان لمدة ثلاث سنوات يشمل الصيانة في الموقع", 2, 5400),
    ("كابل USB-C بطول 2 م", 12, 18.5),
    ("اشتراك سنوي في خدمة النسخ الاحتياطي، من 2027/01/01 إلى 2027/12/31", 1, 960),
    ("On-site training (تدريب ميداني), two days", 3, 1250),
] * 15


def cell(text, **options):
    return bl.flowable(text, **{"size": 10, "align": "right"} | options)


def footer(canvas, document):
    bl.layout(f"صفحة {document.page} · Page {document.page}", size=9).draw(canvas, (A4[0] / 2, 40), "mm")


def main():
    rows = [
        [cell(heading, weight="bold", color="white") for heading in ("المبلغ\nAmount", "الكمية\nQty", "البيان\nItem")]
    ]
    rows += [[cell(f"{count * price:,.2f}"), cell(str(count)), cell(item)] for item, count, price in GOODS]
    total = sum(count * price for _, count, price in GOODS)
    rows.append([cell(f"{total:,.2f}", weight="bold"), "", cell("المجموع · Total", weight="bold")])
    style = [("GRID", (0, 0), (-1, -1), 0.5, "#b8c2cc"), ("BACKGROUND", (0, 0), (-1, 0), "#14324f")]
    story = [
        bl.flowable("فاتورة رقم 2027/014 · Invoice", size=22, weight="bold"),
        bl.flowable("شکریہ! آپ کے آرڈر کی تفصیل نیچے درج ہے۔", size=12, language="ur"),
        Spacer(1, 12),
        Table(rows, [80, 55, 300], style=[*style, ("VALIGN", (0, 0), (-1, -1), "TOP")], repeatRows=1),
    ]
    document = SimpleDocTemplate(sys.argv[1] if sys.argv[1:] else "invoice.pdf", pagesize=A4)
    document.build(story, onFirstPage=footer, onLaterPages=footer)


if __name__ == "__main__":
    main()
