import io
from datetime import timedelta

import pytest
from django.core import mail
from django.core.management import CommandError, call_command
from django.db.models import F
from django.test import Client

from accounts import people
from accounts.models import AuditEntry, Invitation, Jurisdiction, User
from accounts.rights import Rights
from api.keys import create_key
from common.acts import NotAllowed
from tests.conftest import make_user, signed_in
from tests.office import words

from .helpers import PASSWORD, is_in, last_change, mailed_path


@pytest.fixture
def here():
    return Jurisdiction.objects.first()


@pytest.fixture
def there():
    return Jurisdiction.objects.last()


@pytest.fixture
def local_approver(here):
    return make_user("local", "approver", jurisdictions=[here.code])


def invite(by, role, page="/team/invite/", **more):
    return signed_in(by).post(page, {"email": "new@example.org", "language": "en", "role": role, **more}, follow=True)


def join(path, username="ana", **more):
    client, names = Client(), {"first_name": "Ana", "last_name": "Test", "username": username}
    return client, client.post(path, {**names, "password1": PASSWORD, "password2": PASSWORD, **more})


def test_a_manager_invites_a_clerk_who_gets_those_rights_and_no_more(manager, other_insurer):
    assert "The invitation to new@example.org is queued" in words(invite(manager, "clerk", insurer=other_insurer.pk))
    link = mailed_path()
    assert link.split("/")[2] != Invitation.objects.get().digest
    client, _ = join(link, role="manager", is_superuser="on", email="other@example.org")
    ana = User.objects.get(username="ana")
    assert (Rights.of(ana), ana.email, is_in(client)) == (Rights("clerk", manager.insurer), "new@example.org", True)
    assert last_change()[:2] == ("manager", "ana")
    assert last_change()[2]["role"] == (None, "clerk")
    assert join(link, "again")[1].status_code == 404


def test_without_a_mail_server_the_inviter_is_given_the_link(manager, settings):
    assert "/invitations/" not in words(invite(manager, "clerk"))
    settings.EMAIL_BACKEND = "django.core.mail.backends.console.EmailBackend"
    assert f"{settings.SITE_URL}/invitations/" in words(invite(manager, "clerk"))


@pytest.mark.parametrize("end", ["expired", "withdrawn", "sent again", "sender deactivated", "sender demoted"])
def test_an_invitation_ends(manager, end):
    invite(manager, "clerk")
    link, page = mailed_path(), f"/team/invitations/{Invitation.objects.get().pk}/"
    assert Client().get(link).status_code == 200
    {
        "expired": lambda: Invitation.objects.update(sent_at=F("sent_at") - timedelta(days=7, minutes=1)),
        "withdrawn": lambda: signed_in(manager).post(page, {"withdraw": ""}),
        "sent again": lambda: signed_in(manager).post(page),
        "sender deactivated": lambda: User.objects.update(is_active=False),
        "sender demoted": lambda: User.objects.update(role="clerk"),
    }[end]()
    assert "no longer valid" in words(join(link)[1])
    assert is_in(join(mailed_path())[0]) == (end == "sent again")


def test_a_name_or_address_in_use_is_refused(manager, clerk):
    assert "already has an account" in words(invite(manager, "clerk", email="CLERK@example.org"))
    invite(manager, "clerk")
    for name in ("Clerk", "clerk@example.org"):
        assert "This username is taken" in words(join(mailed_path(), name)[1])


def test_an_approver_invites_staff_of_their_own_jurisdictions(local_approver, here, there):
    invite(local_approver, "inspector", jurisdictions=[here.pk, there.pk])
    assert mail.outbox == []
    invite(local_approver, "inspector", jurisdictions=[here.pk])
    join(mailed_path())
    assert Rights.of(User.objects.get(username="ana")) == Rights("inspector", None, (here,))
    assert AuditEntry.objects.first().jurisdiction == here


def test_an_approver_appoints_a_manager_only_where_they_supervise_the_whole_insurer(local_approver, insurer, here):
    invite(local_approver, "manager", "/team/invite/manager/", insurer=insurer.pk)
    assert mail.outbox == []
    insurer.licences.exclude(jurisdiction=here).delete()
    invite(local_approver, "manager", "/team/invite/manager/", insurer=insurer.pk)
    assert is_in(join(mailed_path())[0])


def test_nobody_grants_more_than_they_hold(manager, clerk, editor, local_approver, other_insurer, here, there):
    for by, rights in (
        (manager, Rights("approver", None, (here,))),
        (manager, Rights("clerk", other_insurer)),
        (clerk, Rights("clerk", clerk.insurer)),
        (editor, Rights("editor", None, (here,))),
        (local_approver, Rights("editor", None, (there,))),
        (local_approver, Rights("editor", None, (here,), is_superuser=True)),
    ):
        with pytest.raises(NotAllowed):
            people.invite("new@example.org", "en", rights, by)


@pytest.mark.parametrize("role", ["clerk", "editor", "inspector"])
def test_the_team_is_closed_to_other_roles(role, request):
    client = signed_in(request.getfixturevalue(role))
    assert [client.get(page).status_code for page in ("/team/", "/team/invite/")] == [403, 403]


def test_each_sees_and_touches_only_their_own_people(manager, clerk, other_clerk, local_approver, operator, editor):
    colleague = make_user("colleague", "editor", jurisdictions=[local_approver.jurisdictions.get().code])
    everyone = {manager, clerk, other_clerk, local_approver, operator, editor, colleague}
    for by, own in ((manager, {manager, clerk}), (local_approver, {local_approver, colleague}), (operator, everyone)):
        client = signed_in(by)
        assert set(client.get("/team/").context["table"].data) == own
        for stranger in everyone - own:
            for page in ("", "deactivate/"):
                assert client.post(f"/team/{stranger.pk}/{page}", {"reason": "x", "role": "clerk"}).status_code == 404


def test_another_insurers_invitation_is_out_of_reach(manager, other_insurer):
    invite(make_user("rival", "manager", other_insurer), "clerk")
    theirs = Invitation.objects.get()
    assert signed_in(manager).post(f"/team/invitations/{theirs.pk}/", {"withdraw": ""}).status_code == 404
    invite(manager, "clerk")
    assert Invitation.objects.contains(theirs)


def test_deactivating_signs_out_for_good_and_is_logged(manager, clerk):
    idle, working, boss = signed_in(clerk), signed_in(clerk), signed_in(manager)
    boss.post(f"/team/{clerk.pk}/deactivate/", {"reason": "Left"})
    assert not is_in(working)
    assert last_change() == ("manager", "clerk", {"is_active": (True, False)})
    assert AuditEntry.objects.visible_to(manager).first().reason == "Left"
    boss.post(f"/team/{clerk.pk}/reactivate/", {"reason": "Came back"})
    clerk.refresh_from_db()
    assert (is_in(idle), is_in(signed_in(clerk))) == (False, True)


def test_a_manager_promotes_a_clerk_and_never_themselves(manager, clerk):
    boss = signed_in(manager)
    boss.post(f"/team/{clerk.pk}/", {"role": "approver"})
    boss.post(f"/team/{clerk.pk}/", {"role": "manager"})
    assert last_change() == ("manager", "clerk", {"role": ("clerk", "manager")})
    assert "Nobody changes their own rights" in words(boss.post(f"/team/{manager.pk}/deactivate/", {"reason": "x"}))
    with pytest.raises(NotAllowed, match="their own rights"):
        people.change_rights(manager, Rights("clerk", manager.insurer), manager)


def test_two_managers_cannot_each_remove_the_other(manager):
    second = make_user("second", "manager", manager.insurer)
    people.set_active(User.objects.get(pk=second.pk), False, manager)
    with pytest.raises(NotAllowed):
        people.set_active(manager, False, second)


def test_moving_staff_is_logged_with_both_authorities(operator, local_approver, here, there):
    signed_in(operator).post(f"/team/{local_approver.pk}/", {"role": "approver", "jurisdictions": [there.pk]})
    assert last_change()[2] == {"jurisdictions": ([here.code], [there.code])}
    assert {entry.jurisdiction for entry in AuditEntry.objects.filter(subject="local")} == {here, there}


def test_an_api_keys_account_is_nobodys_to_reactivate(manager, operator):
    actor = create_key("Broker", manager)[0].actor
    assert signed_in(manager).post(f"/team/{actor.pk}/reactivate/", {"reason": "x"}).status_code == 404
    assert signed_in(operator).get(f"/admin/accounts/user/{actor.pk}/change/").url == "/admin/"


def test_the_team_is_searched_and_downloaded(manager, clerk):
    content = signed_in(manager).get("/team/?q=CLERK&export=csv").getvalue().decode()
    assert "clerk@example.org,Insurer clerk" in content
    assert "manager@" not in content


def test_the_first_operator_is_invited_from_the_command_line(production):
    call_command("invite_operator", "new@example.org", stdout=(output := io.StringIO()))
    client, response = join(output.getvalue().strip().removeprefix("https://tarifario.example.org"))
    assert User.objects.get().is_superuser
    assert "Set up a second factor" in words(client.get(response.url))
    assert last_change()[2]["is_superuser"] == (False, True)
    with pytest.raises(CommandError, match="valid email"):
        call_command("invite_operator", "not an address")


def test_createsuperuser_is_logged():
    call_command("createsuperuser", username="first", email="first@example.org", interactive=False)
    assert last_change() == ("(system)", "first", {"is_superuser": (False, True)})


@pytest.mark.parametrize("typed", ["álvaro", "ALVARO", "NÚÑEZ álv", "nunez"])
def test_the_search_minds_neither_case_nor_accents(manager, clerk, typed):
    User.objects.filter(pk=clerk.pk).update(first_name="Álvaro", last_name="Núñez")
    page = words(signed_in(manager).get("/team/", {"q": typed}))
    assert "Álvaro Núñez" in page and manager.email not in page
