"""Uses the workbench's pages as a browser would: a form is sent with all that its page holds."""

import re
from html import unescape
from html.parser import HTMLParser

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse


class _Fields(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.values, self.select, self.area = {}, None, None
        self.feed(html[html.index("<main") :])

    def handle_starttag(self, tag, attributes):
        about = dict(attributes)
        name, kind = about.get("name"), about.get("type")
        if tag == "input" and name and kind != "file" and (kind != "checkbox" or "checked" in about):
            self.values.setdefault(name, []).append(about.get("value", "on" if kind == "checkbox" else ""))
        elif tag == "select":
            self.select = name
        elif tag == "option" and ("selected" in about or self.select not in self.values):
            self.values[self.select] = [about["value"]]
        elif tag == "textarea":
            self.area, self.values[name] = name, [""]

    def handle_data(self, text):
        if self.area:
            self.values[self.area] = [text.removeprefix("\n").replace("\n", "\r\n")]

    def handle_endtag(self, tag):
        self.area = None


class Page:
    def __init__(self, client, response):
        self.client, self.response, self.html = client, response, response.content.decode()
        assert response.status_code == 200, response.status_code
        self.url = response.wsgi_request.get_full_path()
        self.fields = _Fields(self.html).values

    @property
    def text(self):
        main = re.sub(r"<script.*?</script>", "", self.html[self.html.index("<main") :], flags=re.DOTALL)
        return " ".join(unescape(re.sub(r"<[^>]+>", " ", main)).split())

    def send(self, named=None, **values):
        return Page(self.client, self.client.post(self.url, self.fields | (named or {}) | values, follow=True))

    def follow(self, words):
        links = re.findall(r'<a [^>]*href="([^"]+)"[^>]*>(.*?)</a>', self.html, re.DOTALL)
        return opened(self.client, next(unescape(url) for url, label in links if words in unescape(label)))


def opened(client, url):
    return Page(client, client.get(url, follow=True))


def at(name, record):
    return reverse(f"admin:{name}", args=[record.pk])


def form_of(row):
    return at(f"tariffs_{row._meta.model_name}_change", row)


def new(model, version):
    return f"{reverse(f'admin:tariffs_{model}_add')}?version={version.pk}"


def upload(content, name="table.csv"):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
