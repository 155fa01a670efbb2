"""Reads from the address which book, months, insurer and category a report is for."""

from datetime import date
from typing import Any

from django import forms
from django.db.models import Max, Min
from django.http import Http404
from django.utils.translation import gettext as _

from accounts.access import SignedIn
from accounts.models import Insurer
from common.period import Period
from tariffs.catalogue import Timeline
from tariffs.engine.term import add_months

from ..books import BookOfBusiness, Scope, show_month, timelines_of
from ..models import MarketTotal
from ..summary.figures import month_end
from ..summary.freshness import freshen

MOST_MONTHS = 120


def timeline_or_404(request: SignedIn, code: str) -> Timeline:
    if (timeline := timelines_of(request.user).get(code)) is None:
        raise Http404
    return timeline


class MonthField(forms.Field):
    """Any month is taken. The list offers those from `first` to `last`."""

    def __init__(self, label: str, first: date, last: date) -> None:
        months = [(f"{month:%Y-%m}", show_month(month)) for month in reversed(Period(first, last).months)]
        super().__init__(label=label, widget=forms.Select(choices=months))
        self.last = last

    def to_python(self, value: Any) -> date:
        try:
            month = date.fromisoformat(f"{value}-01")
        except ValueError:
            month = date.min
        if month.day != 1 or not date(1800, 1, 1) <= month <= self.last:
            raise forms.ValidationError(_("Choose a month up to %(month)s.") % {"month": show_month(self.last)})
        offered = self.widget.choices
        if (value, show_month(month)) not in offered:
            self.widget.choices = [*offered, (value, show_month(month))]
        return month


class ScopeForm(forms.Form):
    """A term that is absent takes its default. So does one that is wrong, and the form says so."""

    def __init__(self, request: SignedIn, code: str) -> None:
        super().__init__({})
        freshen(request)
        self.request = request
        self.user = request.user
        self.timeline = timeline_or_404(request, code)
        self.today = self.timeline.today()
        self.defaults = dict[str, Any]()
        months = MarketTotal.objects.visible_to(self.user).filter(decree=self.timeline.decree, whole_month__in=[True])
        spans = list(months.values_list("currency").annotate(last=Max("day"), first=Min("day")).order_by("-last"))
        self.first_month = min((span[2] for span in spans), default=self.today.replace(day=1))
        currencies = [span[0] for span in spans] or [self.timeline.nearest(self.today).currency]
        self.defaults["currency"] = currencies[0]
        if len(currencies) > 1:
            choices = [(currency, currency) for currency in currencies]
            self.ask("currency", forms.ChoiceField(label=_("Currency"), choices=choices), currencies[0])
        self.insurers = {
            each.pk: each for each in ([self.user.employer] if self.user.insurer_id else Insurer.objects.all())
        }

    def ask(self, name: str, field: forms.Field, default: Any = "", written: Any = None) -> None:
        self.fields[name] = field
        self.defaults[name] = default
        self.data = {**self.data, name: self.request.GET.get(name) or (default if written is None else written)}

    def ask_months(self, count: int, whole: bool = False) -> None:
        """The last `count` months by default. With `whole`, the month in progress is left out."""
        last = add_months(self.today.replace(day=1), -1 if whole else 0)
        since = add_months(last, 1 - count)
        for name, label, month in (("since", _("From"), since), ("until", _("To"), last)):
            self.ask(name, MonthField(label, min(since, self.first_month), last), month, f"{month:%Y-%m}")

    def ask_insurer(self) -> None:
        if not self.user.insurer_id:
            licensed = Insurer.objects.filter(licences__jurisdiction=self.timeline.decree.jurisdiction)
            field = forms.ModelChoiceField(
                licensed, to_field_name="code", empty_label=_("All insurers"), required=False
            )
            field.label = _("Insurer")
            self.ask("insurer", field, None, "")

    def ask_category(self, blank: str) -> None:
        categories = [("", blank), *BookOfBusiness(self.timeline, "", self.today).categories.items()]
        self.ask("category", forms.ChoiceField(label=_("Category"), choices=categories, required=False))

    def clean(self) -> None:
        if "since" in self.fields:
            since, until = (self.cleaned_data.get(name) or self.defaults[name] for name in ("since", "until"))
            if not since <= until < add_months(since, MOST_MONTHS):
                self.add_error("since", _("Choose from 1 to %(count)s months.") % {"count": MOST_MONTHS})
                self.cleaned_data.pop("until", None)

    def value(self, name: str) -> Any:
        self.is_valid()
        return self.cleaned_data.get(name) or self.defaults.get(name)

    def scope(self, period: Period | None = None) -> Scope:
        period = period or Period(self.value("since"), min(month_end(self.value("until")), self.today))
        book = BookOfBusiness(self.timeline, self.value("currency"), self.today)
        insurer = self.value("insurer")
        return Scope(self.user, book, period, self.insurers, self.user.insurer or insurer, self.value("category") or "")
