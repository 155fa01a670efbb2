"""The digest of a file's content."""

import hashlib

from django.core.files import File


def file_sha256(file: File) -> str:
    """Of the whole file, wherever it stood, and read piece by piece."""
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    return digest.hexdigest()
