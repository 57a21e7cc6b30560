"""Photographs: their metadata stays out of every output, their colours are kept, and phones' formats are read."""

import base64
import io
import re
import struct
import sys
from pathlib import Path

import pymupdf
import pytest
from PIL import Image, ImageCms, ImageOps, PngImagePlugin
from reportlab.pdfgen.canvas import Canvas

import bidilayout as bl
from bidilayout.cli import main

from .viewers import by_mupdf, by_pdfium, difference, noise, quarters, saved

SECRET = b"PRIVATE"
SRGB = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
# `quarters()`, written by pillow-heif with the orientation 6 and the camera "PRIVATE camera".
HEIC = Path(__file__).with_name("quarters.heic")
INKS = (150, 100, 100, 255)
FORMATS = ["pdf", "svg", "png", "jpg", "tiff", "webp", "gif"]


def jpeg_segment(kind, content):
    """Return a JPEG segment with the marker `kind`."""
    return bytes([0xFF, kind]) + (len(content) + 2).to_bytes(2) + content


def encoded(image, format, **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return file.getvalue()


def private_exif(orientation=1):
    exif = Image.Exif()
    exif[0x010F] = "PRIVATE camera"
    exif[0x0112] = orientation
    exif.get_ifd(0x8825)[0x12] = "PRIVATE position"
    return exif


def private_jpeg(image, orientation=1, **options):
    """Return a JPEG file with a secret in each place where cameras and editors put data."""
    data = encoded(image, "JPEG", exif=private_exif(orientation), comment=SECRET, xmp=b"<x>PRIVATE</x>", **options)
    thumbnail = jpeg_segment(0xE0, b"JFXX\0\x10" + encoded(quarters(), "JPEG", comment=SECRET))
    iptc = jpeg_segment(0xED, b"Photoshop 3.0\x008BIM\x04\x04\0\0\0\0\0\x0c\x1c\x02\x50\0\x07PRIVATE")
    after_the_scans = b"\xff\xff" + jpeg_segment(0xFE, SECRET)
    second_frame = encoded(quarters(), "JPEG", comment=SECRET)
    return data[:2] + thumbnail + iptc + data[2:-2] + after_the_scans + data[-2:] + second_frame + SECRET


def private_png(image):
    """Return a PNG file with a secret in its text chunks, in its EXIF data, and after its end."""
    texts = PngImagePlugin.PngInfo()
    for key in ("Author", "comment", "XML:com.adobe.xmp"):
        texts.add_text(key, "PRIVATE")
    after_the_end = struct.pack(">I4s7s4x", len(SECRET), b"IDAT", SECRET)
    return encoded(image, "PNG", pnginfo=texts, exif=private_exif()) + after_the_end


PHOTOGRAPHS = {
    "jpeg": lambda: private_jpeg(quarters()),
    "rotated-cmyk-jpeg": lambda: private_jpeg(quarters().convert("CMYK"), 6),
    "png": lambda: private_png(quarters()),
    "webp": lambda: encoded(quarters(), "WEBP", exif=private_exif(), xmp=SECRET),
    "tiff": lambda: encoded(quarters(), "TIFF", tiffinfo={270: "PRIVATE", 700: SECRET, 33723: SECRET}),
    "gif": lambda: encoded(quarters(), "GIF", comment=SECRET),
}


def write_photograph(folder, data):
    path = folder / "photograph"
    path.write_bytes(data)
    return path


def unpacked(data):
    """Return a file's bytes, followed by those that it holds in compressed streams or in Base64."""
    parts = [data, *map(base64.b64decode, re.findall(rb'base64,([^"]*)', data))]
    if data.startswith(b"%PDF"):
        document = pymupdf.open(stream=data)
        parts += [document.xref_stream_raw(number) or b"" for number in range(1, document.xref_length())]
        parts += [document.xref_stream(number) or b"" for number in range(1, document.xref_length())]
    return b"".join(parts)


def embedded_jpeg(pdf):
    """Return the bytes of the first image in a PDF."""
    document = pymupdf.open(stream=pdf)
    return document.xref_stream_raw(document[0].get_images()[0][0])


@pytest.mark.parametrize("kind", PHOTOGRAPHS)
def test_no_output_has_the_metadata_of_a_photograph(tmp_path, kind):
    path = write_photograph(tmp_path, PHOTOGRAPHS[kind]())
    assert SECRET in path.read_bytes()
    with Image.open(path) as image:
        pasted = bl.Page((200, 200))
        pasted.paste(path, (0, 0))
        pasted.paste(path, (0, 100), (10, 10))
        pasted.paste(image, (100, 100))
        text = ["a", bl.Inline(image)]
        for subject in (bl.Page(image=path), bl.Page(image=image), pasted, bl.layout(text)):
            for format in FORMATS:
                assert SECRET not in unpacked(saved(subject, format)), (subject, format)
            assert set(subject.to_image().info) <= {"dpi", "origin"}
    canvas = Canvas(io.BytesIO())
    bl.layout(text).draw(canvas, (50, 500))
    assert SECRET not in unpacked(canvas.getpdfdata())


@pytest.mark.parametrize("format", ["pdf", "svg", "jpg"])
def test_no_command_copies_the_metadata_of_a_photograph(tmp_path, monkeypatch, format):
    monkeypatch.chdir(tmp_path)
    Path("photo.jpg").write_bytes(private_jpeg(quarters((160, 80))))
    assert main(["render", "a", "--onto", "photo.jpg", "-o", f"out.{format}"]) == 0
    template = 'image = "photo.jpg"\n[[picture]]\nfile = "photo.jpg"\nat = [0, 0]\nsize = [160, 80]\n'
    Path("card.toml").write_text(template, encoding="utf-8")
    Path("rows.csv").write_text("name,number\na,1\n", encoding="utf-8")
    assert main(["batch", "rows.csv", "--template", "card.toml", "--format", format, "-o", "cards"]) == 0
    for path in (Path(f"out.{format}"), *Path("cards").glob("*.*")):
        assert SECRET not in unpacked(path.read_bytes())


def test_the_callers_image_keeps_its_metadata():
    image = Image.open(io.BytesIO(private_jpeg(quarters(), 6)))
    saved(bl.Page(image=image), "pdf")
    assert image.info["comment"] == SECRET
    assert image.getexif()[0x0112] == 6


@pytest.mark.parametrize(
    ("mode", "options"),
    [
        ("RGB", {"progressive": True}),
        ("RGB", {"restart_marker_blocks": 1}),
        ("RGB", {"keep_rgb": True}),
        ("L", {}),
        ("CMYK", {}),
    ],
)
def test_a_jpeg_keeps_its_exact_pixels_and_its_orientation_in_pdf(tmp_path, mode, options):
    pixels = noise((80, 40)).convert(mode)
    path = write_photograph(tmp_path, private_jpeg(pixels, 6, **options))
    pdf = saved(bl.Page(image=path), "pdf")
    with Image.open(path) as original, Image.open(io.BytesIO(embedded_jpeg(pdf))) as embedded:
        assert embedded.tobytes() == original.tobytes()
        assert embedded.info.get("adobe_transform") == original.info.get("adobe_transform")
        if mode != "CMYK":  # each reader has its own idea of inks
            assert difference(by_pdfium(pdf), ImageOps.exif_transpose(original)) < 3


def test_the_thumbnail_in_a_jfif_header_is_removed(tmp_path):
    data = encoded(quarters(), "JPEG")
    with_thumbnail = data[:2] + jpeg_segment(0xE0, data[6:18] + b"\3\1" + SECRET + b"..") + data[20:]
    page = bl.Page(image=write_photograph(tmp_path, with_thumbnail))
    assert embedded_jpeg(saved(page, "pdf")) == data


def test_a_jpeg_that_is_cut_off_is_refused_in_pdf(tmp_path):
    data = encoded(noise((80, 40)), "JPEG")
    with pytest.raises(bl.FileError, match="truncated"):
        saved(bl.Page(image=write_photograph(tmp_path, data[:-400])), "pdf")


@pytest.mark.parametrize(("mode", "format"), [("P", "PNG"), ("RGB", "PNG"), ("RGB", "JPEG")])
def test_the_colour_profile_is_kept(tmp_path, mode, format):
    image = quarters().quantize() if mode == "P" else quarters()
    page = bl.Page(image=write_photograph(tmp_path, encoded(image, format, icc_profile=SRGB)))
    pdf = saved(page, "pdf")
    assert SRGB in unpacked(pdf)
    assert difference(by_mupdf(pdf), quarters()) < 8
    assert Image.open(io.BytesIO(saved(page, "png"))).info["icc_profile"] == SRGB


@pytest.mark.parametrize("paste_options", [{}, {"size": (30, 30), "radius": 5}, {"angle": 30}, {"angle": 90}])
def test_a_cmyk_image_keeps_its_inks_on_a_cmyk_page(paste_options):
    photograph = Image.new("CMYK", (40, 40), INKS)
    card = bl.Page((40, 40))
    card.paste(photograph, (0, 0))
    for source in (photograph, card, bl.Page(image=photograph)):
        page = bl.Page((100, 100), mode="CMYK")
        page.paste(source, (50, 50), anchor="mm", **paste_options)
        image = page.to_image()
        assert image.getpixel((50, 50)) == INKS
        assert image.getpixel((5, 5)) == (0, 0, 0, 0)


def cmyk_profile():
    """Return an ICC profile of version 2 in which each single ink is the grey L* = 50, and all four are black."""
    identity = bytes(range(256))
    matrix = struct.pack(">9i", *(65536 * (index % 4 == 0) for index in range(9)))
    table = b"mft1\0\0\0\0\4\3\2\0" + matrix + identity * 4 + b"\x80\x80\x80" * 15 + b"\0\x80\x80" + identity * 3
    header = struct.pack(">I4xI4s4s4s12x4s", 144 + len(table), 0x02100000, b"scnr", b"CMYK", b"Lab ", b"acsp")
    return header.ljust(128, b"\0") + struct.pack(">I4sII", 1, b"A2B0", 144, len(table)) + table


def test_cmyk_is_converted_through_its_profile(tmp_path):
    cyan = (255, 0, 0, 0)
    path = write_photograph(tmp_path, encoded(Image.new("CMYK", (40, 40), cyan), "TIFF", icc_profile=cmyk_profile()))
    grey = Image.new("RGB", (40, 40), (119, 119, 119))  # L* = 50 in sRGB
    pasted = bl.Page((40, 40))
    pasted.paste(path, (0, 0))
    for page in (bl.Page(image=path), bl.Page(image=path, mode="RGB"), pasted):
        in_svg = base64.b64decode(re.search(rb'base64,([^"]*)', saved(page, "svg"))[1])
        for data in (saved(page, "png"), saved(page, "webp"), in_svg):
            image = Image.open(io.BytesIO(data))
            assert difference(image, grey) <= 2
            assert not image.info.get("icc_profile")
    tiff = saved(bl.Page(image=path), "tiff")
    assert Image.open(io.BytesIO(tiff)).getpixel((0, 0)) == cyan


def test_a_broken_cmyk_profile_gets_a_warning(tmp_path):
    path = write_photograph(
        tmp_path, encoded(Image.new("CMYK", (4, 4), INKS), "TIFF", icc_profile=cmyk_profile()[:130])
    )
    with pytest.warns(bl.TextWarning) as warnings:
        saved(bl.Page(image=path), "png")
    assert warnings[0].message.code == "unusable-color-profile"


def test_asking_for_cmyk_in_png_is_refused_with_advice():
    with pytest.raises(bl.Error, match='mode="RGB"'):
        saved(bl.Page((10, 10), mode="CMYK"), "png")


def test_heic_is_read_upright_and_without_its_metadata():
    pytest.importorskip("pi_heif")
    page = bl.Page(image=HEIC)
    upright = quarters().transpose(Image.Transpose.ROTATE_270)
    assert difference(page.to_image(), upright) < 8
    assert difference(by_pdfium(saved(page, "pdf")), upright) < 8
    assert all(SECRET not in unpacked(saved(page, format)) for format in FORMATS)
    assert bl.layout("a", size=10, region=HEIC).lines


def test_a_damaged_heic_file_is_refused(tmp_path):
    pytest.importorskip("pi_heif")
    for length in (40, -30):
        with pytest.raises(bl.FileError, match="cannot read the image"):
            bl.Page(image=write_photograph(tmp_path, HEIC.read_bytes()[:length])).to_image()


@pytest.mark.parametrize(("brand", "package"), [("HEIC", "pi-heif"), ("AVIF", "pillow-avif-plugin")])
def test_without_a_plugin_the_error_names_the_format_and_the_package(tmp_path, monkeypatch, brand, package):
    Image.init()
    for module in ("pi_heif", "pillow_heif", "pillow_avif"):
        monkeypatch.setitem(sys.modules, module, None)
    monkeypatch.delitem(Image.OPEN, "HEIF", raising=False)
    monkeypatch.delitem(Image.EXTENSION, ".avif", raising=False)
    path = write_photograph(tmp_path, b"\0\0\0\x14ftyp" + brand.lower().encode() + b"\0\0\0\0mif1")
    for use in (lambda: bl.Page(image=path), lambda: bl.layout("a", region=path)):
        with pytest.raises(bl.FileError, match=f"{brand}.*pip install {package}") as caught:
            use()
        assert caught.value.code == "image-needs-package"
