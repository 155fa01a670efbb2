"""A person at a running site, over HTTP."""

import re

import requests

from tests.office import VAN


class Visitor:
    def __init__(self, url, **session_options):
        self.url, self.session = url, requests.Session()
        self.session.trust_env = False
        vars(self.session).update(session_options)

    def get(self, path, **options):
        return self.session.get(self.url + path, timeout=120, **options)

    def send(self, path, **data):
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.get(path).text)[1]
        data["csrfmiddlewaretoken"] = token
        response = self.session.post(self.url + path, data, headers={"Origin": self.url}, timeout=120)
        assert response.ok and response.history, response.text
        return response

    def sign_in(self, username, password):
        self.send("/sign-in/", username=username, password=password)
        return self

    def insure_a_van(self, plate):
        """Gives the address of its certificate."""
        quote = self.send("/tariffs/gq-2020/quote/", **VAN, **{"file-quote": "1"}).url.removeprefix(self.url)
        policy = self.send(quote, holder_name="Test Holder", holder_id="H-1", plate=plate)
        return re.search(r"/documents/[\w-]+-C[\w-]+\.pdf", policy.text)[0]
