from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.core import mail
from django.db.models import F
from django.test import Client

from accounts.lockout import FAILURES_FROM_ANYWHERE
from accounts.models import User
from tests.conftest import signed_in
from tests.office import words

from .helpers import NEW_PASSWORD, PASSWORD, is_in, last_change, mailed_path, sign_in, with_password

CHOSEN = {"new_password1": NEW_PASSWORD, "new_password2": NEW_PASSWORD}


@pytest.fixture(autouse=True)
def clerk(clerk):
    return with_password(clerk)


def guess(times, name="clerk", **request):
    return [sign_in(name, "wrong", **request)[1].status_code for _ in range(times)]


@pytest.mark.parametrize("name", ["clerk", " Clerk ", "CLERK@example.org"])
def test_a_password_signs_in_by_username_or_address(name):
    assert is_in(sign_in(name)[0])


def test_five_wrong_passwords_lock_the_account_for_a_quarter_of_an_hour():
    assert guess(2) + guess(1, "Clerk") + guess(2, "clerk@example.org") == [200, 200, 200, 200, 429]
    client, response = sign_in("clerk")
    assert (response.status_code, response["Retry-After"], is_in(client)) == (429, "900", False)
    assert "Wait 15 minutes, or choose a new password" in words(response)
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert is_in(sign_in("clerk")[0])


def test_a_lockout_spares_colleagues_and_the_owners_other_addresses(manager):
    guess(5)
    assert is_in(sign_in(with_password(manager).username)[0])
    assert is_in(sign_in("clerk", REMOTE_ADDR="192.0.2.9")[0])


def test_guesses_from_many_addresses_lock_the_account_everywhere():
    statuses = [guess(1, REMOTE_ADDR=f"192.0.2.{n}")[0] for n in range(FAILURES_FROM_ANYWHERE)]
    assert statuses == [200] * (FAILURES_FROM_ANYWHERE - 1) + [429]
    assert not is_in(sign_in("clerk", REMOTE_ADDR="198.51.100.1")[0])


@pytest.mark.parametrize(
    ("proxies", "forwarded"), [(0, "192.0.2.{}"), (1, "192.0.2.{}, 198.51.100.1"), (1, "2001:db8::{}"), (1, "junk{}")]
)
def test_a_made_up_address_does_not_escape_the_count(settings, proxies, forwarded):
    settings.TRUSTED_PROXIES = proxies
    assert [guess(1, HTTP_X_FORWARDED_FOR=forwarded.format(n))[0] for n in range(1, 6)][-1] == 429


def test_an_unknown_name_is_answered_like_a_known_one():
    assert words(sign_in("nobody", "wrong")[1]) == words(sign_in("clerk", "wrong")[1])
    assert guess(4, "Nobody") == guess(4)


def test_the_admin_has_no_sign_in_of_its_own(operator, client):
    response = client.post("/admin/login/", {"username": with_password(operator).username, "password": PASSWORD})
    assert response.url.startswith("/sign-in/")
    assert not is_in(client)


def test_signing_in_leads_only_to_this_site(client):
    sent = {"username": "clerk", "password": PASSWORD}
    assert client.post("/sign-in/?next=/policies/", sent).url == "/policies/"
    assert client.post("/sign-in/?next=//elsewhere.example/", sent).url == "/"
    assert client.get("/sign-in/code/?next=//elsewhere.example/").url == "/"


def test_a_mailed_link_sets_a_password_once_unlocks_and_ends_other_sessions(clerk, client):
    elsewhere = signed_in(clerk)
    guess(5)
    client.post("/password-reset/", {"email": "Clerk@example.org"})
    link = mailed_path()
    form = client.get(link).url
    assert "too common" in words(client.post(form, dict.fromkeys(CHOSEN, "password1234")))
    assert client.post(form, CHOSEN).url == "/sign-in/"
    assert (is_in(client), is_in(elsewhere), is_in(sign_in("clerk", NEW_PASSWORD)[0])) == (False, False, True)
    assert "already used, or has expired" in words(Client().get(link, follow=True))
    assert last_change() == ("clerk", "clerk", {"password": (None, True)})
    assert mail.outbox[-1].subject == "Your password was changed."


def test_a_reset_tells_nobody_which_addresses_have_accounts(manager):
    User.objects.filter(pk=manager.pk).update(is_active=False)
    pages = {
        words(Client().post("/password-reset/", {"email": f"{name}@example.org"}, follow=True))
        for name in ("clerk", "manager", "nobody")
    }
    assert (len(pages), [each.to for each in mail.outbox]) == (1, [["clerk@example.org"]])


def test_a_reset_link_names_the_site_and_dies_with_the_account(client, settings):
    client.post("/password-reset/", {"email": "clerk@example.org"}, HTTP_HOST="localhost")
    assert f"{settings.SITE_URL}/password-reset/" in mail.outbox[0].body
    User.objects.update(is_active=False)
    assert "has expired" in words(client.get(mailed_path(), follow=True))


def test_changing_the_password_needs_the_old_one_and_keeps_only_this_session(clerk):
    here, there = signed_in(clerk), signed_in(clerk)
    assert "The password is wrong" in words(here.post("/account/password/", {"old_password": "guess", **CHOSEN}))
    assert NEW_PASSWORD not in AccessAttempt.objects.get().post_data
    assert here.post("/account/password/", {"old_password": PASSWORD, **CHOSEN}).url == "/account/"
    assert (is_in(here), is_in(there), is_in(sign_in("clerk", NEW_PASSWORD)[0])) == (True, False, True)


def test_the_account_page_changes_details_and_no_right(clerk):
    signed_in(clerk).post("/account/", {"first_name": "Ana", "language": "pt", "role": "manager", "is_superuser": "on"})
    clerk.refresh_from_db()
    assert (clerk.first_name, clerk.language, clerk.role, clerk.is_superuser) == ("Ana", "pt", "clerk", False)


def test_a_new_address_needs_the_password_and_is_told_to_the_old_one(clerk, manager):
    def change(email, password=PASSWORD):
        return signed_in(clerk).post("/account/email/", {"email": email, "old_password": password}, follow=True)

    assert "The password is wrong" in words(change("new@example.org", "guess"))
    assert "already has an account" in words(change("Manager@example.org"))
    assert "new@example.org" in words(change("new@example.org"))
    assert [each.to for each in mail.outbox] == [["clerk@example.org"]]
    assert last_change()[2] == {"email": ("clerk@example.org", "new@example.org")}


def test_a_demo_account_made_after_a_production_server_started_cannot_get_in(clerk, production):
    client = signed_in(clerk)
    assert is_in(client)
    User.objects.update(is_demo=True)
    assert not is_in(client)
    assert "cannot be used in production" in words(sign_in("clerk", client=client)[1])
