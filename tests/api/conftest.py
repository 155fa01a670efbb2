import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from common import throttle
from tests.api.system import LORRY_REQUEST, System, succeeded
from tests.conftest import make_user


@pytest.fixture(autouse=True)
def _one_minute_with_no_calls_yet(monkeypatch):
    throttle.forget_calls()
    monkeypatch.setattr(throttle, "time", type("Clock", (), {"time": staticmethod(lambda: 600)}))


@pytest.fixture
def anyone(db):
    return System()


@pytest.fixture
def alfa(manager):
    return System(manager)


@pytest.fixture
def beta(other_insurer):
    return System(make_user("other-manager", "manager", other_insurer))


@pytest.fixture
def records(alfa):
    """The number of one of Alfa's records of each kind, by the first word of its address."""
    policy = alfa.insure(LORRY_REQUEST | {"date": "2004-03-01"}, plate="A-1")
    claim = alfa.post("claims", policy=policy["number"], occurred_on="2004-05-10", description="A wall")["number"]
    alfa.post(f"claims/{claim}/third-parties", name="Third Party")
    succeeded(alfa.upload(f"claims/{claim}/evidence", attachment=SimpleUploadedFile("report.txt", b"Seen")))
    quote, document = policy["movements"][0]["quote"], policy["documents"][0]["number"]
    return {"quotes": quote, "policies": policy["number"], "claims": claim, "documents": document}
