"""The examples in deploy/, with only their paths, ports and secrets changed."""

import shlex
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager

import pytest

from tests.installation import ROOT, free_port, pdf_text
from tests.operations.inside import inside
from tests.operations.test_start import PASSWORD, demo_accounts, eventually, give_password
from tests.operations.visitor import Visitor

pytestmark = pytest.mark.slow
DEPLOY = ROOT / "deploy"
COMMAND = "/opt/tarifario/bin/tarifario"
NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")


def example(name, changes):
    text = (DEPLOY / name).read_text()
    for old, new in changes.items():
        text = text.replace(old, str(new))
    return text


def commands(unit, folder):
    lines = example(unit, {"/var/backups/tarifario": folder}).splitlines()
    return [shlex.split(line)[1:] for line in lines if line.startswith(f"ExecStart={COMMAND} ")]


def answers(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def nginx(folder, port, site):
    certificate = "req -x509 -newkey rsa:2048 -nodes -subj /CN=Test -addext subjectAltName=IP:127.0.0.1"
    certificate += " -keyout privkey.pem -out fullchain.pem"
    subprocess.run(["openssl", *certificate.split()], cwd=folder, check=True, capture_output=True)
    ports = {"listen 80": f"listen 127.0.0.1:{free_port()}", "listen 443": f"listen 127.0.0.1:{port}"}
    paths = {"/etc/ssl/tarifario": folder, "/var/log/nginx": folder, "127.0.0.1:8000": f"127.0.0.1:{site.port}"}
    scratch = "".join(f"{use}_temp_path {folder};" for use in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi"))
    main = f"daemon off; master_process off; pid {folder}/nginx.pid; events {{}}"
    (folder / "nginx.conf").write_text(f"{main} http {{ {scratch}\n{example('nginx.conf', ports | paths)} }}")
    with subprocess.Popen([NGINX, "-e", "stderr", "-c", folder / "nginx.conf"]) as server:
        try:
            eventually(lambda: server.poll() is not None or answers(port))
            yield
        finally:
            server.terminate()


@pytest.mark.skipif(not NGINX, reason="needs nginx")
def test_production_serves_the_main_job_behind_nginx_and_the_nightly_jobs_run(site, tmp_path):
    inside(site, give_password)
    port = free_port()
    lines = (DEPLOY / "tarifario.env").read_text().splitlines()
    variables = dict(line.split("=", 1) for line in lines if not line.startswith("#"))
    secret = (site.home / "secret_key").read_text()
    ours = {"SITE_URL": f"https://127.0.0.1:{port}", "SECRET_KEY": secret, "EMAIL_URL": "dummymail://"}
    site.environment = variables | site.environment | ours
    assert commands("tarifario.service", tmp_path) == [["start"]]
    with site.started(), nginx(tmp_path, port, site):
        clerk = Visitor(ours["SITE_URL"], verify=str(tmp_path / "fullchain.pem")).sign_in("clerk", PASSWORD)
        certificate = clerk.get(clerk.insure_a_van("NGINX-1"))
        assert "NGINX-1" in pdf_text(certificate.content) and "Strict-Transport-Security" in certificate.headers
        assert clerk.get("/healthz").ok and clerk.get("/static/css/site.css").ok
        for unit in ("tarifario-renew.service", "tarifario-backup.service"):
            for command in commands(unit, tmp_path):
                site.manage(*command)
    for log in (site.log, tmp_path / "tarifario.log"):
        assert certificate.headers["X-Request-ID"] in log.read_text()
    assert (tmp_path / "latest.tar.gz").exists() and inside(site, demo_accounts) == 0


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="needs systemd")
def test_systemd_accepts_the_units(tmp_path):
    units = [path.name for path in DEPLOY.iterdir() if path.suffix in (".service", ".timer")]
    for unit in units:
        (tmp_path / unit).write_text(example(unit, {COMMAND: sys.executable}))
    verified = subprocess.run(["systemd-analyze", "verify", *units], cwd=tmp_path, capture_output=True, text=True)
    assert verified.returncode == 0 and "tarifario" not in verified.stderr, verified.stderr
