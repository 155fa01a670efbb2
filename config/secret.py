import os
import secrets
import tempfile
from pathlib import Path

from accounts.startup import refuse_to_start

SHORTEST = 50
FEWEST_DISTINCT = 12


def stored_secret_key(home: Path) -> str:
    """The installation's secret key, generated the first time that it is needed."""
    path = home / "secret_key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=home) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            # Linking is atomic, so processes that start together agree on one key.
            try:
                os.link(draft.name, path)
            except FileExistsError:
                return path.read_text().strip()
    return path.read_text().strip()


def production_secret_key(key: str, name: str = "SECRET_KEY") -> str:
    """Every host needs the same key, so production takes it from the environment and never makes one."""
    if len(key) < SHORTEST or len(set(key)) < FEWEST_DISTINCT or key.startswith("django-insecure-"):
        refuse_to_start(
            f"{name} is {'too weak' if key else 'missing'}. Set it to {SHORTEST} or more random characters, such as "
            "the output of: python3 -c 'import secrets; print(secrets.token_urlsafe(50))'"
        )
    return key
