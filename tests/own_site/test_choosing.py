"""Which shipped tariffs an installation has, and when they go live."""

from dataclasses import replace

import pytest
from django.core.management import CommandError

from accounts.models import Jurisdiction
from tariffs.catalogue import Catalogue
from tariffs.corrections import offering
from tariffs.models import Decree, OfferedCorrection, Status, TariffVersion
from tariffs.publishing.versions import publish, publish_unreviewed, return_to_draft
from tariffs.shipping import shipped
from tariffs.shipping.textformat import DATA, read_folder
from tariffs.storage import content_hash
from tests.conftest import make_user
from tests.office import VAN, Office
from tests.own_site.conftest import set_up


def installed():
    return list(Decree.objects.values_list("code", flat=True))


def set_up_production(settings, *arguments):
    settings.PRODUCTION = True
    said = set_up(*arguments)
    settings.PRODUCTION = False
    return said


@pytest.fixture
def earlier_release(monkeypatch):
    """It ships gq-2020 with another article on rounding, until the function that is given is called."""
    folder = read_folder(DATA / "gq-2020")
    earlier = replace(folder, spec=folder.spec.model_copy(update={"rounding_source": "Art. 99"}))
    corrections = [{"replaces": content_hash(earlier.spec), "reasons": [{"source": "Art. 8", "text": {"en": "Slip"}}]}]
    monkeypatch.setattr(shipped, "read_folder", lambda _path: earlier)

    def upgrade():
        monkeypatch.setattr(shipped, "read_folder", read_folder)
        monkeypatch.setattr(offering, "read_corrections", lambda _path: corrections)

    return upgrade


def test_the_choice_is_remembered_and_can_be_widened(emptied):
    set_up("--only", "gq-2020")
    set_up()
    assert installed() == list(Catalogue().listed) == ["gq-2020"]
    assert [place.code for place in Jurisdiction.objects.all()] == ["gq"]
    set_up("--only", "GQ-2020,cv-maritime")
    assert installed() == ["cv-maritime", "gq-2020"]


@pytest.mark.parametrize("words", [[], ["none"]])
def test_none_can_be_chosen(emptied, words):
    set_up("--only", *words)
    set_up()
    assert not installed() and not Jurisdiction.objects.exists()


@pytest.mark.parametrize("words", [["gq-2020", "gq-2021"], ["none", "gq-2020"]])
def test_a_wrong_code_changes_nothing(words):
    with pytest.raises(CommandError, match=r"No shipped tariff has the code .* cv-maritime"):
        set_up("--only", *words)
    assert len(Catalogue().listed) == 5


def test_a_late_choice_hides_only_what_nobody_uses(clerk):
    Office(clerk).file("gq-2020", VAN)
    assert "gq-2020 has quotes, so it stays" in set_up("--only", "pa-2006")
    assert list(Catalogue().listed) == ["gq-2020", "pa-2006"]
    set_up("--only", "ve-2003")
    assert list(Catalogue().listed) == ["gq-2020", "ve-2003"]


def test_a_chosen_tariff_is_still_offered_corrections(emptied, earlier_release):
    set_up("--only", "gq-2020")
    earlier_release()
    assert "Corrections await review" in set_up()
    assert installed() == ["gq-2020"]


def test_in_production_a_transcription_waits_for_an_approver(emptied, settings, client):
    assert "gq-2020 goes live once an approver" in set_up_production(settings, "--only", "gq-2020")
    set_up()
    assert client.get("/tariffs/gq-2020/quote/").status_code == 404
    assert not Catalogue().timelines
    approver, version = Office(make_user("approver", "approver")), TariffVersion.objects.get()
    page = f"/admin/tariffs/tariffversion/{version.pk}/publish/"
    assert "publishing it accepts it as yours" in approver.read(page)
    assert Office(make_user("editor", "editor")).client.post(page).status_code == 403
    approver.send(page, reviewed_hash=approver.client.get(page).context["form"].initial["reviewed_hash"])
    version.refresh_from_db()
    assert (version.approver, version.content_hash) == (approver.user, content_hash(read_folder(DATA / "gq-2020").spec))
    assert client.get("/tariffs/gq-2020/quote/").status_code == 200


def test_every_shipped_transcription_can_be_accepted(emptied, settings):
    set_up_production(settings)
    approver = make_user("approver", "approver")
    for version in shipped.awaiting_acceptance():
        publish(version, approver)
    assert list(Catalogue().listed) == sorted(shipped.shipped_by_code())


def test_an_existing_installation_stays_live_in_production(settings):
    assert set_up_production(settings) == ""
    assert len(Catalogue().listed) == 5


def test_a_release_replaces_a_transcription_that_nobody_has_accepted(emptied, settings, earlier_release):
    set_up_production(settings, "--only", "gq-2020")
    earlier_release()
    set_up_production(settings)
    version = TariffVersion.objects.get()
    assert (version.status, version.number, version.rounding_source) == (Status.IN_REVIEW, 1, "Art. 8")


def test_one_changed_before_it_was_accepted_is_offered_corrections(emptied, settings, earlier_release):
    set_up_production(settings, "--only", "gq-2020")
    version = TariffVersion.objects.get()
    return_to_draft(version, "A slip", make_user("approver", "approver"))
    TariffVersion.objects.update(several_uses_source="As the staff read it")
    publish_unreviewed(version)
    earlier_release()
    set_up_production(settings)
    draft = OfferedCorrection.objects.get().draft
    assert (draft.rounding_source, draft.several_uses_source) == ("Art. 8", "As the staff read it")
