"""A throwaway PostgreSQL that listens only on a socket in its own private folder.

`bin/with-postgres COMMAND…` runs a command with DATABASE_URL naming it.
"""

import os
import pwd
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg


def _programs():
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    initdb = shutil.which("initdb") or (debian and debian[-1])
    if not initdb:
        raise SystemExit("PostgreSQL is not installed. On Debian or Ubuntu: sudo apt-get install postgresql")
    return Path(initdb).resolve().parent


def _owner():
    """PostgreSQL refuses to run as root."""
    if os.geteuid() != 0:
        return {}
    nobody = pwd.getpwnam("nobody")
    return {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}


@contextmanager
def throwaway_postgres(durable=False, within="/tmp"):
    """Gives the URL of an empty database, whose owner is no superuser. `durable` syncs commits, as a real one does."""
    programs, owner = _programs(), _owner()
    # A short path, because a socket's may have only about 100 characters.
    with tempfile.TemporaryDirectory(prefix="tarifario-pg-", dir=within) as folder:
        if owner:
            os.chown(folder, owner["user"], owner["group"])
        data, log = f"{folder}/data", Path(folder, "log")
        locale = "en_US.UTF-8" if sys.platform == "darwin" else "C.UTF-8"
        create = [programs / "initdb", data, "--no-sync", "--auth=trust", "--username=postgres", f"--locale={locale}"]
        subprocess.run(create, check=True, stdout=subprocess.DEVNULL, cwd=folder, **owner)
        serve = [programs / "postgres", "-D", data, "-k", folder, "-h", "", *([] if durable else ["-F"])]
        with log.open("w") as output:
            server = subprocess.Popen(serve, stdout=output, stderr=output, cwd=folder, start_new_session=True, **owner)
        try:
            while subprocess.run([programs / "pg_isready", "-q", "-h", folder, "-p", "5432"]).returncode:
                assert server.poll() is None, log.read_text()
                time.sleep(0.1)
            with psycopg.connect(host=folder, user="postgres", autocommit=True) as connection:
                connection.execute("CREATE ROLE tarifario LOGIN CREATEDB")
                connection.execute("CREATE DATABASE tarifario OWNER tarifario")
            yield f"postgres://tarifario@{folder.replace('/', '%2F')}/tarifario"
        finally:
            server.send_signal(signal.SIGQUIT)
            server.wait()


def database_name(url):
    return urlsplit(url).path[1:]


def new_database(server, copy_of=None):
    """The URL of a new database on the server at that URL: empty, or a copy of the database at `copy_of`."""
    name = f"test_{uuid.uuid4().hex}"
    template = database_name(copy_of) if copy_of else "template0"
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
    return urlsplit(server)._replace(path=f"/{name}").geturl()


def replace_database(server, url, copy_of):
    drop_database(server, url)
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {database_name(url)} TEMPLATE {database_name(copy_of)}")


def drop_database(server, url):
    with psycopg.connect(server, autocommit=True) as connection:
        connection.execute(f"DROP DATABASE IF EXISTS {database_name(url)} WITH (FORCE)")


@contextmanager
def pooled(url, connections):
    """The URL of the same database behind a throwaway pgbouncer, which lends a connection for each transaction."""
    program = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
    assert program, "pgbouncer is not installed. On Debian or Ubuntu: sudo apt-get install pgbouncer"
    server, owner = psycopg.conninfo.conninfo_to_dict(url), _owner()
    with tempfile.TemporaryDirectory(prefix="tarifario-pool-", dir="/tmp") as folder:
        if owner:
            os.chown(folder, owner["user"], owner["group"])
        Path(folder, "pgbouncer.ini").write_text(
            f"[databases]\n* = host={server['host']} user={server['user']}\n"
            f"[pgbouncer]\nunix_socket_dir = {folder}\nlisten_port = 5432\nauth_type = any\n"
            f"pool_mode = transaction\ndefault_pool_size = {connections}\nserver_round_robin = 1\n"
        )
        pooler = subprocess.Popen([program, "--quiet", "pgbouncer.ini"], cwd=folder, **owner)
        try:
            while not Path(folder, ".s.PGSQL.5432").exists():
                assert pooler.poll() is None
                time.sleep(0.05)
            yield f"postgres://{server['user']}@{folder.replace('/', '%2F')}/{server['dbname']}"
        finally:
            pooler.kill()
            pooler.wait()


def main(command):
    durable = command[:1] == ["--durable"]
    if not command[durable:]:
        raise SystemExit("usage: bin/with-postgres [--durable] COMMAND…")
    with throwaway_postgres(durable) as url:
        child = subprocess.Popen(command[durable:], env=os.environ | {"DATABASE_URL": url})
        # The server outlives the command, which hears Ctrl-C from the terminal itself.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        for ending in (signal.SIGTERM, signal.SIGHUP):
            signal.signal(ending, lambda *_: child.terminate())
        return child.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
