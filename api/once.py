"""A retried call acts once: its answer is stored in the transaction of its act, and given again."""

import hashlib
import json
import re
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import wraps
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.translation import gettext as _
from ninja import Schema
from pydantic import BaseModel

from accounts.access import SignedIn
from common.acts import act
from common.compiled import compiled
from common.digests import file_sha256
from common.locks import insurer_lock

from .errors import ApiError
from .models import AnsweredCall

HEADER = "Idempotency-Key"
KEY_PATTERN = "^[!-~]{1,100}$"
KEPT = timedelta(days=30)


def idempotency_key(request: HttpRequest) -> str:
    key: str = request.headers.get(HEADER, "")
    if not re.fullmatch(KEY_PATTERN, key):
        message = _("Send an Idempotency-Key header of up to 100 ASCII characters without spaces, such as a UUID.")
        raise ApiError("invalid", message, HEADER)
    return key


def _comparable(value: object) -> object:
    if isinstance(value, BaseModel):
        return {name: getattr(value, name) for name in value.model_fields_set}
    if isinstance(value, UploadedFile):
        digest = file_sha256(value)
        value.seek(0)
        return digest
    return str(value)


@compiled
def _answered(insurer_id: int, key: str) -> QuerySet[AnsweredCall]:
    return AnsweredCall.objects.filter(insurer=insurer_id, key=key)


def once(view: Callable[..., Any], shape: type[Schema], status: int) -> Callable[..., HttpResponse]:
    """A refused call did nothing, so its key stays free."""

    @wraps(view)
    def act_once(request: SignedIn, **values: Any) -> HttpResponse:
        key = idempotency_key(request)
        insurer = request.user.employer
        call = json.dumps([request.method, request.path, values], sort_keys=True, default=_comparable)
        digest = hashlib.sha256(call.encode()).hexdigest()
        headers = {}
        with act(insurer_lock(insurer.pk)):
            answered = next(iter(_answered(insurer.pk, key)), None)
            if answered is None:
                body = shape.model_validate(view(request, **values)).model_dump_json()
                answered = AnsweredCall.objects.create(insurer=insurer, key=key, digest=digest, body=body)
                _forget_some_old()
            elif answered.digest == digest:
                headers["Idempotent-Replayed"] = "true"
            else:
                raise ApiError("key_reused", _("This key was already used for a different call."), HEADER)
        return HttpResponse(answered.body, "application/json", status, headers=headers)

    return act_once


@compiled
def _answered_before(moment: datetime) -> QuerySet[AnsweredCall, Any]:
    old = AnsweredCall.objects.filter(at__lt=moment).select_for_update(skip_locked=True)
    return old.values_list("pk", flat=True)[:100]


def _forget_some_old() -> None:
    """A few at a time, and none that another call is forgetting, so that no call waits."""
    if old := _answered_before(timezone.now() - KEPT):
        AnsweredCall.objects.filter(pk__in=old).delete()
