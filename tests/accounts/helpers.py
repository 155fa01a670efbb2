"""What a person does with a mailbox, a password and a phone."""

import re
from base64 import b32decode

from django.core import mail
from django.test import Client
from django_otp.oath import totp

from accounts.models import AuditEntry

PASSWORD, NEW_PASSWORD = "quiet-harbour-lantern", "another-long-phrase"


def with_password(user):
    user.set_password(PASSWORD)
    user.save()
    return user


def sign_in(username, password=PASSWORD, client=None, **request):
    client = client or Client()
    return client, client.post("/sign-in/", {"username": username, "password": password}, follow=True, **request)


def is_in(client):
    return client.get("/account/").status_code == 200


def mailed_path():
    return re.search(r"https?://[^/]+(/\S+)", mail.outbox[-1].body)[1]


def app_code(key, steps_ahead=0):
    return f"{totp(b32decode(key.replace(' ', '')), drift=steps_ahead):06d}"


def enrol(client, page="/account/second-factor/"):
    """Gives the app's key and the recovery codes."""
    key = client.get(page).context["key"]
    return key, client.post(page, {"code": app_code(key), "old_password": PASSWORD}).context["codes"]


def last_change():
    entry = AuditEntry.objects.filter(action="permission_changed").first()
    changes = {each["field"]: (each["from"], each["to"]) for each in entry.details["changes"]}
    return entry.actor, entry.subject, changes
