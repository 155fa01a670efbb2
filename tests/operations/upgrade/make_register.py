"""Makes `register.tar.gz` and `register.json`: what release 0.1.0 stored and answered for each kind of mistake.

It has to run on that release. Copy this folder into a checkout of it, and there run
`DJANGO_SETTINGS_MODULE=tests.settings .venv/bin/python -m tests.operations.upgrade.make_register [RANDOM POLICIES]`.
Its people and policies are invented.
"""

import json
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path
from random import Random

import django

FOLDER = Path(__file__).parent
TODAY = "2026-06-15"
SHIP = {"covers": ["cargo"], "age_years": 5, "gross_tonnage": 1000}
RISKS = {
    ("gq-2020", "2"): [{"fuel": "petrol", "power_cv": power} for power in (12, 5, 30)],
    ("es-1964", "3"): [{"province": "madrid", "engine_cc": size} for size in (125, 60, 500)],
    ("cv-maritime", "ship"): [SHIP | {"gross_tonnage": tons, "instalments": 3} for tons in (1000, 2000, 9000)],
    ("ve-2003", "cargo"): [{"capacity_t": tons} for tons in (10, 2, 15)],
    ("pa-2006", "motor_private"): [{}, *({"own_damage": "total_loss", "vehicle_value": n} for n in (5000, 9000))],
}


def staff(people):
    return {"people": people, "sum_insured": 10000, "occupation": "ordinary"}


class Stories:
    def __init__(self, system):
        self.system, self.named = system, {}

    def insure(self, name, tariff, category, risk, day, issue=(), **details):
        details = {"holder_name": "Test Holder", "holder_id": name[:40], **details}
        quote = self.system.post("quotes", tariff=tariff, category=category, risk=risk, date=day, **details)
        self.named[name] = self.system.post("policies", quote=quote["number"], **dict(issue))["number"]
        return lambda act, **body: self.system.post(f"policies/{self.named[name]}/{act}", **body)

    def van(self, name, day="2026-01-01", **details):
        return self.insure(name, "gq-2020", "2", RISKS["gq-2020", "2"][0], day, **{"plate": name[:20], **details})

    def mistakes(self):
        for people in (200, 50):
            act = self.insure(
                f"group of {people}", "pa-2006", "group_life", staff(100), "2026-01-01", description="Staff"
            )
            act("endorsements", kind="use", starts="2026-02-01", risk=staff(people))
            act("cancellation", ground="request", starts="2026-03-01")
        act = self.insure("served", "cv-maritime", "ship", SHIP, "2025-01-01", ship_number="S-1")
        act("charges/1/payment", paid_on="2025-01-01")
        act("cancellation", ground="request", starts="2025-01-01")
        self.van("earlier", "2021-01-01", issue={"earlier_starts": "2020-12-31", "earlier_premium": "9000000"})
        self.van("fair earlier", "2021-01-01", issue={"earlier_starts": "2020-07-01", "earlier_premium": "100000"})
        self.van("fee", fees="0.37")("charges/1/payment", method="Cheque")
        self.van("paid")("charges/1/payment", method="Cheque")
        self.van("leap", "2024-02-29")
        self.van("no plate", plate="EN TRÁMITE", chassis="CH-111")
        act = self.van("undone")
        act("renewal", ending="2026-12-31")
        act("cancellation", ground="mistake", starts="2027-01-01")
        for number in ("IMO 9074729", "9074729"):
            self.insure(number, "cv-maritime", "ship", SHIP, "2026-01-01", ship_number=number)
        act = self.insure("trips", "es-1964", "1", {"plate": "transport"}, "2026-01-01")
        act("trips", chassis="CH-222", route="Madrid - Toledo", day="2026-06-20")

    def loaded_lorry(self):
        self.insure(
            "loaded", "ve-2003", "cargo", {"capacity_t": 10}, "2004-03-01", plate="L-100", holder_id="V-12.345.678"
        )
        self.claim(self.named["loaded"], "2004-05-05")

    def claim(self, number, day):
        response = self.system.call("POST", "claims", {"policy": number, "occurred_on": day, "description": "A wall"})
        if response.status_code == 201:
            path = f"claims/{response.json()['number']}"
            self.system.post(f"{path}/third-parties", name="Third Party")
            self.system.post(f"{path}/payments", third_party=1, damage="property", amount="100", day=day)

    def other_currency(self):
        from tariffs.models import TariffVersion
        from tariffs.publishing.versions import amend, publish_unreviewed

        act = self.van("revised", "2030-01-01")
        draft = amend(TariffVersion.objects.get(decree__code="gq-2020"), date(2030, 7, 1), "A new currency", None)
        draft.workedexample_set.all().delete()
        draft.currency = "ECO"
        draft.save()
        publish_unreviewed(draft)
        act("endorsements", kind="revision", starts="2030-07-01", premium="200000")

    def at_random(self, serial, random):
        (tariff, category), risks = list(RISKS.items())[serial % len(RISKS)]
        name, thing = f"random {serial}", "ship_number" if category == "ship" else "plate"
        first = date(2025, 7, 1) + timedelta(random.randrange(300))
        self.insure(
            name, tariff, category, risks[0], str(first), fees="25", commission_percent="7", **{thing: f"R-{serial}"}
        )
        path, day = f"policies/{self.named[name]}", first
        for step in range(random.randint(2, 9)):
            day = max(first, day + timedelta(random.randint(-90, 200)))
            change = {"starts": str(day)}
            act, body = random.choice(
                [
                    *[("endorsements", {"kind": "use", "risk": random.choice(risks), **change})] * 3,
                    (
                        "endorsements",
                        {"kind": "owner", "holder_name": "Buyer", "holder_id": f"B{serial}-{step}", **change},
                    ),
                    ("endorsements", {"kind": "object", thing: f"N{serial}-{step}", **change}),
                    ("endorsements", {"kind": "correction", "holder_name": f"Name {step}"}),
                    *[("renewal", {"ending": self.system.get(path)["until"]})] * 2,
                    ("cancellation", {"ground": "risk_ceased", **change}),
                    ("notice", {"party": "holder"}),
                    (f"charges/{random.randint(1, 3)}/payment", {}),
                    ("claim", {}),
                ]
            )
            if act == "claim":
                self.claim(self.named[name], str(first + timedelta(random.randrange(30))))
            else:
                assert self.system.call("POST", f"{path}/{act}", body).status_code in (200, 404, 409)


def furnish(random_policies):
    from django.conf import settings
    from django.core.management import call_command

    from accounts.models import AuditEntry
    from policies.models import Claim, Declaration
    from supervision.summary.folding import catch_up
    from tariffs.shipping.shipped import install_example_index_values
    from tests.api.system import System
    from tests.conftest import make_insurer, make_user
    from tests.office import Office
    from tests.operations import register
    from tests.policies.test_history import declare

    call_command("setup", verbosity=0)
    register.set_today(TODAY)
    settings.API_CALLS_A_MINUTE = 10**6
    install_example_index_values()
    manager = make_user("manager", "manager", make_insurer("ALFA", "Alfa Test Insurance"))
    stories, random = Stories(System(manager)), Random(1)
    stories.mistakes()
    stories.loaded_lorry()
    for serial in range(random_policies):
        stories.at_random(serial, random)
    stories.other_currency()
    declare(manager, b"holder_id,plate,category,date,claim_date\nV-0777,D-100,cargo,2004-03-01,2004-05-05\n")
    Office(make_user("inspector", "inspector")).act(Declaration.objects.get(), "decide", status="approved")
    catch_up()
    paths = [
        *(f"policies/{number}" for number in stories.named.values()),
        *(f"claims/{each}" for each in Claim.objects.all()),
    ]
    answers = {path: stories.system.get(path) for path in paths}
    head = AuditEntry.objects.values_list("sequence", "digest")[0]
    return {"secret": stories.system.secret, "named": stories.named, "head": head, "answers": answers}


def main(random_policies=20):
    from tests.installation import Installation
    from tests.operations.inside import inside
    from tests.operations.release import SECRET_KEY
    from tests.operations.upgrade import make_register

    with tempfile.TemporaryDirectory() as home:
        site = Installation(Path(home), SECRET_KEY=SECRET_KEY, SITE_URL="http://testserver")
        record = inside(site, make_register.furnish, int(random_policies))
        site.manage("backup", FOLDER / "register.tar.gz", "--overwrite")
    (FOLDER / "register.json").write_text(json.dumps(record, ensure_ascii=False) + "\n", "utf-8")


if __name__ == "__main__":
    django.setup()
    main(*sys.argv[1:])
