"""Attachments stay inert, and PDFs fetch nothing."""

import re
import threading
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import Http404

from common.attachments import AttachmentField, attachment_path, download
from common.pdf import render_pdf
from quotes.models import ReviewMessage
from tests.installation import pdf_text


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("SCAN.PDF", b"%PDF-1.7"),
        ("scan.pdf", b"\xef\xbb\xbf\r\n%PDF-1.4"),
        ("photo.png", b"\xff\xd8\xff\xe0"),
        ("notes.txt", "Daños".encode("utf-16")),
        ("letter.docx", b"PK\x03\x04"),
    ],
)
def test_a_file_as_people_save_it_is_taken_whole(name, content):
    assert AttachmentField().clean(SimpleUploadedFile(name, content)).read() == content


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        *((name, b"<script>", "one of these kinds") for name in ("a.html", "a.svg", "a.pdf.exe", "a.xlsm", "pdf")),
        ("page.pdf", b"<html>%PDF-", "name says PDF"),
        ("program.jpg", b"MZ", "name says JPG"),
        ("empty.txt", b"", "empty"),
    ],
)
def test_another_kind_is_refused_with_the_cause(name, content, cause):
    with pytest.raises(ValidationError, match=cause):
        AttachmentField().clean(SimpleUploadedFile(name, content))


@pytest.mark.parametrize(
    ("name", "stored"),
    [
        ("Acta de dan\u0303os.PDF", "Acta_de_daños.pdf"),
        ("../../settings.txt", "settings.txt"),
        ('a"\r\nSet-Cookie: b.txt', "a_Set-Cookie_b.txt"),
        ("bill.exe.\u202efdp.txt", "bill_exe_fdp.txt"),
        ("???.pdf", "attachment.pdf"),
        ("語" * 250 + ".pdf", "語" * 60 + ".pdf"),
    ],
)
def test_a_name_cannot_choose_its_place_or_disguise_its_kind(name, stored):
    path = attachment_path(ReviewMessage(attachment=ContentFile(b"Seen", "note.txt")), name)
    assert re.fullmatch(rf"attachments/[0-9a-f]{{32}}/[0-9a-f]{{64}}/{re.escape(stored)}", path)


def test_it_is_served_only_as_a_download_and_a_lost_one_is_not_found(db):
    file = ReviewMessage(attachment=ContentFile(b"<script>alert(1)</script>", "page.txt")).attachment
    file.save(file.name, file.file, save=False)
    response = download(file)
    assert response["Content-Disposition"] == 'attachment; filename="page.txt"'
    assert response["Content-Type"] == "application/octet-stream"
    assert "sandbox" in response["Content-Security-Policy"]
    file.close()
    file.storage.delete(file.name)
    with pytest.raises(Http404):
        download(file)


@pytest.fixture
def own_server():
    asked = []

    class Recorder(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Recorder) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{server.server_port}/", asked
        server.shutdown()


@pytest.fixture
def render_markup(monkeypatch):
    """As if markup had escaped into a document's template."""

    def render(markup):
        monkeypatch.setattr("common.pdf.render_to_string", lambda *_: markup)
        return render_pdf("", {}, "en")

    return render


@pytest.mark.parametrize(
    "markup",
    [
        '<img src="{}">',
        '<link rel="stylesheet" href="{}">',
        '<link rel="attachment" href="{}">',
        '<p style="background: url({})">x</p>',
        '<svg width="9" height="9"><image href="{}" width="9" height="9"/></svg>',
    ],
)
def test_a_pdf_asks_no_server_for_anything(markup, own_server, render_markup):
    from weasyprint import HTML
    from weasyprint.urls import FatalURLFetchingError

    url, asked = own_server
    with suppress(FatalURLFetchingError):
        render_markup(markup.format(url))
    assert asked == []
    HTML(string=markup.format(url)).write_pdf()
    assert asked, "Without our guard, this markup does ask."


def test_a_pdf_takes_in_no_local_file(tmp_path, render_markup):
    from weasyprint import HTML
    from weasyprint.urls import FatalURLFetchingError

    (sheet := tmp_path / "own.css").write_text("p::after { content: 'LEAKED' }")
    markup = f'<link rel="stylesheet" href="{sheet.as_uri()}"><p>x</p>'
    assert "LEAKED" in pdf_text(HTML(string=markup).write_pdf())
    with pytest.raises(FatalURLFetchingError):
        render_markup(markup)


def test_markup_that_a_user_types_is_printed_as_text(own_server):
    url, asked = own_server
    assert "<img" in pdf_text(render_pdf("pdf/base.html", {"title": f'<img src="{url}">'}, "en"))
    assert asked == []
