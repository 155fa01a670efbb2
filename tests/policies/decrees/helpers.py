from datetime import date
from decimal import Decimal
from itertools import count

from tariffs.models import RateTable, TariffVersion
from tariffs.publishing.versions import amend, publish_unreviewed
from tests.policies.stories.helpers import claim

_NUMBERS = count(1)


def insure(api, tariff, category, day="2026-01-01", details=None, **risk):
    number = f"OBJ-{next(_NUMBERS)}"
    kind = TariffVersion.objects.filter(decree__code=tariff)[0].category_set.get(code=category).object_kind
    named = {"vehicle": {"plate": number}, "ship": {"ship_number": number}}.get(kind, {"description": number})
    return api.insure({"tariff": tariff, "category": category, "risk": risk, "date": day}, **named | (details or {}))


class Accident:
    """One claim, paid through the API. A payee is a name, with a role after a colon; None is the holder."""

    def __init__(self, api, policy, day=None, **facts):
        self.api, self.day, self.parties = api, day or policy["starts"], {}
        self.record = claim(api, policy, self.day, description=f"Accident {next(_NUMBERS)}", **facts)
        self.path = f"claims/{self.record['number']}"

    def body(self, damage, to, **more):
        if to and to not in self.parties:
            name, _, role = to.partition(":")
            self.parties[to] = self.api.post(f"{self.path}/third-parties", name=name, role=role)["third_parties"][-1]
        party = {"third_party": self.parties[to]["id"]} if to else {}
        return {"damage": damage, "day": self.day, **party, **more}

    def pay(self, amount, damage="property", to="Victim", **more):
        return self.api.post(f"{self.path}/payments", **self.body(damage, to, amount=str(amount), **more))

    def refusal(self, amount=None, damage="property", to="Victim", **more):
        figure = {} if amount is None else {"amount": str(amount)}
        response = self.api.call("POST", f"{self.path}/payments", self.body(damage, to, **figure, **more))
        assert response.status_code == 409, response.content
        return response.json()["message"]

    def settle(self, loss, damage="property", to=None, **more):
        """Each line of the working, as its kind and amount."""
        event = self.api.post(f"{self.path}/payments", **self.body(damage, to, loss=str(loss), **more))["events"][-1]
        assert all(line["source"] for line in event["working"])
        assert sum(Decimal(line["amount"]) for line in event["working"]) == Decimal(event["paid"])
        return {line["kind"]: Decimal(line["amount"]) for line in event["working"]}


def fill_missing_rates():
    """As staff would, for the lines that the resolution leaves without a rate."""
    draft = amend(TariffVersion.objects.get(decree__code="pa-2006"), date(2025, 1, 1), "The missing rates", None)
    draft.workedexample_set.all().delete()
    for table in RateTable.objects.filter(version=draft, code__in=["glass", "art", "machinery", "boiler"]):
        table.cells.update(figure=Decimal(1), status="ok")
    publish_unreviewed(draft)
