"""The refusals of docs/operators/limits.md that no other part's tests hold."""

import io
import tarfile
import zipfile
from datetime import datetime, timedelta

import pytest
from django.contrib.auth.tokens import default_token_generator
from django.core import mail
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.utils import timezone
from pypdf import PdfWriter

from api.keys import MOST_KEYS, create_key
from common import attachments
from common.acts import NotAllowed
from fleets.downloading import MOST_XLSX_CELLS, download_formats
from fleets.models import FleetFile
from operations.backups import archive
from policies.documents.verification import LARGEST_PDF
from policies.history import declared_file
from spreadsheets import FileProblem, open_file
from tariffs.admin.lines import LONGEST_TEXT, LinesField
from tariffs.authoring.attachments import LONGEST_WORDING, MOST_WORDING_PAGES, wording_of
from tariffs.engine.spec import Key
from tariffs.models import Decree
from tariffs.sheets import table_file
from tariffs.sheets.bands import LONGEST_HEADING, heading_problem
from tests.accounts.helpers import is_in, sign_in, with_password
from tests.conftest import signed_in
from tests.office import VAN, Office, words
from tests.spreadsheets.samples import FIXTURES, ods, ods_cell, ods_row, refusal, xlsx

pytestmark = pytest.mark.usefixtures("one_minute")


def pdf_of(size):
    return SimpleUploadedFile("a.pdf", b"%PDF-".ljust(size))


def with_sheets(count):
    return xlsx([["a"]], lambda workbook: [workbook.create_sheet().append(["a"]) for _ in range(count - 1)])


def test_a_body_too_large_is_refused_unread(client, settings):
    response = client.post("/verify/", CONTENT_LENGTH=str(settings.LARGEST_REQUEST + 1))
    assert (response.status_code, response.wsgi_request._read_started) == (413, False)
    assert "At most 101 MB" in words(response)


def test_a_forms_size_fields_and_files(client, settings):
    def statuses(more):
        plain = ["a=".ljust(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + more, "x")]
        plain.append("&".join(["a=1"] * (settings.DATA_UPLOAD_MAX_NUMBER_FIELDS + more)))
        answers = [client.post("/verify/", body, "application/x-www-form-urlencoded") for body in plain]
        files = [pdf_of(9) for _ in range(settings.DATA_UPLOAD_MAX_NUMBER_FILES + more)]
        return [answer.status_code for answer in (*answers, client.post("/verify/", {"other": files}))]

    assert (statuses(0), statuses(1)) == ([200] * 3, [413] * 3)


def test_an_attachment():
    assert attachments.AttachmentField().clean(pdf_of(attachments.MEGABYTES * 2**20))
    with pytest.raises(ValidationError, match="larger than 10 MB"):
        attachments.AttachmentField().clean(pdf_of(attachments.MEGABYTES * 2**20 + 1))


def test_a_pdf_to_verify(client):
    assert "larger than 10 MB" in words(client.post("/verify/", {"pdf": pdf_of(LARGEST_PDF + 1)}))


def test_a_downloaded_list(manager, clerk, monkeypatch):
    monkeypatch.setattr("common.lists.MOST_EXPORTED", 1)
    assert "Narrow the search" in words(signed_in(manager).get("/team/?export=csv"))
    assert signed_in(manager).get("/team/?export=csv&q=clerk").status_code == 200


def test_sign_in_forms_a_minute(client, settings):
    settings.SIGN_INS_A_MINUTE = 2
    pages = ("/sign-in/", "/password-reset/", "/sign-in/", "/invitations/x/", "/password-reset/x/y/")
    answers = [client.post(page) for page in pages]
    assert [answer.status_code for answer in answers] == [200, 200, 429, 429, 429]
    assert ("Wait a minute" in words(answers[-1]), answers[-1]["Retry-After"]) == (True, "50")
    assert client.post("/sign-in/", REMOTE_ADDR="192.0.2.1").status_code == 200


def test_reset_mails_a_minute(client, clerk, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        for address in ("192.0.2.1", "192.0.2.2"):
            client.post("/password-reset/", {"email": clerk.email}, REMOTE_ADDR=address)
    assert len(mail.outbox) == 1


def test_a_session_ends(clerk, inspector, settings, monkeypatch):
    settings.PRODUCTION, settings.SITE_URL, start = True, "https://tarifario.example.org", timezone.now()
    whole, half = (sign_in(with_password(user).username)[0] for user in (clerk, inspector))
    seen = []
    for minutes in (14, 17, 12 * 60 + 2):
        monkeypatch.setattr(timezone, "now", lambda minutes=minutes: start + timedelta(minutes=minutes))
        seen.append((is_in(whole), half.get("/sign-in/code/").status_code == 200))
    assert seen == [(True, True), (True, False), (False, False)]


def test_a_reset_link_expires(clerk, monkeypatch):
    token, valid = default_token_generator.make_token(clerk), []
    for minutes in (119, 121):
        later = datetime.now() + timedelta(minutes=minutes)
        monkeypatch.setattr(default_token_generator, "_now", lambda later=later: later)
        valid.append(default_token_generator.check_token(clerk, token))
    assert valid == [True, False]


def test_api_keys_in_use(manager):
    for number in range(MOST_KEYS):
        create_key(f"Key {number}", manager)
    with pytest.raises(NotAllowed, match="20 keys in use"):
        create_key("One more", manager)


@pytest.mark.parametrize(("longest", "more"), [("9" * 13, "9"), ("1." + "1" * 20, "1")])
def test_digits_of_a_number(client, longest, more):
    def fault(capacity):
        request = {"tariff": "ve-2003", "date": "2004-03-01", "category": "cargo", "risk": {"capacity_t": capacity}}
        return client.post("/api/v1/rate", request, "application/json").json().get("field")

    assert (fault(longest) == "capacity_t", fault(longest + more)) == (False, "capacity_t")


def test_nesting_in_the_api(client, manager):
    key = {"Authorization": f"Bearer {create_key('Key', manager)[1]}", "Idempotency-Key": "1"}
    said = [client.post("/api/v1/quotes", "[" * n + "]" * n, "application/json", headers=key).text for n in (8, 9)]
    assert ["nested too deeply" in each for each in said] == [False, True]


def test_headings_and_typed_lists():
    assert heading_problem(Key(key="x" * LONGEST_HEADING), "choices") == ""
    assert "at most 160 characters" in heading_problem(Key(key="x" * (LONGEST_HEADING + 1)), "choices")
    with pytest.raises(ValidationError, match="at most 200000 characters"):
        LinesField().clean("x" * (LONGEST_TEXT + 1))


def test_a_clauses_wording():
    writer, stream = PdfWriter(), io.BytesIO()
    for _ in range(MOST_WORDING_PAGES + 1):
        writer.add_blank_page(9, 9)
    writer.write(stream)
    with pytest.raises(ValidationError, match="at most 50 pages"):
        wording_of(SimpleUploadedFile("a.pdf", stream.getvalue()))
    with pytest.raises(ValidationError, match="at most 100000 characters"):
        wording_of(SimpleUploadedFile("a.txt", b"x" * (LONGEST_WORDING + 1)))


def test_sheets_in_a_workbook():
    assert "more than 200 sheets" in refusal(with_sheets(201)).message


def test_time_to_read_an_xls(monkeypatch):
    monkeypatch.setattr("spreadsheets.formats.xls._TIMEOUT_SECONDS", 0)
    assert "too large" in refusal(FIXTURES / "fleet.xls").message


def test_a_tariffs_file():
    limits, word = table_file.LIMITS, "<text:p>x</text:p>"
    for content, cause in (
        (b"x" * (limits.max_bytes + 1), "larger than 30 MB"),
        (b"a,b\n" * (limits.max_rows + 2), "50000 rows"),
        (ods(ods_row(ods_cell(word, repeat=200), repeat=10_001)), "2000000 cells"),
        (with_sheets(limits.max_sheets + 1), "1100 sheets"),
    ):
        with pytest.raises(FileProblem, match=cause):
            open_file(content, limits)


def test_declared_history(manager):
    limits, decree = declared_file.LIMITS, Decree.objects.first().code
    for content, cause in ((b"x" * (limits.max_bytes + 1), "20 MB"), (b"a,b\n" * (limits.max_rows + 2), "50000 rows")):
        sent = {"decree": decree, "file": SimpleUploadedFile("a.csv", content)}
        assert cause in words(signed_in(manager).post("/policies/declared/new/", sent))


def test_days_ahead_to_renew():
    with pytest.raises(CommandError, match="from 0 to 27"):
        call_command("renew_due", days=28)


def test_a_file_in_a_backup(monkeypatch):
    monkeypatch.setattr(archive, "LARGEST_MEMBER", 3)
    with tarfile.open(fileobj=io.BytesIO(), mode="w") as tar, pytest.raises(archive.Damaged, match="larger than"):
        archive.Writer(tar).add("a", b"four")


def test_certificates_in_a_zip(clerk, monkeypatch):
    monkeypatch.setattr("policies.views.policies.MOST_CERTIFICATES", 1)
    desk = Office(clerk)
    for plate in ("LT-1", "LT-2"):
        desk.insure("gq-2020", VAN, plate=plate)
    assert list(desk.client.get("/policies/certificates/").context["parts"]) == [1, 2]
    assert len(zipfile.ZipFile(io.BytesIO(desk.client.get("/policies/certificates/?part=2").getvalue())).filelist) == 1


def test_months_in_a_report(inspector):
    desk, advice = Office(inspector), "Choose from 1 to 120 months"
    pages = [desk.read("/market/gq-2020/", since="2010-01", until=until) for until in ("2019-12", "2020-01")]
    assert [advice in page for page in pages] == [False, True]


def test_cells_in_a_fleets_result():
    fleets = [FleetFile(row_count=rows, survey={"headers": ["a"]}) for rows in (1000, MOST_XLSX_CELLS)]
    assert [download_formats(fleet) for fleet in fleets] == [("xlsx", "csv"), ("csv",)]


def test_api_calls_a_minute_and_in_one_call(client, settings):
    assert client.post("/api/v1/rate", [{}] * 1001, "application/json").status_code == 413
    settings.API_CALLS_A_MINUTE = 2
    assert [client.get("/api/v1/tariffs", REMOTE_ADDR="192.0.2.1").status_code for _ in range(3)] == [200, 200, 429]
