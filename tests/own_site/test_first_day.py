"""An installation for one country, from its empty home to its first certificate."""

import html
import re
from urllib.parse import urlsplit

import pytest
from django.test import Client

from accounts.models import Insurer, Invitation, Jurisdiction, User
from tariffs.models import TariffVersion
from tariffs.publishing.versions import publish
from tariffs.shipping.shipped import install_example_index_values, shipped_by_code
from tariffs.shipping.textformat import read_yaml
from tests.conftest import make_insurer, make_user, signed_in
from tests.office import SEAT_600, VAN, Office, Refused
from tests.own_site.conftest import set_up

ASKS_WHICH = re.compile(r'<select name="(tariff|decree)"|<select id="filter-decree"|Elija una tarifa')


def open_steps(user):
    """The steps that the reader can take now, and where each leads."""
    steps = signed_in(user).get("/").context["first_steps"]
    return {step.label: step.url for step, is_own in steps if is_own and step.url and not step.is_done}


def test_the_checklist_leads_each_role_to_the_first_certificate(emptied, settings):
    settings.PRODUCTION = True
    set_up("--only", "gq-2020")
    settings.PRODUCTION = False
    approver = make_user("approver", "approver")
    authority, steps = Office(approver), open_steps(approver)
    assert len(steps) == 4 and all(authority.read(url) for url in steps.values())
    authority.send(steps["Give the authority's name, crest and contact"], authority="Ours", default_language="en")
    assert "Ours</title>" in Client().get("/").content.decode()
    editor = make_user("editor", "editor")
    assert "Review the tariff and publish it This step is for: Approver" in Office(editor).read("/")
    publish(TariffVersion.objects.get(), approver)
    invitation_page = authority.send(steps["Add an insurer"], name="Alfa Test", code="alfa")
    assert list(open_steps(approver)) == ["Invite an insurer's manager"]
    form, insurer = authority.client.get(invitation_page).context["form"], Insurer.objects.get(code="ALFA")
    authority.send(
        invitation_page,
        email="new@example.org",
        **{name: form[name].value() for name in ("language", "role", "insurer")},
    )
    assert (Invitation.objects.get().role, Invitation.objects.get().insurer) == ("manager", insurer)
    assert "not accepted yet" in authority.read("/")
    manager, clerk = make_user("manager", "manager", insurer), make_user("clerk", "clerk", insurer)
    assert open_steps(approver) == {}
    assert list(open_steps(manager)) == ["Complete the letterhead", "Quote a risk and file it"]
    assert open_steps(clerk) == {"Quote a risk and file it": "/tariffs/gq-2020/quote/"}
    quote = Office(clerk).file("gq-2020", VAN, holder_id="H-1", plate="LT-1")
    assert list(open_steps(clerk).values()) == [quote.get_absolute_url()]
    Office(clerk).issue(quote, plate="LT-1")
    assert not any("first certificate" in Office(user).read("/") for user in (approver, editor, manager, clerk))


def test_with_no_tariff_it_begins_with_the_jurisdiction(emptied):
    set_up("--only", "none")
    operator = User.objects.create_superuser("operator")
    details = {"code": "xx", "name_en": "Testland", "authority": "Ours", "language": "en", "time_zone": "UTC"}
    Office(operator).send(open_steps(operator)["Add your jurisdiction"], **details)
    assert open_steps(make_user("editor", "editor")) == {"Enter the tariff and send it for review": "/admin/"}


def test_an_index_unit_with_no_value_is_a_step():
    editor = make_user("editor", "editor", jurisdictions=["ve"])
    assert list(open_steps(editor)) == ["Enter today's value of the tariff's index unit"]
    install_example_index_values()
    assert open_steps(editor) == {}


def test_an_approver_adds_an_insurer_once_and_only_where_they_work(insurer):
    local = Office(make_user("local", "approver", jurisdictions=["gq"]))
    for details, cause in (
        ({"code": "alfa"}, "Another insurer has this code"),
        ({"code": "A B"}, "valid value"),
        ({"name": "ALFA test  insurance."}, "already in the register, with the code ALFA"),
        ({"tax_id": "alfa 1"}, "already in the register"),
        ({"jurisdictions": Jurisdiction.objects.get(code="es").pk}, "valid choice"),
    ):
        with pytest.raises(Refused, match=cause):
            local.send("/licences/new/", **{"name": "New Test", "code": "NEW"} | details)
    local.send("/licences/new/", name="New Test", code="NEW")
    assert Insurer.objects.get(code="NEW").licences.get().jurisdiction.code == "gq"


def test_inviting_a_manager_preselects_manager_and_a_colleague_clerk(operator, manager):
    assert signed_in(operator).get("/team/invite/manager/").context["form"]["role"].value() == "manager"
    assert signed_in(manager).get("/team/invite/").context["form"]["role"].value() == "clerk"


def words_of_other_countries(own_code):
    found = {"Lisbon", "Portugal", "France"}
    for code, folder in shipped_by_code().items():
        header = read_yaml(folder / "decree.yaml")
        place = header["jurisdiction"]
        names = place["name"].values() if isinstance(place["name"], dict) else [place["name"]]
        if code != own_code:
            found |= {code, *names, place["authority"], place["time_zone"], header["currency"]}
    return re.compile(rf"\b({'|'.join(map(re.escape, found))})\b")


def walk(client):
    """Each kind of page that links lead to from the home page."""
    seen = set()
    waiting = ["/", "/api/v1/docs", "/api/v1/openapi.json", "/api/v1/tariffs", "/nowhere/"]
    while waiting:
        url = waiting.pop()
        response = client.get(url, follow=True, headers={"Accept-Language": "es"})
        assert response.status_code < 500, url
        if not response["Content-Type"].startswith(("text/html", "application/json")):
            continue
        text = response.content.decode()
        yield url, html.unescape(text)
        for link in map(html.unescape, re.findall(r'<a [^>]*href="(/[^"#]*)', text)):
            kind = re.sub(r"\d+", "", urlsplit(link).path)
            if kind not in seen and not re.search(r"export|gazette|pdf|^/documents/|^/fleets/templates/.", link):
                seen.add(kind)
                waiting.append(link)


def test_no_page_names_another_country_or_asks_which_tariff(emptied):
    code = "es-1964"
    set_up("--only", code)
    manager = make_user("manager", "manager", make_insurer("ALFA", "Alfa Test"))
    Office(manager).insure(code, SEAT_600, plate="LT-1")
    foreign, faults, walked = words_of_other_countries(code), [], set()
    for client in (Client(), signed_in(manager), signed_in(User.objects.create_superuser("operator"))):
        for url, text in walk(client):
            walked.add(urlsplit(url).path)
            faults += [f"{url}: {found[0]}" for found in (foreign.search(text), ASKS_WHICH.search(text)) if found]
    assert not faults, "\n".join(faults)
    assert {"/fleets/upload/", "/policies/declared/new/", "/market/", f"/tariffs/{code}/quote/"} <= walked


def test_with_one_tariff_the_links_and_forms_go_straight_to_it(emptied):
    set_up("--only", "es-1964")
    boss = Office(make_user("manager", "manager", make_insurer("ALFA", "Alfa Test")))
    assert boss.client.get("/tariffs/").url == "/tariffs/es-1964/"
    assert boss.client.get("/market/").url == "/market/es-1964/"
    for page in ("/quotes/", "/policies/"):
        assert boss.client.get(page).context["links"][0][1] == "/tariffs/es-1964/quote/"
    loading = {"percent": "20", "valid_from": "2030-01-01"}
    with pytest.raises(Refused, match="valid choice"):
        boss.send("/loadings/new/", decree="gq-2020", **loading)
    boss.send("/loadings/new/", **loading)
    assert "20" in boss.read("/loadings/")
