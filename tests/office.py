"""One person at their desk, using the real pages. Each step fails with the page's text if it is refused."""

import html
import re
from datetime import date

from django.utils.html import strip_tags

from policies.models import Claim, Policy
from quotes.models import Quote
from tariffs.authoring.bulk import raise_tables
from tariffs.models import TariffVersion
from tariffs.publishing.versions import amend, publish_unreviewed
from tests.conftest import signed_in
from tests.installation import pdf_text

SEAT_600 = {
    "category": "1",
    "model": "seat_600",
    "province": "madrid",
    "driver_sex": "male",
    "driver_age": "40",
    "licence_years": "10",
}
LORRY = {"category": "cargo", "capacity_t": "10"}
CARGO_SHIP = {"category": "ship", "covers": "cargo", "age_years": "10", "gross_tonnage": "1000"}
VAN = {"category": "2", "fuel": "petrol", "power_cv": "12"}

# What a Cuadro Póliza has to show beside the holder's name and number.
SCHEDULE = {
    "holder_address": "1 Holder Street",
    "particular-payment_method": "Cash",
    "particular-payment_place": "Test Branch",
    "particular-collection_address": "2 Holder Street",
}


def required_by(quote):
    return SCHEDULE if quote.version.decree.code == "ve-2003" else {}


def words(response):
    """A page's own text, with every run of spaces as one plain space."""
    page = response.content.decode()
    main = page[page.find("<main") : page.find("</main>")]
    return " ".join(
        html.unescape(strip_tags(re.sub(r"<select.*?</select>", "", main, flags=re.S).replace("<", " <"))).split()
    )


def raise_tariff(code, percent, starts, unit=1):
    current = TariffVersion.objects.filter(decree__code=code).first()
    draft = amend(current, date.fromisoformat(starts), "A rise", None)
    draft.workedexample_set.all().delete()
    raise_tables(draft, None, percent, unit, "half_up", None)
    publish_unreviewed(draft)


class Refused(AssertionError):
    pass


class Office:
    def __init__(self, user):
        self.user, self.client = user, signed_in(user)

    def read(self, page, /, **query):
        response = self.client.get(page if isinstance(page, str) else page.get_absolute_url(), query)
        assert response.status_code == 200
        return words(response)

    def send(self, url, **data):
        response = self.client.post(url, data)
        assert response.status_code in (200, 302)
        if response.status_code == 200:
            raise Refused(words(response))
        return response.url

    def pdf(self, document):
        response = self.client.get(document if isinstance(document, str) else document.get_absolute_url())
        assert response["Content-Type"] == "application/pdf"
        return response.content

    def printed(self, document):
        return pdf_text(self.pdf(document))

    def file(self, tariff, risk, day=None, **offer):
        data = {**risk, **{f"offer-{name}": value for name, value in offer.items()}, "file-quote": "1"}
        url = self.send(f"/tariffs/{tariff}/quote/", **data, **({"date": day} if day else {}))
        return Quote.objects.get(number=url.split("/")[2])

    def issue(self, quote, **details):
        details = {"holder_name": "Test Holder", "holder_id": "H-1", **required_by(quote), **quote.insured, **details}
        return Policy.objects.get(number=self.send(quote.get_absolute_url(), **details).split("/")[2])

    def insure(self, tariff, risk, day=None, **details):
        details = {"holder_id": "H-1", **details}
        return self.issue(self.file(tariff, risk, day, **details), **details)

    def act(self, policy, what, **data):
        url = self.send(f"{policy.get_absolute_url()}{what}/", **data)
        policy.refresh_from_db()
        return url

    def renew(self, policy, **data):
        self.act(policy, "renew", ending=policy.until, **data)
        return policy.movements.last()

    def endorse(self, policy, kind, risk=None, **change):
        required = required_by(policy.latest_cover().quote) if kind == "owner" else {}
        change = {f"change-{name}": value for name, value in (required | change).items()}
        self.act(policy, f"endorse/{kind}", **(risk or {}), **change, **{"confirm-change": "1"})
        return policy.movements.last()

    def cancel(self, policy, ground, starts):
        self.act(policy, "cancel", ground=ground, starts=starts, confirm=f"{ground} {starts}")
        return policy.movements.last()

    def effect(self, url, **data):
        """The page that shows what an act would change."""
        response = self.client.post(url, {"reason": "A slip", **data})
        if "shown" not in response.context:
            raise Refused(words(response))
        return response

    def confirm_act(self, record, what, **data):
        """Ask to see an act's effect, and confirm it. Gives the words that were shown."""
        shown = self.effect(f"{record.get_absolute_url()}{what}/", **data)
        self.act(record, what, **{"reason": "A slip", **data}, confirm=shown.context["shown"])
        return words(shown)

    def pay(self, charge, day):
        self.act(charge.policy, f"pay/{charge.pk}", paid_on=day)
        charge.refresh_from_db()
        return charge.receipt

    def claim(self, policy, day, **facts):
        facts = {
            "occurred_on": day,
            "notified_on": day,
            "description": f"Accident {Claim.objects.count()}",
            "cause": "at_fault",
            **facts,
        }
        return Claim.objects.get(number=self.act(policy, "claim", **facts).split("/")[2])

    def on_claim(self, claim, what, **data):
        self.act(claim, what, seen=claim.events.count(), **data)

    def change_claim(self, claim, **facts):
        form = self.client.get(f"{claim.get_absolute_url()}change/").context["form"]
        self.on_claim(claim, "change", **{name: value for name, value in (form.initial | facts).items() if value})

    def pay_claim(self, claim, amount, damage="property", to="Third Party", day=None, **more):
        self.on_claim(claim, "third-party", name=to)
        party = claim.third_parties.get(name=to)
        self.settle(claim, amount, third_party=party.pk, damage=damage, day=day or claim.occurred_on, **more)

    def settle(self, claim, amount, **data):
        """Enter a gross loss, and confirm its working if there is one. Gives the words that were shown."""
        url = f"{claim.get_absolute_url()}payment/"
        data = {"amount": amount, "day": claim.occurred_on, "basis": "agreement", "seen": claim.events.count()} | data
        shown = self.client.post(url, data)
        if shown.status_code == 302:
            claim.refresh_from_db()
            return ""
        if "shown" not in shown.context:
            raise Refused(words(shown))
        self.act(claim, "payment", **data, confirm=shown.context["shown"])
        return words(shown)

    def paid_claim(self, policy, day, amount="100", **facts):
        claim = self.claim(policy, day, **facts)
        self.pay_claim(claim, amount)
        return claim
