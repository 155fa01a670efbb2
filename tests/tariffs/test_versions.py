from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from accounts.models import AuditEntry
from common.acts import NotAllowed
from tariffs.authoring.bulk import raise_tables
from tariffs.authoring.cells import enter_figures
from tariffs.catalogue import Catalogue, rate_on, spec_of
from tariffs.models import Axis, Choice, RateCell, Step, TariffVersion
from tariffs.publishing import versions
from tariffs.storage import PARTS
from tests.conftest import make_user, signed_in

from .conftest import NEXT_MONTH, figure, first_version, table_of
from .pages import at, opened

MACHINE = {"tariff": "ve-2003", "category": "machine"}
DAY = timedelta(days=1)


def reprice(draft, by, premium="6"):
    table = table_of(draft, "groups")
    enter_figures(table, {("23", "premium"): (figure(table, "23|premium"), Decimal(premium))}, by)


def rated(day):
    return Catalogue().rate(MACHINE | {"date": day.isoformat()}).result


@pytest.fixture
def in_review(draft, editor):
    reprice(draft, editor)
    versions.submit(draft, editor)
    return draft


def test_amending_makes_a_draft_copy(draft):
    assert (draft.number, draft.status) == (2, "draft")
    assert spec_of(draft) == spec_of(first_version("ve-2003"))


def test_a_future_version_takes_over_on_its_day_and_old_quotes_replay(in_review, approver):
    assert rated(NEXT_MONTH).minimum == 5
    versions.publish(in_review, approver)
    assert (rated(NEXT_MONTH - DAY).minimum, rated(NEXT_MONTH).minimum) == (5, 6)
    assert rate_on(first_version("ve-2003"), MACHINE | {"date": NEXT_MONTH.isoformat()}).result.minimum == 5


@pytest.mark.parametrize("status", ["in_review", "published"])
def test_the_database_refuses_every_change_to_a_version_that_is_not_a_draft(in_review, approver, status):
    if status == "published":
        versions.publish(in_review, approver)
    table = table_of(in_review, "groups")
    changes = [
        lambda: TariffVersion.objects.filter(pk=in_review.pk).update(currency="EUR"),
        lambda: in_review.delete(),
        lambda: table.cells.update(figure=1),
        lambda: table.cells.all().delete(),
        lambda: RateCell.objects.bulk_create([RateCell(table=table, key="24|premium", figure=1)]),
        lambda: Axis.objects.filter(table=table).update(keys=[]),
        lambda: Choice.objects.filter(factor__version=in_review).delete(),
        lambda: Step.objects.create(version=in_review, code="extra", kind="fee", amount="1"),
        *(lambda model=model: model.objects.filter(version=in_review).update(position=1) for model in PARTS.values()),
    ]
    for change in changes:
        with pytest.raises(IntegrityError, match="frozen"), transaction.atomic():
            change()


def test_a_published_version_cannot_be_raised(editor):
    with pytest.raises(NotAllowed, match="never changes"):
        raise_tables(first_version("ve-2003"), None, Decimal(5), None, "up", editor)


def test_nobody_who_changed_the_draft_may_approve_it(draft, editor, operator):
    reprice(draft, operator)
    versions.submit(draft, editor)
    with pytest.raises(NotAllowed, match="someone else has to approve"):
        versions.publish(draft, operator)


def test_only_an_approver_of_the_jurisdiction_publishes(in_review, inspector):
    for user in (inspector, make_user("second", "editor"), make_user("far", "approver", jurisdictions=["pa"])):
        with pytest.raises(NotAllowed, match="needs the role"):
            versions.publish(in_review, user)


def test_a_draft_is_not_published_without_review(draft, approver):
    with pytest.raises(NotAllowed, match="not in review"):
        versions.publish(draft, approver)


def test_a_returned_version_is_a_draft_again_and_shows_the_comment(in_review, approver, desk):
    opened(signed_in(approver), at("version_return", in_review)).send(comment="See article 4")
    hub = opened(desk, at("workbench", in_review))
    assert "See article 4" in hub.text and "Send for review" in hub.text


def test_an_approver_cannot_publish_what_changed_after_they_read_it(in_review, approver, editor):
    review = opened(signed_in(approver), at("version_publish", in_review))
    assert "+20.00%" in review.text
    versions.return_to_draft(in_review, "One more change", editor)
    reprice(in_review, editor, "7")
    versions.submit(in_review, editor)
    assert "changed after you opened the page" in review.send().text
    assert rated(NEXT_MONTH).minimum == 5


def test_a_draft_that_a_later_version_would_undo_says_so(in_review, approver, editor, desk):
    versions.publish(in_review, approver)
    earlier = versions.amend(first_version("ve-2003"), NEXT_MONTH - DAY, "In between", editor)
    assert "does not have the changes made here" in opened(desk, at("workbench", earlier)).text


def test_backdating_has_to_be_confirmed(editor, approver):
    draft = versions.amend(first_version("ve-2003"), date(2010, 1, 1), "Late entry", editor)
    versions.submit(draft, editor)
    refused = opened(signed_in(approver), at("version_publish", draft)).send()
    assert "Confirm that it applies to past days" in refused.text
    assert "The version is published" in refused.send(backdate="on").text


def test_a_failing_example_keeps_a_draft_from_review(draft, editor):
    raise_tables(draft, None, Decimal(10), None, "up", editor)
    with pytest.raises(NotAllowed, match="The example expects"):
        versions.submit(draft, editor)


def test_a_repealed_decree_rates_nothing_from_that_day(approver):
    decree = first_version("ve-2003").decree
    opened(signed_in(approver), at("decree_repeal", decree)).send(day=NEXT_MONTH, reason="New law")
    assert rated(NEXT_MONTH - DAY).minimum == 5
    assert rated(NEXT_MONTH).reason == "not_in_force"
    assert (AuditEntry.objects.first().actor, AuditEntry.objects.first().reason) == ("approver", "New law")


def test_a_discarded_draft_leaves_its_history_out_of_the_next_one(draft, draft_of, desk, editor):
    reprice(draft, editor)
    opened(desk, at("version_discard", draft)).send(comment="Withdrawn")
    assert AuditEntry.objects.first().reason == "Withdrawn"
    assert "Draft changed" not in opened(desk, at("version_history", draft_of("ve-2003"))).text


def test_the_history_tells_who_changed_what_and_why(in_review, approver, desk):
    versions.publish(in_review, approver, "Matches the gazette")
    history = opened(desk, at("version_history", in_review)).text
    for fact in ("editor ·", "Yearly revision", "Figure: Premium 5.00 6", "approver ·", "Matches the gazette"):
        assert fact in history


@pytest.mark.parametrize(
    ("percent", "unit", "mode", "raised"),
    [
        ("10", None, "up", "6.05"),
        ("10", "0.5", "up", "6.5"),
        ("10", "1", "down", "6"),
        ("-50", "0.1", "half_even", "2.8"),
    ],
)
def test_a_rise_is_rounded_as_chosen(draft, editor, percent, unit, mode, raised):
    raise_tables(draft, ["groups"], Decimal(percent), unit and Decimal(unit), mode, editor)
    assert figure(table_of(draft, "groups"), "1|premium") == Decimal(raised)
    assert figure(table_of(draft, "extra_tonne")) == Decimal("0.75")


def test_raising_all_tables_leaves_percentages_and_classes(draft, editor):
    assert raise_tables(draft, None, Decimal(100), None, "up", editor) == 23 * 3 + 1
    assert (figure(table_of(draft, "claims_scale"), "1"), figure(table_of(draft, "use_groups"), "taxi")) == (10, 6)


def test_a_rise_too_large_for_one_table_changes_none(draft, editor):
    enter_figures(table_of(draft, "extra_tonne"), {(): (Decimal("0.75"), Decimal(9 * 10**12))}, editor)
    with pytest.raises(NotAllowed, match="too large"):
        raise_tables(draft, None, Decimal(100), None, "up", editor)
    assert figure(table_of(draft, "groups"), "23|premium") == 5


def test_a_rise_that_is_sent_twice_happens_once(draft, desk):
    page = opened(desk, at("version_raise", draft))
    assert "+10.00%" in page.send(percent="10").text
    assert "Open the page again" in page.send(percent="10").text
    assert figure(table_of(draft, "groups"), "23|premium") == Decimal("5.5")


def test_after_a_rise_the_ticked_examples_take_their_new_figures(draft, editor, desk):
    raise_tables(draft, None, Decimal(10), None, "half_up", editor)
    page = opened(desk, draft.get_absolute_url()).follow("Update the worked examples")
    first, *others = [code for code, _words in page.response.context["form"].fields["codes"].choices]
    stated = draft.workedexample_set.get(code=first).minimum
    assert f"Errors that block publishing: {len(others)}." in page.send(codes=first).text
    assert draft.workedexample_set.get(code=first).minimum == stated * Decimal("1.1")
    assert "The draft changed after you opened" in page.send(codes=others).text
    assert "The checks pass." in opened(desk, page.url).send(codes=others).text


def test_each_step_of_a_review_is_told_to_those_who_wait_for_it(draft, editor, approver, manager):
    versions.submit(draft, editor)
    versions.publish(draft, approver)
    told = [[str(each) for each in user.notifications.all()] for user in (approver, editor, manager)]
    assert told == [
        [f"The tariff ve-2003 v2 {words}."] for words in ("awaits review", "was published", "was published")
    ]
