import base64
import io
import json
import subprocess
from datetime import timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from django.core.management import CommandError, call_command
from django.test import Client
from django.utils import timezone

from accounts.models import AuditEntry
from audit.checkpoints import make_checkpoint
from audit.models import Checkpoint
from common.acts import NotAllowed
from policies.documents.signing import generate_key, import_key
from tests.audit.test_chaining import chain_taken, write_entries
from tests.audit.test_verify_register import tamper, verify

pytestmark = pytest.mark.django_db
REWRITTEN = "The log no longer holds what it signed: entries were rewritten or removed."


def causes(*arguments):
    return [fault.partition("Z: ")[2] for fault in verify(*arguments)]


def published():
    return Client().get("/log/checkpoint.json")


@pytest.fixture
def kept(tmp_path):
    write_entries("before")
    make_checkpoint()
    path = tmp_path / "kept.json"
    path.write_bytes(published().content)
    write_entries("after")
    return path


def rewrite_history():
    """As the database's owner could, with every later digest put right."""
    digest, statements = "", []
    for entry in AuditEntry.objects.order_by("sequence"):
        entry.actor = "other" if entry.subject == "before" else entry.actor
        digest = entry.digest_after(digest)
        changes = f"actor = '{entry.actor}', digest = '{digest}'"
        statements.append(f"UPDATE accounts_auditentry SET {changes} WHERE sequence = {entry.sequence}")
    tamper(*statements)


def test_a_rewritten_history_shows_against_a_kept_checkpoint_even_if_it_is_signed_again(kept):
    assert verify("--checkpoint", kept) == []
    rewrite_history()
    assert causes() == [REWRITTEN]
    tamper("DELETE FROM audit_checkpoint")
    make_checkpoint()
    assert verify() == []
    assert causes("--checkpoint", kept) == [REWRITTEN]


def test_a_log_that_was_cut_short_shows_too(kept):
    last = Checkpoint.objects.get().sequence
    tamper(
        f"DELETE FROM accounts_auditentry WHERE sequence >= {last}",
        f"UPDATE common_counter SET last = {last - 1} WHERE series = '(log)'",
        "DELETE FROM audit_checkpoint",
    )
    assert verify() == []
    assert causes("--checkpoint", kept) == [REWRITTEN]


def test_a_checkpoint_that_was_altered_or_whose_key_is_gone_is_named(kept, tmp_path):
    forged = tmp_path / "forged.json"
    forged.write_text(kept.read_text().replace(json.loads(kept.read_text())["statement"].split()[-2], "0" * 64))
    assert causes("--checkpoint", forged) == ["Its signature does not match what it says."]
    tamper("DELETE FROM audit_checkpoint", "DELETE FROM policies_signingkey")
    assert causes("--checkpoint", kept) == ["It was signed with a key that this installation does not have."]


def rsa_key():
    private, now = rsa.generate_private_key(65537, 2048), timezone.now()
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Test Authority")])
    builder = x509.CertificateBuilder(name, name, private.public_key(), 1, now - timedelta(1), now + timedelta(400))
    certificate = builder.add_extension(x509.KeyUsage(True, True, *[False] * 7), True).sign(private, hashes.SHA256())
    import_key(pkcs12.serialize_key_and_certificates(b"", private, certificate, None, serialization.NoEncryption()), "")


@pytest.mark.parametrize("rotate", [generate_key, rsa_key])
def test_checkpoints_pile_up_in_one_file_across_a_new_key_and_openssl_checks_them(kept, tmp_path, rotate):
    rotate()
    call_command("checkpoint", stdout=(output := io.StringIO()))
    assert output.getvalue() == published().content.decode()
    latest = json.loads(output.getvalue())
    kept.write_text(kept.read_text() + json.dumps(latest, indent=2), "utf-16")
    assert verify("--checkpoint", kept) == []
    public = x509.load_pem_x509_certificate(latest["certificate"].encode()).public_key()
    pem = public.public_bytes(serialization.Encoding.PEM, serialization.PublicFormat.SubjectPublicKeyInfo)
    (tmp_path / "key").write_bytes(pem)
    (tmp_path / "signature").write_bytes(base64.b64decode(latest["signature"]))
    command = ["openssl", "dgst", "-sha256", "-verify", "key", "-signature", "signature"]
    subprocess.run(command, input=latest["statement"].encode(), cwd=tmp_path, check=True)


def test_a_checkpoint_covers_what_waited_and_is_made_only_when_the_log_has_grown():
    assert published().status_code == 404
    assert make_checkpoint() == make_checkpoint()
    with chain_taken():
        write_entries("waited")
    make_checkpoint()
    assert Checkpoint.objects.count() == 2
    assert published().json()["statement"].splitlines()[2] == AuditEntry.objects.get(subject="waited").digest


def test_an_expired_certificate_signs_no_checkpoint(kept, monkeypatch):
    later = timezone.now() + timedelta(days=50 * 365)
    monkeypatch.setattr(timezone, "now", lambda: later)
    with pytest.raises(NotAllowed, match="expired"):
        make_checkpoint()


@pytest.mark.parametrize("content", [b"", b"<html>Not found", b"[]", b'{"statement": 1}', b"\xff\xd8\xff", None])
def test_a_file_with_no_checkpoint_is_refused_and_never_passes(tmp_path, content):
    path = tmp_path / "kept.json"
    if content is not None:
        path.write_bytes(content)
    with pytest.raises(CommandError, match=r"kept\.json"):
        call_command("verify_register", "--checkpoint", path)
