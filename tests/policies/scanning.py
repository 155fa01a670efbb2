"""A printed page as a camera sees it."""

import io
import subprocess

import zxingcpp
from PIL import Image


def picture_of(pdf, dpi=150):
    rendered = subprocess.run(["pdftoppm", "-r", str(dpi), "-gray"], input=pdf, capture_output=True, check=True)
    return Image.open(io.BytesIO(rendered.stdout))


def qr_text(pdf, dpi=150):
    (code,) = zxingcpp.read_barcodes(picture_of(pdf, dpi), zxingcpp.BarcodeFormat.QRCode)
    return code.text


def signed_bytes(text):
    number = int(text.partition("#")[2])
    return number.to_bytes((number.bit_length() + 7) // 8)


def with_bytes(text, content):
    return f"{text.partition('#')[0]}#{int.from_bytes(content)}"
