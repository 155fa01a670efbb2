from typing import Any

from django.http import HttpRequest
from django.utils.translation import gettext_noop

from interventions.listing import Listed, listed_insurers

from ..gate import count_public_calls
from ..routing import Operations
from ..schemas.insurers import ListedInsurer
from ..schemas.values import Code

router = Operations(tags=[gettext_noop("Insurers")])


def _described(listed: Listed) -> dict[str, Any]:
    insurer = listed.licence.insurer
    return {
        **{name: getattr(insurer, name) for name in ("code", "name", "address", "contact", "is_demo")},
        "jurisdiction": listed.licence.jurisdiction.code,
        "status": listed.status,
        "withdrawn_from": listed.withdrawn_from,
        "transfers": [
            {
                "code": each.receiver.code,
                "name": each.receiver.name,
                "starts": each.day,
                "tariff": each.decree and each.decree.code,
            }
            for each in listed.transfers
        ],
    }


@router.answers("GET", "insurers", list[ListedInsurer], gettext_noop("List the insurers and their licences"))
def list_insurers(request: HttpRequest, jurisdiction: Code | None = None) -> list[dict[str, Any]]:
    count_public_calls(request)
    return [_described(listed) for listed in listed_insurers(jurisdiction)]
