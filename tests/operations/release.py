"""Stores a release: a small installation's backup, and a record of what programs and people could rely on.

`bin/store-release` runs this. The installation's people, keys and policies are invented for the tests.
"""

import hashlib
import json
import re
import tempfile
from datetime import datetime
from pathlib import Path

from django.conf import settings
from django.core.management import call_command, get_commands, load_command_class
from django.test import Client
from django.urls import URLResolver, get_resolver
from django.utils import timezone

from policies.models import Claim, Document, Policy
from quotes.models import Quote
from tarifario import __version__
from tests.api.system import HOLDER, LORRY_REQUEST, VAN_REQUEST, System, succeeded
from tests.installation import ROOT, Installation
from tests.operations import register
from tests.operations.inside import inside
from tests.operations.names import listing
from tests.shared import made_once

RELEASES = Path(__file__).parent / "releases"
SECRET_KEY = "the secret key of the stored installations, which protects nothing"
# These differ each time that a call is made.
_FRESH = re.compile(r"(_at|code|url)$")


def own_commands():
    """Each of our commands, with its app."""
    return {name: app for name, app in sorted(get_commands().items()) if (ROOT / app).is_dir()}


def commands():
    """Each of our commands, with its flags."""
    found = {}
    for name, app in own_commands().items():
        parser = load_command_class(app, name).create_parser("tarifario", name)
        found[name] = {flag: True for action in parser._actions for flag in action.option_strings}
    return found


def routes(patterns=None, prefix=""):
    """Every address outside the admin, whatever its parts are called."""
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        route = prefix + re.sub(r"<[^>]+>", "*", str(pattern.pattern))
        if not isinstance(pattern, URLResolver):
            yield route
        elif pattern.app_name != "admin":
            yield from routes(pattern.url_patterns, route)


def program(secret):
    """What an insurer's program reads, and then does, on the stored installation."""
    system = System()
    system.headers = {"Authorization": f"Bearer {secret}"}
    paths = ["quotes", "policies", "claims"]
    for path, model in {"quotes": Quote, "policies": Policy, "claims": Claim, "documents": Document}.items():
        paths += [f"{path}/{each.number}" for each in model.objects.filter(insurer__code="ALFA")]
    answers = {path: system.get(path) for path in paths}
    answers["an earlier call again"] = succeeded(system.call("POST", "quotes", LORRY_REQUEST, once="stored"))
    quote = system.post("quotes", **VAN_REQUEST)
    policy = system.post("policies", quote=quote["number"], plate="LATER-1", **HOLDER)
    refusal = system.call("POST", "policies", {"quote": quote["number"], "plate": "LATER-2", **HOLDER})
    refused = {"status": refusal.status_code, "reason": refusal.json()["reason"]}
    return answers | _stable({"a new quote": quote, "a new policy": policy, "a refusal": refused})


def _stable(value):
    if isinstance(value, dict):
        return {key: _stable(each) for key, each in value.items() if not _FRESH.search(key)}
    return [_stable(each) for each in value] if isinstance(value, list) else value


def observe(secret, moment):
    """With the clock and the address held, so that what changes is the product's doing."""
    timezone.now = lambda: datetime.fromisoformat(moment)
    register.set_today(register.TODAY)
    printed = {each.number: each for each in Document.objects.filter(insurer__code="ALFA", pdf__isnull=False)}
    desk = register.office()
    return {
        "commands": commands(),
        "routes": dict.fromkeys(routes(), True),
        "rows": register.row_counts(),
        "faults": register.faults(),
        "pdfs": {number: hashlib.sha256(desk.pdf(each)).hexdigest() for number, each in printed.items()},
        "qr codes": {number: number in Client().get(each.verification_url).text for number, each in printed.items()},
        "api": program(secret),
    }


def _furnish():
    call_command("setup", verbosity=0)
    call_command("demo", "--policies=12")
    (settings.HOME / "demo-accounts.txt").unlink()
    register.furnish()
    system = System(register.user("manager"))
    succeeded(system.call("POST", "quotes", LORRY_REQUEST, once="stored"))
    return system.secret, timezone.now().isoformat()


def restored(backup, home):
    """Each backup is restored once in a run, and its tests get copies."""
    variables = {"SECRET_KEY": SECRET_KEY, "SITE_URL": "http://testserver"}
    name = f"restored-{hashlib.sha256(backup.read_bytes()).hexdigest()[:16]}"
    return made_once(name, lambda site: site.manage("restore", backup), **variables).copy(home, **variables)


def main():
    RELEASES.mkdir(exist_ok=True)
    backup = RELEASES / f"{__version__}.tar.gz"
    with tempfile.TemporaryDirectory() as home:
        site = Installation(Path(home), SECRET_KEY=SECRET_KEY, SITE_URL="http://testserver")
        given = inside(site, _furnish)
        site.manage("backup", backup, "--overwrite")
        observed = inside(site, observe, *given)
    assert observed["faults"] == [], observed["faults"]
    record = json.dumps({"given": given, "observed": observed}, indent=1, ensure_ascii=False)
    (RELEASES / f"{__version__}.json").write_text(record + "\n", "utf-8")
    listing.store()
    print(f"Stored {backup.relative_to(ROOT)} and its record.")
