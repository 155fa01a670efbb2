"""Django loads the file storage only at the first print. This finds out sooner whether it can."""

from typing import Any

from django.conf import settings
from django.core import checks
from django.core.files.storage import Storage, storages


def storage_fault() -> str:
    """Empty if there is none. The storage is only loaded: no file is read or written."""
    name = settings.STORAGES["default"]["BACKEND"]
    try:
        storage = storages["default"]
    # Somebody else's class may fail in any way.
    except Exception as error:
        return f"FILE_STORAGE names {name}, which cannot be loaded: {error}"
    return "" if isinstance(storage, Storage) else f"FILE_STORAGE names {name}, which is not a Django storage class."


def check_storage(**_: Any) -> list[checks.CheckMessage]:
    hint = "Check FILE_STORAGE and FILE_STORAGE_OPTIONS. For S3, install the extra: pip install 'tarifario[s3]'."
    fault = storage_fault()
    return [checks.Error(fault, hint, id="operations.E001")] if fault else []
