"""A published version is withdrawn, replaced or given a last day, and the approver sees what matters."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from common.acts import NotAllowed
from tariffs.authoring.bulk import raise_tables
from tariffs.authoring.cells import enter_figures
from tariffs.checks.report import check_version
from tariffs.publishing import versions
from tariffs.shipping.shipped import install_example_index_values
from tests.conftest import signed_in
from tests.office import Office, Refused

from .conftest import NEXT_MONTH, figure, table_of
from .pages import at, opened
from .test_versions import DAY, rated, reprice

MACHINE = {"category": "machine"}


@pytest.fixture
def published(draft, editor, approver):
    reprice(draft, editor)
    versions.submit(draft, editor)
    versions.publish(draft, approver)
    return draft


def review(version, editor, approver):
    versions.submit(version, editor)
    return opened(signed_in(approver), at("version_publish", version))


def test_a_version_that_has_not_begun_is_withdrawn_and_the_one_before_goes_on(published, approver, clerk, editor):
    quote = Office(clerk).file("ve-2003", MACHINE, NEXT_MONTH.isoformat())
    assert signed_in(editor).post(at("version_withdraw", published), {"comment": "Mine"}).status_code == 403
    page = opened(signed_in(approver), at("version_withdraw", published)).send(comment="The gazette was delayed")
    assert "The version is withdrawn" in page.text
    quote.refresh_from_db()
    assert (rated(NEXT_MONTH).minimum, quote.version, quote.minimum) == (5, published, 6)
    install_example_index_values()
    with pytest.raises(Refused, match="The tariff for that day has changed"):
        Office(clerk).issue(quote, plate="M-1")


def test_a_version_that_has_begun_is_not_withdrawn(published, approver, set_today):
    set_today(NEXT_MONTH.isoformat())
    with pytest.raises(NotAllowed, match="has begun"):
        versions.withdraw(published, "Too late", approver)


def test_an_erratum_takes_the_same_first_day_once_the_approver_confirms_it(published, editor, approver, clerk):
    quote = Office(clerk).file("ve-2003", MACHINE, NEXT_MONTH.isoformat())
    erratum = versions.amend(published, NEXT_MONTH, "A misprint", editor)
    reprice(erratum, editor, "5.5")
    page = review(erratum, editor, approver)
    assert "same first day as version 2" in page.text
    assert "It was not published" in page.send().text
    assert "The version is published" in page.send(replace="on").text
    quote.refresh_from_db()
    assert (rated(NEXT_MONTH).minimum, rated(NEXT_MONTH - DAY).minimum) == (Decimal("5.5"), 5)
    assert (quote.version, quote.minimum) == (published, 6)


def test_a_last_day_ends_the_tariff_and_is_warned_of_before_it(draft, editor, approver, clerk, set_today, client):
    last_day = draft.valid_until = NEXT_MONTH + timedelta(days=200)
    draft.save()
    page = review(draft, editor, approver)
    assert "no version is in force" in page.text
    page.send()
    assert (rated(last_day).minimum, rated(last_day + DAY).reason) == (5, "not_in_force")
    pages = [(signed_in(editor), "/"), (signed_in(clerk), "/tariffs/ve-2003/quote/"), (client, "/tariffs/ve-2003/")]
    for days, is_warned in ((91, False), (90, True)):
        set_today((last_day - timedelta(days=days)).isoformat())
        assert ["last day is" in opened(reader, url).text for reader, url in pages] == [is_warned] * 3


def test_a_last_day_before_the_first_blocks(draft):
    draft.valid_until = date(2000, 1, 1)
    assert [finding.text for finding in check_version(draft).errors] == ["The last day is before the first."]


def test_the_approver_sees_each_newly_waived_warning_and_no_old_one(draft_of, editor, approver):
    draft = draft_of("gq-2020")
    draft.workedexample_set.all().delete()
    table = table_of(draft, "category_5b")
    enter_figures(table, {("2cv", "year"): (figure(table, "2cv|year"), Decimal(999_999))}, editor)
    warnings = check_version(draft).open_warnings
    versions.accept_findings(draft, [each.fingerprint for each in warnings], "The minister insists", editor)
    waived = review(draft, editor, approver).text.partition("Warnings that this version lets stand")[2]
    assert waived.count("The minister insists") == len(warnings) > 0
    assert "Category 4" not in waived


def test_the_review_puts_rules_first_and_folds_a_rise_round_the_cell_that_does_not_follow_it(draft, editor, approver):
    draft.workedexample_set.all().delete()
    raise_tables(draft, ["groups"], Decimal(10), Decimal("0.01"), "half_up", editor)
    reprice(draft, editor, "5.9")
    draft.step_set.filter(code="hazardous").update(amount="150")
    if warnings := [each.fingerprint for each in check_version(draft).open_warnings]:
        versions.accept_findings(draft, warnings, "As decreed", editor)
    page = review(draft, editor, approver)
    rules, rise, odd = map(page.text.index, ("Rules and settings", "68 figures change by +10", "do not follow that"))
    assert rules < rise < odd
    assert "5.9" in page.text[odd:]
    assert '<details class="card" id="rise">' in page.html
