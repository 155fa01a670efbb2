"""An installation of release 0.1.0 is offered the better transcriptions, and its staff publish them."""

import io
from datetime import date, timedelta

import pytest
from django.core.management import call_command

from policies.models import Policy
from tariffs.catalogue import Catalogue, spec_of
from tariffs.models import Decree, OfferedCorrection, TariffVersion
from tariffs.publishing import versions
from tariffs.shipping.textformat import DATA, read_folder
from tariffs.storage import content_hash
from tests.conftest import make_user, signed_in
from tests.engine.shipped import CODES
from tests.operations import register
from tests.operations.inside import inside
from tests.operations.release import RELEASES, restored
from tests.tariffs.pages import at, opened

pytestmark = pytest.mark.slow
FRAUD = {
    "tariff": "cv-maritime",
    "category": "ship",
    "risk": {"covers": ["cargo"], "age_years": 10, "gross_tonnage": 1000},
    "history": [{"claims": [{}, {}]}, {"claims": [{"cause": "fraud"}]}],
}


def setup(*flags):
    call_command("setup", *flags, stdout=io.StringIO())
    return sorted(offer.draft.decree.code for offer in OfferedCorrection.objects.exclude(draft=None))


def publish(draft, editor, approver):
    opened(editor, at("version_submit", draft)).send()
    page = opened(approver, at("version_publish", draft))
    assert "The version is published" in page.send(replace="on", backdate="on").text
    return page.text


def staff():
    return signed_in(make_user("editor", "editor")), signed_in(make_user("approver", "approver"))


def offered_and_published():
    editor, approver = staff()
    prices = list(Policy.objects.values_list("movements__premium", flat=True).order_by("movements"))
    assert setup() == setup() == CODES
    assert Catalogue().rate(FRAUD).result.minimum == 2_400_000

    versions.discard(OfferedCorrection.objects.first().draft, "Not now", None)
    assert (len(setup()), setup("--offer-again")) == (4, CODES)
    for offer in OfferedCorrection.objects.exclude(draft=None):
        assert "Why this release corrects the tariff" in publish(offer.draft, editor, approver)
    assert Catalogue().rate(FRAUD).result.minimum == 2_640_000
    for decree in Decree.objects.all():
        assert decree.versions.standing().get().content_hash == content_hash(read_folder(DATA / decree.code).spec)
    setup("--offer-again")
    assert not TariffVersion.objects.exclude(status="published").exists()
    assert prices == list(Policy.objects.values_list("movements__premium", flat=True).order_by("movements"))
    return register.faults()


def test_the_corrections_come_as_drafts_and_once_published_give_todays_tariffs(tmp_path):
    assert inside(restored(RELEASES / "0.1.0.tar.gz", tmp_path), offered_and_published) == []


def amended_and_then_offered():
    editor, approver = staff()
    first = TariffVersion.objects.get(decree__code="cv-maritime", number=1)
    own = versions.amend(first, date.today() - timedelta(days=10), "The staff's own", None)
    own.workedexample_set.all().delete()
    own.step_set.create(code="stamp", kind="fee", amount="500", source="Notice 1", label={"en": "Stamp"}, position=9999)
    own.clause_set.filter(code="refunds").update(official="The official words.")
    own.step_set.filter(code="claims_loading").update(when="claims + frauds >= 1")
    versions.publish_unreviewed(own)
    setup()
    offer = OfferedCorrection.objects.get(version__decree__code="cv-maritime", version=own)
    page = opened(editor, at("workbench", offer.draft)).text
    assert "Both the authority and the release changed these" in page and "Kept: claims + frauds >= 1" in page
    spec = spec_of(offer.draft)
    assert [clause.official for clause in spec.clauses if clause.official] == ["The official words."]
    publish(offer.draft, editor, approver)
    rating = Catalogue().rate(FRAUD).result
    return [str(rating.minimum), str(rating.levies)]


def test_the_staffs_own_changes_are_kept_and_a_conflict_is_named(tmp_path):
    assert inside(restored(RELEASES / "0.1.0.tar.gz", tmp_path), amended_and_then_offered) == ["2640000", "500"]
