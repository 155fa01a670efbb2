"""Queued e-mail, against an SMTP server."""

import re
import runpy
import ssl
import subprocess
from datetime import timedelta

import pytest
from django.db import transaction
from django.test import Client
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from accounts import mail, outbox
from accounts.models import Invitation, OutgoingMail
from accounts.notifications import notify
from accounts.outbox import queue_lost_again, send_waiting
from common.acts import act
from operations.pruning import prune
from tests.mail_server import mail_server, send_without_waiting
from tests.office import Office

NEWS = "Look at %(subject)s."
BUSY = "421 Too busy"


@pytest.fixture
def server(settings):
    with mail_server(settings) as running:
        yield running


def invite(manager, address="new@example.org"):
    office = Office(manager)
    office.send("/team/invite/", email=address, language="en", role="clerk")
    return office


def stored():
    return str([*OutgoingMail.objects.values(), *DBTaskResult.objects.values()])


def test_an_invitation_is_called_sent_only_once_the_server_has_it(server, manager):
    office = invite(manager)
    page = office.read("/team/")
    assert "is queued" in page and "new@example.org Waiting to be sent" in page
    assert server.received == []
    send_waiting()
    assert "new@example.org Sent" in office.read("/team/")
    link = re.search(r"/invitations/\S+", server.received[0].get_content())[0]
    assert Client().get(link).status_code == 200


def test_no_row_shows_a_link_and_the_text_goes_once_it_is_sent(server, manager, clerk, client):
    invite(manager)
    client.post("/password-reset/", {"email": clerk.email})
    while_waiting = stored()
    send_waiting()
    secrets = [re.search(r"/([\w-]{20,})/", message.get_content())[1] for message in server.received]
    assert len(secrets) == 2
    assert not any(secret in while_waiting + stored() for secret in secrets)
    assert [each.text for each in OutgoingMail.objects.all()] == ["", ""]


def test_a_bad_address_drops_nothing_else_and_its_owner_is_told(server, clerk, manager, inspector):
    server.refusals[clerk.email] = "550 No such user"
    mail.send_after_commit([("Hello", "Text", None, ["two@@example.org\n", "last@example.org"])])
    notify([clerk, manager, inspector], NEWS, "Q-1", "/")
    send_waiting()
    assert sorted(server.recipients) == [inspector.email, "last@example.org", manager.email]
    refused = OutgoingMail.objects.get(to=clerk.email)
    assert (refused.state, refused.attempts, refused.text) == ("failed", 1, "")
    assert "refuses your address, clerk@example.org" in Office(clerk).read("/notifications/")


def test_the_inviter_learns_of_a_refused_invitation(server, manager):
    server.refusals["new@example.org"] = "550 No such user"
    office = invite(manager)
    send_waiting()
    assert "Not sent The mail server refused the address." in office.read("/team/")
    assert "The invitation to new@example.org could not be sent." in office.read("/notifications/")


@pytest.mark.parametrize("fault", ["down", "busy", "greylisting"])
def test_mail_outlasts_a_fault_of_the_server(server, manager, settings, fault):
    if fault == "down":
        settings.EMAIL_PORT = _port_of_a_stopped_server(settings)
    server.greeting = BUSY if fault == "busy" else "220 Ready"
    server.refusals = {"new@example.org": "450 Later"} if fault == "greylisting" else {}
    office = invite(manager)
    send_waiting()
    assert re.search("Delayed The mail server .* It will be tried again.", office.read("/team/"))
    settings.EMAIL_PORT = server.port
    server.greeting = "220 Ready"
    server.refusals = {}
    send_waiting()
    assert server.received == []
    send_without_waiting()
    assert server.recipients == ["new@example.org"]
    assert "refused" not in office.read("/team/")


def _port_of_a_stopped_server(settings):
    with mail_server(settings) as stopped:
        return stopped.port


def test_the_waits_grow_until_mail_is_given_up_and_the_operator_is_told_once(server, manager, operator):
    server.greeting = BUSY
    invite(manager)
    minutes, alarms = [], []
    for _attempt in range(outbox.MOST_ATTEMPTS):
        send_without_waiting()
        alarms.append(operator.notifications.count())
        for waiting in DBTaskResult.objects.filter(status="READY"):
            minutes.append(round((waiting.run_after - waiting.enqueued_at) / timedelta(minutes=1)))
    assert minutes == [1, 2, 5, 15, 60, 180, 480, 720]
    assert alarms == [0, 0, 1, 1, 1, 1, 1, 1, 1]
    assert (OutgoingMail.objects.get().text, manager.notifications.count()) == ("", 1)
    page = Office(operator).read(operator.notifications.get().url, state="failed")
    assert f"new@example.org Not sent 9 The mail server could not be used. {BUSY}" in page


def test_a_message_that_was_taken_is_not_repeated_for_a_rude_goodbye(server, clerk):
    server.farewell = "x" * 9000
    notify([clerk], NEWS, "Q-1", "/")
    send_waiting()
    send_without_waiting()
    assert server.recipients == [clerk.email]


def test_what_was_taken_back_is_never_sent(server, manager):
    with act():
        notify([manager], NEWS, "Q-1", "/")
        transaction.set_rollback(True)
    invite(manager).send(f"/team/invitations/{Invitation.objects.get().pk}/", withdraw="")
    invite(manager, "twice@example.org")
    invite(manager, "twice@example.org")
    send_waiting()
    assert server.recipients == ["twice@example.org"]


def test_mail_outlasts_its_worker_and_a_new_secret_key(server, clerk, settings):
    notify([clerk], NEWS, "Q-1", "/")
    DBTaskResult.objects.get().claim("killed")
    settings.SECRET_KEY_FALLBACKS = [settings.SECRET_KEY]
    settings.SECRET_KEY = "another"
    for age, recipients in ((timedelta(minutes=9), []), (timedelta(minutes=11), [clerk.email])):
        DBTaskResult.objects.update(started_at=timezone.now() - age)
        queue_lost_again()
        send_waiting()
        assert server.recipients == recipients


def test_old_tasks_and_old_mail_are_pruned_and_what_waits_is_not(server, clerk, manager, monkeypatch):
    notify([clerk], NEWS, "Q-1", "/")
    invite(manager)
    send_waiting()
    notify([clerk], NEWS, "Q-2", "/")
    now, left = timezone.now(), []
    for days in (6, 8, 31):
        monkeypatch.setattr(timezone, "now", lambda days=days: now + timedelta(days))
        prune()
        left.append((DBTaskResult.objects.count(), OutgoingMail.objects.count()))
    assert left == [(3, 3), (1, 3), (1, 2)]


def mail_settings(monkeypatch, url):
    monkeypatch.setenv("EMAIL_URL", url)
    found = runpy.run_module("config.settings.logs")
    return {name: found[f"EMAIL_{name}"] for name in ("PORT", "USE_SSL", "USE_TLS")}


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_smtps_speaks_tls_from_the_first_byte(clerk, settings, monkeypatch, tmp_path):
    assert mail_settings(monkeypatch, "smtps://127.0.0.1") == {"PORT": 465, "USE_SSL": True, "USE_TLS": False}
    assert mail_settings(monkeypatch, "smtps://127.0.0.1:587") == {"PORT": 587, "USE_SSL": False, "USE_TLS": True}
    request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=Test"
    request += " -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out certificate.pem"
    subprocess.run(["openssl", *request.split()], cwd=tmp_path, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "certificate.pem", tmp_path / "key.pem")
    with mail_server(settings, tls) as server:
        for name, value in mail_settings(monkeypatch, f"smtps://127.0.0.1:{server.port}").items():
            setattr(settings, f"EMAIL_{name}", value)
        notify([clerk], NEWS, "Q-1", "/")
        send_waiting()
        assert "CERTIFICATE_VERIFY_FAILED" in OutgoingMail.objects.get().reply
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "certificate.pem"))
        send_without_waiting()
        assert server.recipients == [clerk.email]
