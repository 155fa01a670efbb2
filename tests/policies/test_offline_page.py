"""A roadside check in Chromium, with no signal."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from PIL import Image, ImageFilter

from accounts.models import Jurisdiction
from common import throttle
from common.language import show_day
from policies.documents.offline import cancellations
from policies.documents.signing import generate_key, set_trust
from policies.models import SigningKey
from tests.office import VAN

from .phone import phone_at, served_site
from .scanning import picture_of, qr_text, signed_bytes, with_bytes


@pytest.fixture
def today(set_today):
    """The phone reads the real clock."""
    day = datetime.now(ZoneInfo(Jurisdiction.objects.get(code="gq").time_zone)).date()
    set_today(day.isoformat())
    return day


@pytest.fixture
def site(settings, monkeypatch):
    throttle.forget_calls()
    monkeypatch.setattr(cancellations, "_kept", cancellations._Kept())
    monkeypatch.setattr(cancellations, "LONGEST_KEPT_SECONDS", 0)
    with served_site() as served:
        settings.SITE_URL = served.url
        yield served


def as_photographed(pdf, dpi):
    return picture_of(pdf, dpi).rotate(7, Image.BILINEAR, expand=True, fillcolor=150).filter(ImageFilter.BoxBlur(0.6))


def test_a_phone_that_has_loaded_the_page_checks_certificates_with_no_signal(alfa, site, today, tmp_path):
    def insured(plate, starts_in=-40):
        policy = alfa.insure("gq-2020", VAN, str(today + timedelta(starts_in)), plate=plate)
        return policy, alfa.pdf(policy.documents.get(kind="certificate"))

    van, van_pdf = insured("LT-100-X")
    cancelled, cancelled_pdf = insured("LT-200-X")
    sold, sold_pdf = insured("LT-300-X")
    _future, future_pdf = insured("LT-400-X", starts_in=5)
    alfa.cancel(cancelled, "risk_ceased", today)
    alfa.endorse(sold, "owner", starts=today + timedelta(3), holder_name="Buyer", holder_id="B")
    van_code, cancelled_code, sold_code, future_code = map(qr_text, (van_pdf, cancelled_pdf, sold_pdf, future_pdf))
    windscreen = alfa.pdf(f"/documents/{van.documents.get(kind='certificate')}/windscreen.pdf")
    as_photographed(windscreen, 200).resize((720, 720)).convert("RGB").save(tmp_path / "camera.mjpeg", "jpeg")

    with phone_at(site, tmp_path / "camera.mjpeg") as phone:
        page = phone.page
        page.goto("/verify/offline/")
        phone.sees("#ready")
        page.goto(van_code)
        assert "Category" in phone.sees("#result"), "With a signal, the register itself answers."

        phone.set_signal(False)
        page.goto("/verify/offline/")
        assert "minute" in phone.sees("#list-age:not(.warn)")
        result = phone.photograph(as_photographed(van_pdf, 200))
        assert result.startswith("Valid")
        assert all(part in result for part in ("LT-100-X", "Alfa Test Insurance", f"{van.until.day} ", "ALFA-C"))

        changed_plate = with_bytes(van_code, signed_bytes(van_code).replace(b"LT-100-X", b"LT-999-X"))
        result = phone.photograph(changed_plate)
        assert result.startswith("Not genuine") and "LT-" not in result
        assert phone.photograph(as_photographed(cancelled_pdf, 200)).startswith("Cancelled")
        under_another_address = with_bytes(van_code, signed_bytes(cancelled_code))
        assert phone.photograph(under_another_address).startswith("Not genuine")
        assert phone.photograph(van_code[:-200]).startswith(("Not genuine", "Not confirmed"))
        assert phone.photograph(future_code).startswith("Not yet valid")
        result = phone.photograph(sold_code)
        assert result.startswith("Valid") and f"– {show_day(today + timedelta(2))[:5]}" in result
        assert phone.photograph("Any other text").startswith("Not a certificate")
        assert phone.photograph(Image.new("L", (50, 50), 200)).startswith("No QR code")
        phone.photograph(van_code.replace(site.url, "https://elsewhere.invalid"))
        assert page.get_attribute("#in-register", "href") == van_code.partition("#")[0].removeprefix(site.url)

        # A certificate of release 0.1.0 has only its address.
        assert "as on older certificates" in phone.photograph(van_code.partition("#")[0])
        assert phone.photograph(cancelled_code.partition("#")[0]).startswith("Cancelled")

        page.click("#scan")
        assert "LT-100-X" in phone.sees("#result:has([data-verdict=valid]:visible)")
        assert page.evaluate("document.getElementById('video').srcObject") is None

        # The phone's own camera opens the address.
        page.goto(cancelled_code)
        assert phone.sees("#result").startswith("Cancelled")

        now = datetime.now(UTC)
        page.clock.set_fixed_time(now + timedelta(days=3, minutes=1))
        assert phone.photograph(sold_code).startswith("Replaced")
        assert "3 days ago" in phone.sees("#list-age.warn")
        page.clock.set_fixed_time(now + timedelta(days=400))
        assert phone.photograph(van_code).startswith("Expired")
        page.clock.set_fixed_time(now - timedelta(days=100))
        assert phone.photograph(van_code).startswith("Valid")
        phone.sees("#wrong-clock")
        page.clock.set_fixed_time(now)

        # What happens at the office reaches the phone with its next whole list.
        site.at_the_office(lambda: alfa.cancel(van, "risk_ceased", today))
        phone.update_list()
        phone.sees("#not-updated")
        site.tamper = lambda path, content: content[:-8] if path.endswith("/list") else content
        phone.set_signal(True)
        phone.update_list()
        phone.sees("#not-updated")
        assert phone.photograph(van_code).startswith("Valid")
        site.tamper = lambda _path, content: content
        phone.update_list()
        phone.sees("[data-verdict=cancelled]")

        site.at_the_office(lambda: (generate_key(), set_trust(SigningKey.objects.last(), False)))
        phone.update_list()
        assert "does not know the key" in phone.photograph(future_code)
