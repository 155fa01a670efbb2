"""Chromium as a phone, against this test's own database. Its signal can be cut."""

import io
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import segno
from django.db import connections
from django.test import Client
from playwright.sync_api import expect, sync_playwright

PATIENCE_MS = 60_000


class _Relay(BaseHTTPRequestHandler):
    def do_GET(self):
        if not self.server.has_signal:
            return
        language = {"Accept-Language": self.headers.get("Accept-Language", "en")}
        response = self.server.at_the_office(lambda: Client(headers=language).get(self.path))
        content = self.server.tamper(self.path, response.getvalue())
        response["Content-Length"] = len(content)
        self.send_response(response.status_code)
        for name, value in response.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    def log_message(self, *_arguments):
        pass


@contextmanager
def served_site():
    """Playwright's event loop takes the test's thread, so requests and acts run in one other, in its transaction."""
    database = connections["default"]
    database.inc_thread_sharing()
    office = ThreadPoolExecutor(1, initializer=connections.__setitem__, initargs=("default", database))
    with office, ThreadingHTTPServer(("127.0.0.1", 0), _Relay) as site:
        site.url = f"http://127.0.0.1:{site.server_port}"
        site.has_signal = True
        site.tamper = lambda _path, content: content
        site.at_the_office = lambda work: office.submit(work).result()
        threading.Thread(target=site.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield site
        finally:
            site.shutdown()
            database.dec_thread_sharing()


class Phone:
    def __init__(self, site, context):
        self.site = site
        self.context = context
        self.faults = []
        self.page = context.new_page()
        self.page.set_default_timeout(PATIENCE_MS)
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("console", lambda line: "Content Security Policy" in line.text and self.faults.append(line.text))
        self.page.on("requestfailed", lambda request: "/static/" in request.url and self.faults.append(request.url))

    def set_signal(self, has_signal):
        self.site.has_signal = has_signal
        self.context.set_offline(not has_signal)

    def sees(self, selector):
        expect(self.page.locator(selector)).to_be_visible(timeout=PATIENCE_MS)
        return " ".join(self.page.inner_text(selector).split())

    def photograph(self, picture):
        """Gives the result's words."""
        stream = io.BytesIO()
        if isinstance(picture, str):
            segno.make(picture, micro=False).save(stream, "png", scale=4)
        else:
            picture.save(stream, "jpeg", quality=70)
        self.page.set_input_files("#photo", {"name": "photo", "mimeType": "image/*", "buffer": stream.getvalue()})
        return self.sees("#result")

    def update_list(self):
        self.page.click("#update")
        self.sees("#update:enabled")


@contextmanager
def phone_at(site, camera_file):
    """Its camera shows that JPEG picture."""
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    assert path, "The browser tests need Chromium on the PATH."
    camera = ["--use-fake-device-for-media-stream", f"--use-file-for-fake-video-capture={camera_file}"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-background-networking", *camera])
        context = browser.new_context(
            base_url=site.url, locale="en-GB", viewport={"width": 375, "height": 700}, permissions=["camera"]
        )
        phone = Phone(site, context)
        yield phone
        browser.close()
    assert phone.faults == []
