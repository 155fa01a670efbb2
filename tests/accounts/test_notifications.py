from django.core import mail
from django.db import transaction

from accounts.models import Jurisdiction, Notification
from accounts.notifications import inspectors_of, managers_of, notify
from common.acts import act
from tests.conftest import make_user
from tests.office import Office

NEWS = "Look at %(subject)s."


def test_each_active_reader_is_told_once_in_the_site_and_by_mail(clerk, manager, other_clerk, settings):
    manager.is_active = False
    notify([clerk, clerk, manager, None], NEWS, "<b>Q-1</b>\nBcc: x@example.org", "/quotes/")
    (sent,) = mail.outbox
    assert (sent.to, sent.subject) == ([clerk.email], "Look at <b>Q-1</b> Bcc: x@example.org.")
    assert f"{settings.SITE_URL}/quotes/" in sent.body
    desk = Office(clerk)
    assert "New Look at <b>Q-1</b>" in desk.read("/notifications/")
    assert "New" not in desk.read("/notifications/")
    assert "Nothing yet" in Office(other_clerk).read("/notifications/")


def test_mail_is_in_its_readers_language(clerk):
    clerk.language = "pt"
    notify([clerk], "Password", "", "/")
    assert mail.outbox[0].subject == "Palavra-passe"


def test_an_act_that_fails_tells_nobody(clerk, monkeypatch, django_capture_on_commit_callbacks):
    monkeypatch.undo()
    with django_capture_on_commit_callbacks(execute=True):
        with act():
            notify([clerk], NEWS, "Q-1", "/")
            transaction.set_rollback(True)
        with act():
            notify([clerk], NEWS, "Q-2", "/")
    assert [each.subject for each in mail.outbox] == ["Look at Q-2."]
    assert Notification.objects.get().subject == "Q-2"


def test_readers_are_found_by_jurisdiction_and_insurer(manager, clerk, other_insurer):
    here, there = Jurisdiction.objects.all()[:2]
    local = make_user("local", "inspector", jurisdictions=[here.code])
    assert [list(inspectors_of(place.pk)) for place in (here, there)] == [[local], []]
    assert [list(managers_of(pk)) for pk in (manager.insurer_id, other_insurer.pk)] == [[manager], []]
