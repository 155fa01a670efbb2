"""The part of the renewal page that asks the risk again."""

from datetime import date

from django.http import QueryDict

from quotes.forms.risk import RiskForm, form_data
from tariffs.catalogue import Catalogue, tariff_of
from tariffs.engine.lengths import UP_TO_A_YEAR
from tariffs.engine.messages import Refused
from tariffs.engine.questions import Question
from tariffs.engine.request import Request, unchecked_request

from ..models import Cover
from ..timeline.carried_risk import in_use, newly_asked, questions_of, unanswered
from ..timeline.next_term import next_request, version_of_renewal


class Restating:
    """The risk and its term, asked again where the new version has other questions or several lengths of cover."""

    def __init__(self, data: QueryDict, cover: Cover, starts: date, catalogue: Catalogue) -> None:
        version = version_of_renewal(cover, starts, catalogue)
        tariff = tariff_of(version)
        carried = next_request(cover, starts, version)
        questions = questions_of(tariff, carried)
        category = tariff.categories.get(carried["category"])
        self.new = newly_asked(questions_of(tariff_of(cover.quote.version), cover.quote.request), questions)
        self.form: RiskForm | None = None
        self.restated: Request = {}
        is_settled = category and category.lengths is UP_TO_A_YEAR and not any(unanswered(questions, carried["risk"]))
        if is_settled and not self.new:
            return
        sent = data if "category" in data else form_data(carried)
        self.form = RiskForm(sent, tariff, starts, {"date": starts.isoformat()})
        self.form.ask_length(starts)
        typed = self.form.request
        keys = ("category", "also", "until")
        differing = {key: typed.get(key) for key in keys if (typed.get(key) or None) != (carried.get(key) or None)}
        self.restated = unchecked_request(differing)
        if typed["until"] is None and self.form.category:
            self.restated["until"] = self.form.category.lengths.usual_last_day(starts).isoformat()
        # Only what differs is kept as the renewal's own, so that a change that is learnt of later still reaches it.
        asked = questions_of(tariff, typed)
        was = carried["risk"]
        changed = {
            code: typed["risk"].get(code)
            for code, question in asked.items()
            if _differs(question, was.get(code), typed["risk"].get(code))
        }
        self.restated["risk"] = changed if "category" in data else {}


def _differs(question: Question, carried: object, typed: object) -> bool:
    try:
        return bool(in_use(question, carried) != in_use(question, typed))
    except Refused:
        return True
