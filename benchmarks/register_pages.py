"""Visits the pages that benchmarks/register.py times, in one register. It answers a JSON line with a JSON line."""

import json
import os
import sys
import time
from collections.abc import Callable
from random import Random
from typing import Any

import django

WARM_UP = 3
# Who asks, the address for a given certificate, and what the page has to show for it.
Page = tuple[str, Callable[[Any], str], Callable[[Any], str]]


def _number(certificate: Any) -> str:
    return str(certificate.policy.number)


def _fixed(role: str, address: str, words: str = "</table>") -> Page:
    return role, lambda each: address.format(tariff=each.policy.decree.code), lambda _each: words


PAGES: dict[str, Page] = {
    "Search by policy number": ("inspector", lambda each: f"/policies/?q={each.policy.number}", _number),
    "Search by plate or holder's number": ("clerk", lambda each: f"/policies/?q={each.cover.holder_key}", _number),
    "Search by name": ("inspector", lambda each: f"/policies/?q={each.policy.holder_name}", _number),
    "Search that finds nothing": ("clerk", lambda each: f"/policies/?q=ZZ{each.pk}", lambda _each: "Nothing matches"),
    "Policies in force, by tariff": _fixed("inspector", "/policies/?standing=valid&tariff={tariff}"),
    "A policy": ("clerk", lambda each: each.policy.get_absolute_url(), _number),
    "Verification by QR code": ("", lambda each: f"/verify/{each.code}/", lambda each: each.number),
    "Verification by number": (
        "",
        lambda each: f"/verify/?number={each.number}&plate={each.cover.plate}",
        lambda _each: "Insured object",
    ),
    "Renewals falling due": _fixed("clerk", "/renewals/"),
    "Renewal of a policy": ("clerk", lambda each: f"{each.policy.get_absolute_url()}renew/", _number),
    "Late claims": _fixed("inspector", "/claims/?state=late", "Claims"),
    "Home of a clerk": _fixed("clerk", "/", "What needs doing"),
    "Home of a manager": _fixed("manager", "/"),
    "Home of an inspector": _fixed("inspector", "/"),
    "Market of a tariff": _fixed("inspector", "/market/{tariff}/"),
    "Adequacy of a tariff": _fixed("editor", "/adequacy/{tariff}/"),
}


class Visitor:
    def __init__(self) -> None:
        from django.test import Client

        from accounts.models import User

        self.slowest: dict[str, Any] = {}
        self.random = Random(1)
        self.clients = {"": Client(SERVER_NAME="127.0.0.1")}
        for user in User.objects.filter(username__startswith="demo-"):
            self.clients[user.role or "operator"] = client = Client(SERVER_NAME="127.0.0.1")
            client.force_login(user)

    def _certificate(self) -> Any:
        """One of the demo insurer's, for a vehicle, from anywhere in the register."""
        from policies.models import Document

        certificates = Document.objects.select_related("policy__decree", "policy__insurer", "cover")
        last = Document.objects.latest("pk").pk
        while True:
            found = certificates.filter(pk=self.random.randint(1, last), kind="certificate").first()
            if found and found.policy.insurer.code == "DEMO" and found.cover.plate:
                return found

    def visit(self, page: str, certificate: Any) -> float:
        role, address, words = PAGES[page]
        # Each check of a certificate comes from another member of the public.
        caller = f"10.0.{self.random.randrange(256)}.{self.random.randrange(256)}"
        began = time.perf_counter()
        response = self.clients[role].get(address(certificate), REMOTE_ADDR=caller)
        taken = time.perf_counter() - began
        assert response.status_code == 200 and words(certificate) in response.content.decode(), address(certificate)
        return taken

    def pages(self) -> list[str]:
        return list(PAGES)

    def time(self, page: str, requests: int) -> list[float]:
        certificates = [self._certificate() for _request in range(WARM_UP + requests)]
        times = [self.visit(page, certificate) for certificate in certificates][WARM_UP:]
        self.slowest[page] = certificates[WARM_UP + times.index(max(times))]
        return times

    def plan(self, page: str) -> list[str]:
        from django.db import connection
        from django.test.utils import CaptureQueriesContext

        with CaptureQueriesContext(connection) as queries:
            self.visit(page, self.slowest[page])
        reads = [query for query in queries if query["sql"].startswith("SELECT")]
        with connection.cursor() as cursor:
            cursor.execute("EXPLAIN ANALYZE " + max(reads, key=lambda query: float(query["time"]))["sql"])
            return [line for (line,) in cursor.fetchall()]


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()
    visitor = Visitor()
    for line in sys.stdin:
        name, *arguments = json.loads(line)
        print(json.dumps(getattr(visitor, name)(*arguments)), flush=True)
