"""Every URL, tried as every role, as another insurer and as another jurisdiction's staff."""

import re
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client
from django.urls import get_resolver, reverse

from accounts.models import AuditEntry, Invitation
from audit.checkpoints import make_checkpoint
from enforcement.models import RegisterFile
from policies.models import Declaration, OutletKind
from policies.outlets.keeping import add_outlet
from quotes.models import LoadingFiling, Tender
from supervision.returns import submit_return
from tariffs.models import TariffVersion
from tariffs.publishing.versions import amend
from tests.api.system import System
from tests.conftest import make_user, signed_in
from tests.fleets.conftest import FleetOffice, many_vans
from tests.office import SEAT_600, Office
from tests.own_site.conftest import picture

# A letter for each reader. Small letters are the owner's clerk and manager, and its authority's editor, approver and
# inspector. Capitals are the same at another insurer, or in another jurisdiction. `o` is the operator, `-` the public,
# and `k` and `K` are the two insurers' API keys. `P` is the police of the owner's jurisdiction, and `Q` their key.
READERS = "-cmeaioCMEAIkKPQ"
SIGNED_IN = "cmeaioCMEAI"
WHO_MAY = {
    READERS: """home tariffs tariff gazette quote_form verify verify_code signing_keys sign_in sign_out set_language
        number_echo icon password_reset api_root api_docs openapi_json api:rate api:list_tariffs api:read_tariff
        api:category_schema api:verify_number api:verify_file api:verify_code log_checkpoint
        verify_offline offline_list offline_worker crest cover api:read_cover insurers api:list_insurers
        help help_page""",
    SIGNED_IN
    + "P": "notifications account password_change email_change second_factor second_factor_off recovery_codes",
    SIGNED_IN: "licences",
    "mMP": "api_keys",
    # Lists and blank forms. Outsiders open them, and see nothing of the owner's.
    "cmaioCMAI": """quotes reviews tenders loadings policies declarations claims arrears flags void_requests
        transfers overcharges breaches""",
    "cmCM": """certificates renewals fleets upload_fleet fleet_templates fleet_template mailings
        pay_selected renew_selected print_selected""",
    "mM": """upload_import automatic_mailing letterhead file_loading declare_history make_offer new_return
        outlets add_broker add_branch""",
    "maoMA": "team invite invite_manager",
    "meaioMEAI": "audit_log market",
    "maioMAI": "imports returns levies brokers reserves",
    "eaioEAI": "adequacy wordings",
    "aioAI": "duplicates personal_data register_files upload_register",
    "aoA": "cover_opening own_site add_insurer",
    "aoi": "register_file check_register_again delete_register uninsured_rows rows_apart",
    "kK": """api:check_quote api:file_new_quote api:list_quotes api:look_up_history api:issue_policy api:list_policies
        api:notify_claim api:list_claims api:list_changes api:list_brokers api:list_branches""",
    # One tariff's reports, and what every licensed insurer is told.
    "meaioM": "market_tariff",
    "maioM": "levies_tariff brokers_tariff reserves_tariff",
    "mioM": "settle_levies",
    "cmaioCM": "tender",
    "eaio": "adequacy_tariff draft_quote version_impact portfolio_impact wording",
    "eao": "upload_wording restore_wording",
    # The owner's records.
    "cmaio": """quote quote_pdf review_attachment offer_attachment declaration policy document claim claim_attachment
        windscreen""",
    "cm": """answer_review issue_fleet endorse pay trip notice cancel renew statement notify_claim change_claim
        claim_act fleet fleet_columns fleet_results file_fleet resume_fleet delete_fleet write_off undo_payment
        agree_refund undo ask_to_void reinstate settle_misbooking void_claim undo_claim_event theft cover_note
        claim_form joint_form mail_to_holder""",
    "maio": "return audit_entry",
    "m": "revoke_api_key outlet retire_outlet",
    "mao": "person deactivate reactivate pending_invitation",
    "io": "inspect_quote call_for_offers choose_offer return_calendar record_reserve",
    "aio": "decide_loading decide_declaration withdraw_declaration decide_void identity compare_identities",
    "ao": """authority hide_tariff show_tariff suspend_licence restore_licence withdraw_licence undo_withdrawal
        propose_transfer""",
    "o": "reset_second_factor outgoing_mail",
    "k": """api:read_quote api:quote_pdf api:read_policy api:pay_charge api:issue_history_statement api:read_document
        api:windscreen_pdf
        api:document_pdf api:check_endorsement api:endorse_policy api:declare_trip api:check_renewal api:renew_policy
        api:issue_notice_of_renewal api:give_notice api:check_cancellation api:cancel_policy api:read_claim
        api:change_claim api:attach_evidence api:claim_attachment api:add_third_party api:set_reserve api:pay_claim
        api:record_recourse api:record_recovery api:close_claim api:reopen_claim api:void_claim api:reverse_event
        api:check_reversal api:reverse_movement api:check_reinstatement api:reinstate_policy api:ask_to_void
        api:settle_misbooking api:record_agreed_refund api:reverse_payment api:write_off api:report_theft
        api:issue_provisional_cover_note api:check_payment api:issue_claim_form api:issue_joint_declaration
        api:send_document api:list_mailings""",
}
# Opened by a secret in the address or the session, or only with a file, a second sheet or a void.
# Their own tests cover them.
APART = {
    "undo_void",
    "sign_in_code",
    "password_reset_confirm",
    "invitation",
    "decree_file",
    # They need a book. tests/fleets/test_books.py tries them as every reader.
    *("import", "import_columns", "import_sheet", "import_report", "confirm_import", "resume_import"),
    *("delete_import", "take_back_import"),
    "api_not_found",
    "fleet_sheet",
    # They need a transfer or a breach. tests/interventions/test_access.py tries them as every reader.
    *("transfer", "decide_transfer", "undo_transfer", "undo_policy_transfer"),
    *("overcharge", "order_refund", "undo_refund_order"),
}
SECRETS = re.compile(r"Secret Holder|SECRET-?77|ALFA-[A-Z]\d{4}-\d{6}|secret\.csv")
SHOWS_A_CERTIFICATE = {"verify_code", "api:verify_code"}


def routes(patterns=None, prefix="", namespace=""):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        if hasattr(each, "url_patterns"):
            inner = f"{each.namespace}:" if each.namespace else namespace
            yield from routes(each.url_patterns, prefix + str(each.pattern), inner)
        else:
            yield f"{namespace}{each.name}", prefix + str(each.pattern)


def attachment(name="proof.pdf", content=b"%PDF-1"):
    return SimpleUploadedFile(name, content)


@pytest.fixture
def readers(clerk, manager, editor, approver, inspector, operator, other_clerk, other_insurer):
    users = dict(zip("cmeaioC", (clerk, manager, editor, approver, inspector, operator, other_clerk), strict=True))
    users["M"] = make_user("other-manager", "manager", other_insurer)
    for role in ("editor", "approver", "inspector"):
        users[role[0].upper()] = make_user(f"abroad-{role}", role, jurisdictions=["cv"])
    clerk.employer.licences.filter(jurisdiction__code="cv").delete()
    users["P"] = make_user("officer", "police")
    keys = {"k": System(manager), "K": System(users["M"]), "Q": System(users["P"])}
    clients = {letter: signed_in(user) for letter, user in users.items()}
    return {"-": Client(), **clients, **{letter: Client(headers=key.headers) for letter, key in keys.items()}}


@pytest.fixture
def arguments(clerk, manager, inspector, editor, approver, set_today):
    """One record of each kind, and for each start of a route the values that name it."""
    set_today("2025-06-15")
    alfa, boss, authority = FleetOffice(clerk), Office(manager), Office(inspector)
    policy = alfa.insure("es-1964", SEAT_600, plate="SECRET-77", holder_name="Secret Holder")
    claim = alfa.claim(policy, "2025-06-15", attachment=attachment())
    alfa.pay(policy.charges.get(), "2025-06-15")
    mistaken = alfa.insure("es-1964", SEAT_600, "2025-01-01", plate="SECRET-78", holder_name="Secret Holder")
    alfa.act(mistaken, "void/1", reason="Secret Holder never asked")
    set_today("2026-06-15")
    special = alfa.file("pa-2006", {"category": "special_risk"})
    authority.send(f"/reviews/{special}/inspect/", step="objected", text="Why?", attachment=attachment())
    alfa.send(f"/reviews/{special}/answer/", text="It is special")
    authority.send(f"/reviews/{special}/call/", description="An airport", closes="2026-06-30")
    tender = Tender.objects.get()
    boss.act(tender, "offer", premium="9100", attachment=attachment())
    boss.send("/loadings/new/", decree="es-1964", percent="20", valid_from="2027-01-01")
    declared = attachment("secret.csv", b"holder_id,plate,category,date\nH-9,SECRET-771,cargo,2004-01-01\n")
    boss.send("/policies/declared/new/", decree="ve-2003", file=declared)
    boss.send("/team/invite/", email="new@example.org", role="manager", language="en")
    Office(approver).send("/site/authorities/es/", authority="Test", default_language="en", new_crest=picture())
    fleet = alfa.upload(many_vans(1), name="secret.csv")
    alfa.confirm(fleet)
    alfa.file_rows(fleet)
    authority.send("/uninsured/upload/", tariff="es-1964", file=attachment("secret.csv", b"plate\nSECRET-772\n"))
    version = TariffVersion.objects.get(decree__code="es-1964")
    draft = amend(version, date(2030, 1, 1), "A draft", editor)
    event, charge, certificate = claim.events.get().pk, policy.charges.get().pk, policy.documents.first()
    make_checkpoint()
    # The pages name a row by its key. The API's `id` is its place within its policy or claim.
    return {
        "": {"code": "es-1964", "tariff": "es-1964", "category": "1", "extension": "csv", "number": 1},
        "help/": {"page": "quote"},
        "brokers/": {"code": "pa-2006"},
        "site/authorities/": {"code": "es"},
        "site/crests/": {"sha256": version.decree.jurisdiction.crest_id},
        "wording/": {"code": "es", "number": 0},
        "verify/": {"code": certificate.code},
        "quotes/": {"number": special},
        "reviews/": {"number": special, "pk": special.review.thread.first().pk},
        "tenders/": {"pk": tender.pk},
        "offers/": {"pk": tender.offers.get().pk},
        "loadings/": {"pk": LoadingFiling.objects.get().pk},
        "policies/": {"number": policy, "kind": "owner", "pk": charge, "id": 1, "batch": fleet.batch},
        "policies/<slug:number>/payments/": {"pk": policy.payments.get().pk},
        "policies/void-requests/": {"pk": mistaken.void_requests.get().pk},
        "policies/records/": {"pk": policy.insured_object_id, "other": mistaken.insured_object_id},
        "policies/declared/": {"pk": Declaration.objects.get().pk},
        "outlets/": {"pk": add_outlet(OutletKind.BROKER, manager, "Secret Holder").pk},
        "documents/": {"number": certificate},
        "claims/": {"number": claim, "name": "reserve", "pk": event, "id": 1},
        "fleets/": {"batch": fleet.batch},
        "uninsured/": {"key": RegisterFile.objects.get().key},
        "returns/": {"number": submit_return(manager, version.decree, date(2025, 12, 31), {})},
        "log/": {"sequence": AuditEntry.objects.get(action="policy_issued", subject=policy).pk},
        "team/": {"pk": make_user("other-boss", "manager", manager.employer).pk},
        "team/invitations/": {"pk": Invitation.objects.get().pk},
        "licences/": {"pk": manager.employer.licences.get(jurisdiction__code="es").pk},
        "api-keys/": {"prefix": System(manager).key.prefix},
        "drafts/": {"pk": draft.pk},
        "versions/": {"pk": draft.pk},
    }


def address(name, route, arguments):
    values = {}
    for start, its in arguments.items():
        values |= its if route.removeprefix("api/v1/").startswith(start) else {}
    path = reverse(name, kwargs={key: values[key] for key in re.findall(r"(\w+)>", route)})
    return path + ("?insurer=ALFA" if name == "record_reserve" else "")


def attempt(client, method, url):
    """Whether the reader was let in, and what they saw. Whatever the request changed is undone."""
    with transaction.atomic():
        cookies = client.cookies.copy()
        response = client.generic(method, url, "{}", "application/json", headers={"Idempotency-Key": "once"})
        text = response.getvalue().decode(errors="replace")
        client.cookies.update(cookies)
        transaction.set_rollback(True)
    assert response.status_code < 500, url
    to_sign_in = response.status_code == 302 and re.match(r"/(sign-in|admin/login)/\?next", response.url)
    return response.status_code, not (to_sign_in or response.status_code in (401, 403, 404)), text


def test_the_table_lists_every_url():
    listed = " ".join(WHO_MAY.values()).split()
    assert len(listed) == len(set(listed))
    assert {name for name, _route in routes() if not name.startswith("admin:")} == set(listed) | APART


def test_each_url_opens_for_its_readers_alone(readers, arguments):
    route_of, faults = dict(routes()), []
    for allowed, names in WHO_MAY.items():
        for name in names.split():
            url = address(name, route_of[name], arguments)
            for letter, client in readers.items():
                answers = [attempt(client, "GET", url)]
                if letter not in allowed or answers[0][0] == 405:
                    answers.append(attempt(client, "POST", url))
                # With a key, a wrong body may be refused before the record is looked for.
                tells_nothing = (405, 400, 422) if letter == "K" and letter not in allowed else (405,)
                if any(let_in for status, let_in, _ in answers if status not in tells_nothing) != (letter in allowed):
                    faults.append(f"{name} as {letter}: {[status for status, *_ in answers]}")
                outsider = (letter.isupper() or letter in "-e") and name not in SHOWS_A_CERTIFICATE
                if outsider and any(SECRETS.search(text.replace(url, "")) for _, let_in, text in answers if let_in):
                    faults.append(f"{name} shows the owner's business to {letter}")
    assert not faults, "\n".join(faults)


def test_the_admin_is_closed_to_the_public_and_to_insurers(readers):
    """tests/tariffs/test_access.py tries it as each of the authority's roles."""
    admin = [(name, route) for name, route in routes() if name.startswith("admin:") and name != "admin:login"]
    for name, route in admin:
        url = "/" + re.sub(r"<[\w:]+>", "1", route) if name != "admin:app_list" else "/admin/tariffs/"
        for letter in "-cmkPQ":
            for method in ("GET", "POST"):
                _status, let_in, text = attempt(readers[letter], method, url)
                assert not let_in or (name == "admin:logout" and not text), (url, letter)
