"""A clerk and a risk, for the benchmarks that issue policies. Import it once Django is set up."""

from io import StringIO

from django.core.management import call_command

from accounts.models import User
from demo.people import make_demo_accounts
from policies.models import Policy
from policies.timeline.issuing import Contract, issue_policy
from quotes.filing import Proposal, file_quote
from quotes.insured import Insured
from quotes.models import Quote

RISK = {"model": "seat_600", "province": "madrid", "driver_sex": "male", "driver_age": 40, "licence_years": 10}


def installed_clerk() -> User:
    call_command("setup", stdout=StringIO())
    make_demo_accounts()
    return User.objects.get(username="demo-clerk")


def quote_a_car(clerk: User) -> Quote:
    return file_quote(Proposal({"tariff": "es-1964", "category": "1", "risk": RISK}), clerk)


def insure_the_car(quote: Quote, clerk: User, number: int) -> Policy:
    return issue_policy(quote, Contract(Insured("Demo holder", f"DEMO-{number}", plate=f"M-{number}")), clerk)
