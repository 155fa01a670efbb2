"""One country's first day, in production and in Spanish: from an empty installation to its uninsured vehicles."""

import re
import secrets
from datetime import UTC, date, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from playwright.sync_api import expect

from tariffs.engine.term import last_day_of_year_from
from tests.accounts.helpers import PASSWORD, app_code
from tests.browser.conftest import PATIENCE_MS
from tests.installation import Installation
from tests.migrated import migrated
from tests.own_site.conftest import picture
from tests.security.test_production import serving

pytestmark = pytest.mark.slow
AUTHORITY = "Dirección de Seguros de Prueba"
ABROAD = re.compile(r"España|Spain|Venezuela|Panam[aá]|Cabo Verde|es-1964|ve-2003|pa-2006|cv-maritime")


def self_signed(path):
    key = ec.generate_private_key(ec.SECP256R1())
    name = x509.Name.from_rfc4514_string("CN=127.0.0.1")
    now = datetime.now(UTC)
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(1))
    pem = serialization.Encoding.PEM
    secret = key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    path.write_bytes(secret + builder.sign(key, hashes.SHA256()).public_bytes(pem))
    return path


@pytest.fixture
def site(tmp_path):
    """It speaks HTTPS itself, in place of the proxy."""
    site = migrated(Installation(tmp_path / "home", TARIFARIO_ENV="production", SECRET_KEY=secrets.token_urlsafe(50)))
    site.url = site.environment["SITE_URL"] = f"https://127.0.0.1:{site.port}"
    site.manage("setup", "--only", "gq-2020")
    with serving(site, "--threads=8", f"--certfile={self_signed(tmp_path / 'site.pem')}"):
        yield site


class Visitor:
    """Every page that they see has to be in Spanish, and to name no other country."""

    def __init__(self, browser, site, **options):
        self.page = browser.new_page(base_url=site.url, locale="es-ES", ignore_https_errors=True, **options)
        self.page.set_default_timeout(PATIENCE_MS)
        self.main = self.page.locator("main")

    def _look(self):
        html = self.page.content()
        assert '<html lang="es' in html and not ABROAD.findall(html), self.page.url

    def open(self, url):
        assert self.page.goto(url).ok
        self._look()

    def click(self, selector):
        with self.page.expect_navigation() as navigation:
            self.main.locator(selector).first.click()
        assert navigation.value.ok
        self._look()

    def send(self, **values):
        for name, value in values.items():
            field = self.main.locator(f"[name={name}]")
            if isinstance(value, dict):
                field.set_input_files(value)
            else:
                field.fill(value)
        self.click("form button")

    def join(self, link, username):
        self.open(link)
        for field in self.main.locator("[type=password]").all():
            field.fill(PASSWORD)
        self.send(first_name="Prueba", last_name=username, username=username)

    def add_second_factor(self):
        for field in self.main.locator("[type=password]").all():
            field.fill(PASSWORD)
        self.send(code=app_code(self.main.locator("#key").inner_text()))

    def invite(self, email):
        self.send(email=email)
        return re.search(r"https://\S+/invitations/[\w-]+/", self.page.inner_text("body"))[0]


def upload(name, content):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": content}


def book_of_three():
    starts = date.today() - timedelta(340)
    days = f"{starts:%Y-%m-%d};{last_day_of_year_from(starts):%Y-%m-%d}"
    lines = [
        "Nº de póliza;Tomador;NIF;Matrícula;Categoría;Combustible;Potencia;Fecha de efecto;Vencimiento;Prima",
        f"AU-101;Tomador Uno;100001;KN-101-A;2;Gasolina;12;{days};125.580",
        f"AU-102;Tomador Dos;100002;KN-102-A;2;Gasolina;12;{days};90.000",
        f"AU-103;Tomador Tres;100003;KN-103-A;2;Gasolina;12;{days};",
    ]
    return upload("cartera.csv", "\n".join(lines).encode("cp1252"))


def test_from_an_empty_installation_to_the_vehicles_with_no_cover(site, browser):
    operator = Visitor(browser, site)
    operator.join(re.findall(r"https://\S+", site.manage("invite_operator", "op@example.org").stdout)[-1], "operador")
    operator.add_second_factor()
    operator.open("/team/invite/")
    operator.page.check("[name=role][value=approver]")
    approver = Visitor(browser, site)
    approver.join(operator.invite("aprobador@example.org"), "aprobador")
    approver.add_second_factor()

    approver.open("/")
    approver.click("a[href*='/tariffversion/']")
    approver.click("a[href$='/publish/']")
    approver.send()
    approver.open("/site/authorities/gq/")
    approver.send(authority=AUTHORITY, new_crest=upload("escudo.png", picture().read()))
    approver.open("/licences/new/")
    approver.send(name="Seguros de Prueba", code="PRUEBA", tax_id="A-1", address="Calle de Prueba 1")

    manager = Visitor(browser, site, viewport={"width": 1366, "height": 768})
    manager.join(approver.invite("gerente@example.org"), "gerente")
    manager.open("/imports/")
    manager.click("a[href='/imports/upload/']")
    manager.send(file=book_of_three())
    manager.send()
    expect(manager.main).to_contain_text("Importar 2 pólizas")
    manager.click("#import")
    expect(manager.main.locator("#imported")).to_contain_text(": 2.")
    manager.open("/policies/?q=AU-102")
    manager.click("tbody a")
    manager.click("a[href$='/renew/']")
    manager.click("#renew")
    expect(manager.main.locator("#timeline")).to_contain_text(re.compile(r"125.580"))

    approver.open("/imports/")
    approver.click("tbody a")
    expect(approver.main).to_contain_text(re.compile(r"90.000.*125.580"))

    victim = Visitor(browser, site, viewport={"width": 375, "height": 667})
    victim.open("/cover/")
    victim.send(plate="kn 101 a", date=str(date.today() - timedelta(20)))
    expect(victim.main.locator("#result .notice.good")).to_be_visible()
    expect(victim.main).to_contain_text("Seguros de Prueba")
    expect(victim.main).not_to_contain_text("Tomador Uno")
    expect(victim.page.locator("body")).to_contain_text(AUTHORITY)
    assert victim.page.locator("img[src*='/site/crests/']").first.evaluate("crest => crest.naturalWidth")

    approver.open("/uninsured/upload/")
    approver.send(file=upload("parque.csv", "Matrícula;Uso\nKN-101-A;Taxi\nKN-102-A;Taxi\nKN-103-A;Taxi\n".encode()))
    link = approver.main.locator("a[href$='.csv']").first.evaluate("link => link.href")
    assert re.findall(r"KN-\d+-A", approver.page.request.get(link).text()) == ["KN-103-A"]
