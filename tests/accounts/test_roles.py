"""Roles, tenancy, and the admin's pages about people and organisations."""

from datetime import date

import pytest
from django.contrib.contenttypes.models import ContentType
from django.db import IntegrityError, transaction
from django.http import HttpResponse
from django.urls import path

from accounts.models import AuditEntry, Holiday, Jurisdiction, Licence, User
from audit import log
from tests.conftest import make_user, signed_in
from tests.office import VAN, Office

from .helpers import NEW_PASSWORD, is_in, last_change, sign_in


def test_a_view_that_declares_nothing_is_closed_to_everyone(settings, operator, client):
    from config import urls

    settings.ROOT_URLCONF = (*urls.urlpatterns, path("forgotten/", lambda _request: HttpResponse()))
    assert (client.get("/forgotten/").status_code, signed_in(operator).get("/forgotten/").status_code) == (302, 403)


def test_the_operator_acts_for_the_authority_and_never_for_an_insurer(operator, clerk):
    assert [operator.has_role(role) for role in ("approver", "inspector", "manager")] == [True, True, False]
    assert (operator.is_staff, clerk.is_staff) == (True, False)


@pytest.mark.parametrize("wrong", [{"role": "editor"}, {"insurer": None}, {"is_superuser": True}])
def test_the_database_refuses_to_mix_an_insurers_rights_with_the_authoritys(clerk, wrong):
    with pytest.raises(IntegrityError), transaction.atomic():
        User.objects.update(**wrong)


def test_a_record_is_seen_by_its_insurer_and_its_authority(clerk, other_clerk, operator):
    licence = clerk.insurer.licences.first()
    log.record(log.Action.SETTING_CHANGED, None, licence)
    codes = set(Jurisdiction.objects.values_list("code", flat=True))
    local = make_user("local", "inspector", jurisdictions=[licence.jurisdiction.code])
    foreign = make_user("foreign", "inspector", jurisdictions=codes - {licence.jurisdiction.code})
    readers = (clerk, local, operator, other_clerk, foreign, make_user("roleless", ""))
    seen = [AuditEntry.objects.visible_to(user).filter(subject=str(licence)).exists() for user in readers]
    assert seen == [True, True, True, False, False, False]


def test_staff_reach_only_their_own_jurisdiction_in_the_admin():
    here, there = Jurisdiction.objects.all()[:2]
    theirs = Holiday.objects.create(jurisdiction=there, day=date(2030, 1, 2), name="Their day")
    client = signed_in(make_user("local", "approver", jurisdictions=[here.code]))
    assert list(client.get("/admin/accounts/jurisdiction/").context["cl"].queryset) == [here]
    for page in ("change", "delete", "history"):
        assert client.post(f"/admin/accounts/holiday/{theirs.pk}/{page}/", {"post": "yes"}).url == "/admin/"
    for place in (there, here):
        client.post("/admin/accounts/holiday/add/", {"jurisdiction": place.pk, "day": "2030-01-03", "name": "Mine"})
    assert [(day.name, day.jurisdiction) for day in Holiday.objects.all()] == [("Mine", here), ("Their day", there)]
    assert client.post(f"/admin/accounts/jurisdiction/{here.pk}/change/").status_code == 403


def test_the_admin_does_not_turn_a_row_id_into_a_policy_number(clerk, inspector):
    policy = Office(clerk).insure("gq-2020", VAN, plate="LT-1")
    page = f"/admin/r/{ContentType.objects.get_for_model(policy).pk}/{policy.pk}/"
    assert signed_in(inspector).get(page).status_code == 404


def test_only_the_operator_opens_users_and_insurers_in_the_admin(approver, clerk):
    for page in ("user/", "user/add/", f"user/{clerk.pk}/password/", f"user/{approver.pk}/change/", "insurer/"):
        assert signed_in(approver).get(f"/admin/accounts/{page}").status_code == 403
        assert signed_in(clerk).get(f"/admin/accounts/{page}", follow=True).status_code == 403


def test_the_operators_changes_in_the_admin_are_logged(operator, clerk):
    client, page = signed_in(operator), f"/admin/accounts/user/{clerk.pk}"
    kept = {"email": clerk.email, "language": "en", "insurer": clerk.insurer_id, "is_active": "on"}
    client.post(f"{page}/change/", {**kept, "role": "manager"})
    assert last_change() == ("operator", "clerk", {"role": ("clerk", "manager")})
    client.post(f"{page}/password/", {"password1": NEW_PASSWORD, "password2": NEW_PASSWORD})
    assert last_change() == ("operator", "clerk", {"password": (None, True)})
    assert is_in(sign_in("clerk", NEW_PASSWORD)[0])


def test_the_operator_cannot_change_their_own_rights(operator):
    signed_in(operator).post(f"/admin/accounts/user/{operator.pk}/change/", {"language": "pt", "role": "editor"})
    operator.refresh_from_db()
    assert (operator.language, operator.role, operator.is_superuser, operator.is_active) == ("pt", "", True, True)


def test_a_licence_is_granted_in_the_admin_and_logged_with_its_authority(operator):
    client, (here, there) = signed_in(operator), Jurisdiction.objects.all()[:2]
    rows = {"name": "Gamma Test", "licences-TOTAL_FORMS": 1, "licences-INITIAL_FORMS": 0}
    client.post("/admin/accounts/insurer/add/", {"code": "GAMMA", **rows, "licences-0-jurisdiction": here.pk})
    first = Licence.objects.get()
    assert AuditEntry.objects.filter(jurisdiction=here, insurer=first.insurer, action="permission_changed").exists()
    rows |= {"licences-TOTAL_FORMS": 2, "licences-INITIAL_FORMS": 1, "licences-0-id": first.pk}
    rows |= {"licences-0-DELETE": "on", "licences-1-jurisdiction": there.pk}
    page = f"/admin/accounts/insurer/{first.insurer_id}/change/"
    assert client.post(page, rows | {"licences-1-jurisdiction": here.pk}).status_code == 200
    client.post(page, rows)
    assert {each.jurisdiction for each in Licence.objects.all()} == {here, there}
