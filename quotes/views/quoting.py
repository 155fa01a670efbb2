"""The quote form: for the public, for a clerk who checks and files, and for an officer who tries a draft."""

from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import SignedIn, allow, public
from accounts.models import AUTHORITY, Role, User
from audit import log
from common.acts import NotAllowed, act
from common.forms import DayField
from common.language import language
from tariffs.catalogue import Catalogue, Outcome, rate_on, tariff_of
from tariffs.checks.timing import last_day_notice
from tariffs.engine import BrokenTariff, Rating, Refusal
from tariffs.engine.jsontext import storable
from tariffs.engine.request import Request
from tariffs.models import TariffVersion
from tariffs.publishing.offered import published_timeline
from tariffs.wording.answers import answer
from tariffs.wording.words import say

from ..filing import QuoteChecker, file_quote
from ..forms.offer import OfferFields
from ..forms.risk import RiskForm


def sent(request: HttpRequest) -> QueryDict:
    return request.POST if request.method == "POST" else request.GET


def result_of(form: RiskForm, outcome: Outcome, insist: bool) -> dict[str, Any]:
    """A question not yet reached is a prompt. It becomes an error once the reader asks for the result."""
    if form.unreadable:
        return {"unreadable": [field for field in form if field.errors]}
    refusal = outcome.result
    if not isinstance(refusal, Refusal):
        return {"answer": answer(outcome)}
    field = form.field_behind(refusal)
    if field is not None and not field.data and refusal.reason == "invalid" and not insist:
        return {"next_field": field}
    if field is not None and refusal.reason == "invalid":
        form.add_error(
            field.name, _("Choose a category.") if field.name == "category" and not field.data else say(refusal.message)
        )
    return {"answer": answer(outcome), "refused_field": field}


def _day_sent(data: QueryDict, today: date) -> date:
    try:
        return DayField(required=False).clean(data.get("date")) or today
    except forms.ValidationError:
        return today


@public
def quote_form(request: HttpRequest, code: str) -> HttpResponse:
    timeline = published_timeline(code, request.user)
    data = sent(request)
    user = request.user
    today = timeline.today()
    decree = timeline.decree
    files = isinstance(user, User) and user.insurer is not None and user.insurer.may_write_in(decree.jurisdiction)
    form = RiskForm(data, tariff_of(timeline.nearest(_day_sent(data, today))), today, anonymous=not files)
    form.request["tariff"] = code
    context: dict[str, Any] = {"decree": decree, "form": form, "link": f"{request.path}?{form.link.urlencode()}"}
    if isinstance(user, User) and files and form.category:
        offer = context["offer"] = OfferFields(form)
        if "file-quote" in request.POST and not form.unreadable:
            try:
                return redirect(file_quote(offer.proposal, user))
            except NotAllowed as refusal:
                context["not_filed"] = refusal
        checked = context["checked"] = QuoteChecker(user.employer, user).check(offer.proposal)
        outcome = checked.outcome
    else:
        outcome = Catalogue().rate(form.request)
    insist = "show-premium" in data or "file-quote" in data
    context |= result_of(form, outcome, insist) | {"posts": files, "runs_out": last_day_notice(timeline)}
    return render(request, "quotes/form.html", context)


@allow(*AUTHORITY)
def draft_quote(request: SignedIn, pk: int) -> HttpResponse:
    version = get_object_or_404(TariffVersion, pk=pk, decree__jurisdiction__in=request.user.workplaces())
    try:
        tariff = tariff_of(version)
    except BrokenTariff as broken:
        messages.error(
            request, _("This draft cannot be quoted yet: %(problem)s") % {"problem": say(broken.problems[0].message)}
        )
        return redirect(version)
    form = RiskForm(sent(request), tariff, version.valid_from, anonymous=True)
    outcome = rate_on(version, form.request)
    may_keep = version.is_draft and request.user.has_role(Role.EDITOR)
    if may_keep and "keep-example" in request.POST and isinstance(outcome.result, Rating) and not form.unreadable:
        _keep_example(version, form.request, outcome.result, request.user)
        messages.success(request, _("The worked example was added. Check its premium against the decree."))
        return redirect(version)
    context = {"decree": version.decree, "draft": version, "form": form, "posts": True, "may_keep": may_keep}
    return render(request, "quotes/form.html", context | result_of(form, outcome, "show-premium" in sent(request)))


@act()
def _keep_example(version: TariffVersion, request: Request, rating: Rating, by: User) -> None:
    examples = version.workedexample_set
    taken = set(examples.values_list("code", flat=True))
    number = next(n for n in range(1, len(taken) + 2) if f"example_{n}" not in taken)
    example = examples.create(
        code=f"example_{number}",
        position=max(examples.values_list("position", flat=True), default=0) + 1,
        label=rating.category.category.label or {language(): rating.category.category.code},
        request=storable({key: value for key, value in request.items() if value}),
        minimum=rating.minimum,
        maximum=rating.maximum,
        levies=rating.levies,
    )
    version.authors.add(by)
    log.record(log.Action.DRAFT_CHANGED, by, version, reason=version.purpose, example=example.code)
