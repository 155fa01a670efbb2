import os
import secrets
import tempfile
from pathlib import Path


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
