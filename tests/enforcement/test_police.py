"""The police's role, keys and log. tests/test_access.py tries every address as the police."""

import re
import sqlite3
from contextlib import closing

import pytest
from django.db import connection, connections

from accounts.models import AuditEntry, Invitation, User
from accounts.people import set_active
from accounts.second_factor import needs_second_factor
from api.models import ApiKey
from audit.checks import Tally, check_log
from demo.people import make_demo_accounts
from enforcement.look_up_log import log_those_set_aside
from policies.models import Policy
from tests.api.system import System, refusal
from tests.conftest import make_user, signed_in
from tests.office import SEAT_600, Office, Refused, words

from .conftest import answer, ask


def look_ups():
    return AuditEntry.objects.filter(action="cover_looked_up").order_by("sequence")


def test_the_police_have_the_look_up_and_no_record(insure, police, settings):
    insure(plate="KN-1")
    assert not (Policy.objects.visible_to(police).exists() or AuditEntry.objects.visible_to(police).exists())
    assert signed_in(police).get("/").url == "/cover/" and not police.is_staff
    settings.PRODUCTION = True
    assert needs_second_factor(police)


def test_an_approver_invites_the_police_and_a_manager_cannot(manager):
    approver = make_user("local", "approver", jurisdictions=["gq"])
    invitation = {"email": "a@example.org", "language": "es", "role": "police"}
    with pytest.raises(Refused):
        Office(manager).send("/team/invite/", **invitation)
    assert signed_in(approver).get("/team/invite/").context["form"]["role"].value() == "inspector"
    Office(approver).send("/team/invite/", **invitation, jurisdictions=approver.jurisdictions.get().pk)
    assert Invitation.objects.get().role == "police"


def test_the_demo_has_a_police_account():
    make_demo_accounts()
    assert User.objects.get(username="demo-police").jurisdictions_served().count() == 5


def test_each_look_up_is_logged_for_its_own_authority(alfa, insure, police, inspector, editor, manager):
    insure(plate="KN-1")
    alfa.insure("es-1964", SEAT_600, plate="M-1")
    system = System(police)
    assert "Alfa" in Office(police).read("/cover/", plate="kn 1")
    assert not answer(system, plate="M-1")["insured"]
    assert ask(system, plate="KN-?").status_code == 422
    assert [(each.actor, each.subject, each.details["asked"]["insured"]) for each in look_ups()] == [
        ("officer", "KN1", True),
        (system.key.prefix, "M1", False),
        (system.key.prefix, "KN", None),
    ]
    assert look_ups().last().details["asked"]["key_of"] == "officer" and not list(check_log(Tally()))
    readers = (inspector, editor, manager, make_user("abroad", "inspector", jurisdictions=["es"]))
    assert ["KN1" in Office(each).read("/log/") for each in readers] == [True, False, False, False]
    assert system.key.prefix in Office(inspector).read("/log/", action="permission_changed")


def test_a_police_key_is_its_creators_and_ends_with_their_account(police, approver, manager):
    browser, system = signed_in(police), System()
    secret = re.search(r"trf_\w{70,}", words(browser.post("/api-keys/", {"name": "Patrol"})))[0]
    system.headers = {"Authorization": f"Bearer {secret}"}
    revoke = f"/api-keys/{ApiKey.objects.get().prefix}/revoke/"
    assert refusal(system.call("GET", "policies")) == (403, "forbidden", "Authorization")
    for other in map(signed_in, (manager, make_user("colleague", "police"))):
        assert "Patrol" not in words(other.get("/api-keys/")) and other.post(revoke).status_code == 404
    set_active(police, False, approver)
    assert refusal(ask(system, plate="A1"))[:2] == (401, "unauthenticated")
    set_active(police, True, approver)
    assert ask(system, plate="A1").status_code == 200
    signed_in(police).post(revoke)
    assert ask(system, plate="A1").status_code == 401


@pytest.mark.skipif(connection.vendor != "sqlite", reason="Only SQLite has a single writer.")
def test_a_look_up_is_answered_limited_and_logged_beside_a_writer(insure, police, settings, tmp_path):
    insure(plate="KN-1")
    system, path = System(police), tmp_path / "copy.sqlite3"
    settings.VERIFICATIONS_A_MINUTE = 1
    in_memory = connections["default"]
    path.write_bytes(in_memory.connection.serialize())
    connections["default"] = on_disk = type(in_memory)(in_memory.settings_dict | {"NAME": path})
    waits = []

    def note_patience(execute, sql, params, many, context):
        if sql.startswith(("BEGIN IMMEDIATE", "UPDATE", "DELETE", "INSERT")):
            waits.append(on_disk.connection.execute("PRAGMA busy_timeout").fetchone()[0])
        return execute(sql, params, many, context)

    try:
        on_disk.ensure_connection()
        with closing(sqlite3.connect(path)) as writer, on_disk.execute_wrapper(note_patience):
            writer.execute("BEGIN IMMEDIATE")
            assert answer(plate="KN-1")["insured"] and ask(plate="KN-1").status_code == 429
            assert answer(system, plate="KN-1")["insured"] and not look_ups().exists()
        assert set(waits) == {100}
        (waiting,) = (tmp_path / "look-ups-to-log").iterdir()
        content = waiting.read_bytes()
        log_those_set_aside()
        # As if the process had died between logging it and removing its file.
        waiting.write_bytes(content)
        answer(system, plate="KN-2")
        assert [each.subject for each in look_ups()] == ["KN1", "KN2"] and not waiting.exists()
        assert not list(check_log(Tally()))
    finally:
        on_disk.close()
        connections["default"] = in_memory
