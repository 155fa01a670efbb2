"""Documents sent to their holders, against an SMTP server."""

from datetime import timedelta

import pytest
from django.utils import timezone

from accounts.models import AuditEntry, OutgoingMail
from accounts.notifications import notify
from accounts.outbox import send_waiting
from common import acts
from operations.pruning import prune
from policies.documents import printing
from policies.mailing import automatic, sending
from policies.mailing.automatic import mail_new_documents
from policies.models import AutomaticMailing, Mailing, StoredPdf
from tests.api.system import VAN_REQUEST, refusal
from tests.installation import pdf_text
from tests.mail_server import mail_server, send_without_waiting
from tests.office import VAN, Office, Refused

ANA = "ana@example.org"


@pytest.fixture(autouse=True)
def server(settings):
    with mail_server(settings) as running:
        yield running


@pytest.fixture
def boss(manager):
    return Office(manager)


def insure(office, plate="MAIL-1", address=ANA):
    return office.insure("gq-2020", VAN, plate=plate, holder_name="Ana Núñez", holder_email=address)


def certificate(policy):
    return policy.documents.filter(kind="certificate").last()


def send(office, policy, document=None, **more):
    office.act(policy, "mail", document=(document or certificate(policy)).number, **more)


def issue_notice(office, policy):
    office.act(policy, "renew", ending=policy.until, notice="1")
    return policy.documents.filter(kind="renewal_notice").last()


def draw_with(monkeypatch, draw):
    monkeypatch.setitem(vars(printing.FULL_SIZE), "draw", draw)


def test_a_certificate_reaches_its_holder_in_the_jurisdictions_language(alfa, server, monkeypatch):
    policy = insure(alfa)
    document = certificate(policy)
    assert f"Ana Núñez · {ANA}" in alfa.read(f"{policy.get_absolute_url()}mail/")
    send(alfa, policy)
    assert f"{document} Waiting to be sent {ANA}" in alfa.read(policy)
    assert not StoredPdf.objects.exists()

    acts_around = []
    draw_with(monkeypatch, lambda each: acts_around.append(acts._under_way.get()) or printing.draw(each))
    send_waiting()
    assert acts_around == [None]
    [message] = server.received
    [attached] = message.iter_attachments()
    assert (message["To"], attached.get_filename()) == (ANA, f"{document}.pdf")
    assert attached.get_content() == alfa.pdf(document) and "MAIL-1" in pdf_text(attached.get_content())
    text = message.get_body().get_content()
    assert "Ana Núñez" in text and "15 de junio de 2026" in text and document.verification_url in text
    assert f"Certificado de seguro {document}" in message["Subject"] and "su póliza" in text
    assert f"{document} Sent {ANA}" in alfa.read(policy)
    logged = AuditEntry.objects.filter(subject=document.number, action__startswith="mailing").order_by("sequence")
    assert [(each.action, each.actor, each.details["to"]) for each in logged] == [
        ("mailing_queued", "clerk", ANA),
        ("mailing_sent", "(system)", ANA),
    ]


def test_a_renewal_notice_is_sent_until_the_policy_is_renewed(alfa, api, server, set_today):
    policy = insure(alfa)
    set_today(policy.until.isoformat())
    notice = issue_notice(alfa, policy)
    send(alfa, policy, notice)
    send_waiting()
    [attached] = server.received[0].iter_attachments()
    assert notice.number in pdf_text(attached.get_content())
    alfa.renew(policy)
    assert refusal(api.call("POST", f"documents/{notice}/mailings", {})) == (409, "not_allowed", None)


def test_a_failure_is_shown_on_the_policy_and_told_to_the_sender(alfa, beta, server):
    server.refusals[ANA] = "550 No such user"
    policy = insure(alfa)
    send(alfa, policy)
    send_waiting()
    assert "Not sent The mail server refused the address." in alfa.read(policy)
    assert f"A document of {policy} could not be sent" in alfa.read("/notifications/")
    assert f"{ANA} Not sent The mail server refused the address." in alfa.read("/policies/mailings/", state="failed")
    assert ANA not in beta.read("/policies/mailings/")
    assert AuditEntry.objects.get(action="mailing_failed").details["problem"] == "address"
    send(alfa, policy, to="other@example.org")
    send_waiting()
    assert server.recipients == ["other@example.org"]


def test_a_certificate_that_is_cancelled_while_it_waits_is_not_sent(alfa, server):
    policy = insure(alfa)
    send(alfa, policy)
    alfa.cancel(policy, "risk_ceased", "2026-06-15")
    send_waiting()
    assert server.received == []
    assert "Not sent What it was to carry is no longer valid." in alfa.read(policy)
    assert alfa.client.get(f"{policy.get_absolute_url()}mail/").url == policy.get_absolute_url()


def test_the_message_gives_the_last_day_of_a_cover_that_was_cut_short(alfa, server):
    policy = insure(alfa)
    alfa.cancel(policy, "risk_ceased", "2026-07-01")
    send(alfa, policy)
    send_waiting()
    assert "30 de junio de 2026" in server.received[0].get_body().get_content()


def test_a_pdf_that_cannot_be_drawn_yet_is_tried_again(alfa, server, monkeypatch):
    send(alfa, insure(alfa))
    with monkeypatch.context() as broken:
        draw_with(broken, lambda _document: 1 / 0)
        send_waiting()
    assert OutgoingMail.objects.values_list("state", "problem").get() == ("delayed", "unwritten")
    send_without_waiting()
    assert server.recipients == [ANA]


def test_a_clerks_slips_are_refused(alfa, settings):
    policy = insure(alfa, address="")
    with pytest.raises(Refused, match="records no e-mail address"):
        send(alfa, policy)
    with pytest.raises(Refused, match="valid choice"):
        send(alfa, policy, certificate(insure(alfa, "MAIL-2")), to=ANA)
    send(alfa, policy, to=ANA)
    with pytest.raises(Refused, match="already waiting"):
        send(alfa, policy, to=ANA.upper())
    settings.EMAIL_BACKEND = "django.core.mail.backends.console.EmailBackend"
    send(alfa, policy, to="other@example.org")
    assert "sends no e-mail" in alfa.read(policy)
    assert Mailing.objects.count() == 1


def test_a_document_is_sent_only_so_often(alfa):
    policy = insure(alfa)
    for number in range(sending.MOST_MAILINGS_OF_A_DOCUMENT):
        send(alfa, policy, to=f"reader-{number}@example.org")
    with pytest.raises(Refused, match="at most 10 times"):
        send(alfa, policy)


def test_the_api_queues_a_document_once_and_says_what_became_of_it(api, server):
    documents = {each["kind"]: each["number"] for each in api.insure(VAN_REQUEST, plate="API-1")["documents"]}
    path = f"documents/{documents['certificate']}/mailings"
    for body in ({}, {"to": "nobody"}, {"to": f"{ANA}\nBcc: other@example.org"}):
        assert refusal(api.call("POST", path, body)) == (409, "not_allowed", "to")
    assert api.call("POST", f"documents/{documents['schedule']}/mailings", {"to": ANA}).status_code == 409
    for _retry in range(2):
        queued = api.call("POST", path, {"to": ANA}, once="key").json()
    assert (queued["state"], queued["problem"], queued["ended_at"]) == ("queued", None, None)
    send_waiting()
    assert [(each["to"], each["state"]) for each in api.get(path)["items"]] == [(ANA, "sent")]
    assert server.recipients == [ANA]


def queued():
    mail_new_documents()
    return [mailing.document for mailing in Mailing.objects.order_by("pk")]


def test_each_new_document_is_queued_once_while_the_insurer_wants_that(alfa, beta, boss, monkeypatch, set_today):
    monkeypatch.setattr(automatic, "ENTRIES_AT_ONCE", 2)
    earlier = insure(alfa, "EARLIER")
    boss.send("/policies/mailings/automatic/", is_wanted="on")
    first, second, by_hand = (insure(alfa, plate) for plate in ("NEW-1", "NEW-2", "NEW-3"))
    insure(alfa, "NO-ADDRESS", address="")
    insure(beta, "OTHER")
    send(alfa, by_hand)
    set_today(earlier.until.isoformat())
    expected = [*map(certificate, (by_hand, first, second)), issue_notice(alfa, earlier)]
    assert queued() == queued() == expected
    boss.send("/policies/mailings/automatic/")
    insure(alfa, "WHILE-OFF")
    boss.send("/policies/mailings/automatic/", is_wanted="on")
    assert queued() == expected
    assert AuditEntry.objects.filter(action="setting_changed", actor="manager").count() == 3


def test_two_workers_do_not_both_queue_a_stretch_of_the_log(alfa, boss):
    boss.send("/policies/mailings/automatic/", is_wanted="on")
    document = certificate(insure(alfa))
    as_the_other_read_it = AutomaticMailing.objects.get()
    mail_new_documents()
    assert not automatic._queue(as_the_other_read_it, as_the_other_read_it.followed_to + 1, [document])


def test_a_corrected_address_gets_the_new_certificate_and_the_old_one_nothing(alfa, boss, server):
    boss.send("/policies/mailings/automatic/", is_wanted="on")
    policy = insure(alfa, address="slip@example.org")
    mail_new_documents()
    details = policy.latest_cover().details | {"holder_email": ANA}
    alfa.endorse(policy, "correction", **details)
    mail_new_documents()
    send_waiting()
    assert server.recipients == [ANA]


def test_automatic_mail_goes_last_tells_the_managers_once_and_is_never_pruned(alfa, boss, server, monkeypatch):
    boss.send("/policies/mailings/automatic/", is_wanted="on")
    server.refusals["wrong@example.org"] = "550 No such user"
    for plate, address in (("A-1", "wrong@example.org"), ("A-2", "wrong@example.org"), ("A-3", ANA)):
        insure(alfa, plate, address)
    mail_new_documents()
    notify([alfa.user], "Look at %(subject)s.", "this", "/")
    send_waiting()
    assert server.recipients == [alfa.user.email, ANA]
    assert boss.read(boss.user.notifications.get().url).count("wrong@example.org") == 2
    later = timezone.now() + timedelta(days=400)
    monkeypatch.setattr(timezone, "now", lambda: later)
    prune()
    assert OutgoingMail.objects.count() == 3
