"""An insurer's own system, calling the API with its key."""

import json
import uuid

from django.test import Client

from api.keys import create_key
from tests.office import LORRY, VAN

VAN_REQUEST = {"tariff": "gq-2020", "category": VAN["category"], "risk": {"fuel": "petrol", "power_cv": 12}}
LORRY_REQUEST = {"tariff": "ve-2003", "category": LORRY["category"], "risk": {"capacity_t": "10"}}
HOLDER = {"holder_name": "Test Holder", "holder_id": "H-1"}


class System:
    def __init__(self, manager=None):
        self.client, self.headers = Client(), {}
        if manager:
            self.key, self.secret = create_key(uuid.uuid4().hex, manager)
            self.headers = {"Authorization": f"Bearer {self.secret}"}

    def call(self, method, path, body=None, once=None, **headers):
        content = body if isinstance(body, str | bytes) else "" if body is None else json.dumps(body)
        headers = {"Idempotency-Key": uuid.uuid4().hex if once is None else once} | self.headers | headers
        path = path if path.startswith("/") else f"/api/v1/{path}"
        return self.client.generic(method, path, content, "application/json", headers=headers)

    def get(self, path):
        return succeeded(self.call("GET", path))

    def post(self, path, /, **body):
        return succeeded(self.call("POST", path, body))

    def upload(self, path, once=None, **form):
        headers = self.headers | {"Idempotency-Key": once or uuid.uuid4().hex}
        return self.client.post(f"/api/v1/{path}", form, headers=headers)

    def insure(self, request, **details):
        quote = self.post("quotes", **request, **HOLDER | details)
        return self.post("policies", quote=quote["number"])


def succeeded(response):
    assert response.status_code in (200, 201), response.content
    return response.json() if response["Content-Type"] == "application/json" else response.getvalue()


def refusal(response):
    """An error's status, reason and field, once its shape is checked."""
    error = response.json()
    assert set(error) == {"status", "reason", "field", "message", "source"}, error
    assert error["status"] == "refused" and error["message"]
    return response.status_code, error["reason"], error["field"]
