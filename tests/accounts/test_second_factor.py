import pytest
from django.core.management import CommandError, call_command
from django.urls import URLPattern, get_resolver
from django_otp.plugins.otp_static.models import StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from accounts.second_factor import has_second_factor
from tests.conftest import signed_in
from tests.office import words

from .helpers import NEW_PASSWORD, PASSWORD, app_code, enrol, is_in, last_change, mailed_path, sign_in, with_password

CODE = "/sign-in/code/"


@pytest.fixture
def phone(clerk):
    return enrol(signed_in(with_password(clerk)))


def enters(code, name="clerk"):
    client, _ = sign_in(name)
    client.post(CODE, {"code": code})
    return is_in(client)


def plain_routes(patterns, prefix="/"):
    for each in patterns:
        route = prefix + str(each.pattern)
        if not isinstance(each, URLPattern):
            yield from plain_routes(each.url_patterns, route)
        elif not set(route) & set("<(^"):
            yield route, each.callback


def test_after_setting_up_the_password_alone_opens_nothing(phone):
    client, response = sign_in("clerk")
    assert "Enter your code" in words(response)
    assert not is_in(client)
    code = app_code(phone[0], 1)
    assert client.post(f"{CODE}?next=/policies/", {"code": f"{code[:3]} {code[3:]}"}).url == "/policies/"
    assert is_in(client)
    assert last_change() == ("clerk", "clerk", {"second_factor": (False, True)})


def test_a_code_works_once(phone):
    code = app_code(phone[0], 1)
    assert [enters(code), enters(code)] == [True, False]


def test_a_recovery_code_works_once_and_is_not_stored(phone):
    codes = phone[1]
    assert not {code.replace("-", "") for code in codes} & set(StaticToken.objects.values_list("token", flat=True))
    assert [enters(codes[0].upper()), enters(codes[1]), enters(codes[0])] == [True, True, False]
    assert (len(set(codes)), StaticToken.objects.count()) == (10, 8)


def test_wrong_codes_make_even_the_right_one_wait(phone):
    client, _ = sign_in("clerk")
    TOTPDevice.objects.update(throttling_failure_count=7)
    assert "That code is wrong" in words(client.post(CODE, {"code": app_code(phone[0], 9)}))
    assert "seconds before trying another code" in words(client.post(CODE, {"code": app_code(phone[0], 1)}))
    assert (is_in(client), TOTPDevice.objects.get().throttling_failure_count) == (False, 8)


def test_setting_up_needs_the_password_and_a_right_code_and_ends_other_sessions(clerk):
    here, there = signed_in(with_password(clerk)), signed_in(clerk)
    key = here.get("/account/second-factor/").context["key"]
    for code, password in ((app_code(key), "guess"), (app_code(key, 9), PASSWORD), ("²" * 6, PASSWORD)):
        here.post("/account/second-factor/", {"code": code, "old_password": password})
        assert not has_second_factor(clerk)
    enrol(here)
    assert (is_in(here), is_in(there)) == (True, False)


def test_its_owner_renews_the_codes_and_turns_it_off(clerk):
    client = signed_in(with_password(clerk))
    _, old = enrol(client)
    new = client.post("/account/recovery-codes/", {"old_password": PASSWORD}).context["codes"]
    assert [enters(new[0]), enters(old[0])] == [True, False]
    client.post("/account/second-factor/off/", {"old_password": PASSWORD})
    assert (is_in(client), is_in(sign_in("clerk")[0])) == (True, True)


def test_a_password_reset_does_not_get_round_it(phone, client):
    client.post("/password-reset/", {"email": "clerk@example.org"})
    client.post(client.get(mailed_path()).url, dict.fromkeys(["new_password1", "new_password2"], NEW_PASSWORD))
    assert "Enter your code" in words(sign_in("clerk", NEW_PASSWORD, client)[1])
    assert not is_in(client)


@pytest.mark.parametrize("role", ["editor", "approver", "inspector", "operator"])
def test_production_makes_the_authority_set_one_up_and_keep_it(role, request, production):
    client, response = sign_in(with_password(request.getfixturevalue(role)).username)
    assert "Your role requires a second factor" in words(response)
    assert client.get("/admin/").status_code == 302
    enrol(client, CODE)
    assert client.get("/admin/").status_code == 200
    assert "requires a second factor" in words(client.post("/account/second-factor/off/", {"old_password": PASSWORD}))


def test_until_then_every_route_takes_the_operator_for_a_stranger(operator, production, client):
    waiting = signed_in(operator)
    routes = dict(plain_routes(get_resolver().url_patterns))
    assert {"/admin/", "/admin/accounts/user/", "/team/", "/policies/"} <= set(routes)
    for route in set(routes) - {"/sign-in/", CODE}:
        seen, by_a_stranger = waiting.get(route), client.get(route)
        assert (seen.status_code, seen.get("Location")) == (by_a_stranger.status_code, by_a_stranger.get("Location"))
        assert not seen.wsgi_request.user.is_authenticated, route


def test_a_session_from_before_production_is_held_too(inspector, request):
    client = signed_in(inspector)
    assert is_in(client)
    request.getfixturevalue("production")
    assert not is_in(client)


def test_production_leaves_an_insurers_people_the_choice(clerk, production):
    assert is_in(sign_in(with_password(clerk).username)[0])


def test_only_the_operator_resets_it_and_that_ends_the_sessions(phone, clerk, manager, operator):
    lost_phone, _ = sign_in("clerk")
    lost_phone.post(CODE, {"code": phone[1][0]})
    page, reason = f"/team/{clerk.pk}/reset-second-factor/", {"reason": "Lost phone"}
    assert signed_in(manager).post(page, reason).status_code == 403
    assert is_in(lost_phone)
    signed_in(operator).post(page, reason)
    assert (is_in(lost_phone), is_in(sign_in("clerk")[0])) == (False, True)
    assert last_change() == ("operator", "clerk", {"second_factor": (True, False)})


def test_the_command_line_resets_it(phone):
    call_command("reset_second_factor", "clerk", reason="Lost phone")
    assert last_change() == ("(system)", "clerk", {"second_factor": (True, False)})
    for name, message in (("clerk", "no second factor"), ("nobody", "no user")):
        with pytest.raises(CommandError, match=message):
            call_command("reset_second_factor", name, reason="Again")


def test_the_admin_shows_nobodys_key(phone, operator):
    for page in ("/admin/otp_totp/totpdevice/", "/admin/otp_static/staticdevice/", "/admin/axes/accessattempt/"):
        assert signed_in(operator).get(page).status_code == 404
