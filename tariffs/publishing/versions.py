"""The life of a version, from draft to publication."""

from collections.abc import Collection, Iterable
from datetime import date
from typing import Any

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Role, User
from accounts.notifications import managers_of, notify
from audit import log
from common.acts import NotAllowed, act, hold, require_reason
from common.locks import decree_lock

from ..authoring.drafts import reload, require_draft, require_role
from ..catalogue import spec_of
from ..checks.report import check_version
from ..checks.timing import is_backdated, replaced_by
from ..engine import Spec, compile_tariff
from ..engine.spec import hash_document
from ..models import AcceptedFinding, Decree, Status, TariffVersion, Withdrawal
from ..storage import content_hash, spec_from_rows, write_spec


@act()
def start_draft(
    decree: Decree, spec: Spec, valid_from: date, purpose: str, by: User | None, based_on: TariffVersion | None = None
) -> TariffVersion:
    require_role(by, decree.jurisdiction, Role.EDITOR)
    number = (decree.versions.aggregate(last=Max("number"))["last"] or 0) + 1
    version = TariffVersion(decree=decree, number=number, valid_from=valid_from, purpose=purpose, based_on=based_on)
    if based_on and based_on.valid_from == valid_from:
        # An erratum is the same instrument, for the same days.
        for name in ("valid_until", "reference", "attachment", "conversion_rate"):
            setattr(version, name, getattr(based_on, name))
    write_spec(version, spec)
    version.authors.set([by] if by else [])
    log.record(log.Action.DRAFT_STARTED, by, version, reason=purpose)
    return version


@act()
def amend(version: TariffVersion, valid_from: date, purpose: str, by: User | None) -> TariffVersion:
    """Start a draft as a copy of a published version."""
    reload(version)
    if version.status != Status.PUBLISHED:
        raise NotAllowed(_("Only a published version is amended. A draft is edited as it is."))
    return start_draft(version.decree, spec_of(version), valid_from, purpose, by, based_on=version)


@act()
def discard(draft: TariffVersion, reason: str, by: User | None) -> None:
    require_draft(draft, by)
    log.record(log.Action.DRAFT_DISCARDED, by, draft, reason=reason)
    draft.delete()


@act()
def accept_findings(draft: TariffVersion, fingerprints: Collection[str], note: str, by: User) -> None:
    require_draft(draft, by)
    chosen = [finding for finding in check_version(draft).open_warnings if finding.fingerprint in fingerprints]
    if not chosen:
        raise NotAllowed(_("Tick at least one warning that is still open."))
    AcceptedFinding.objects.bulk_create(
        AcceptedFinding(version=draft, fingerprint=finding.fingerprint, note=note, by=by) for finding in chosen
    )
    draft.authors.add(by)
    log.record(log.Action.FINDING_ACCEPTED, by, draft, reason=note, findings=[str(each) for each in chosen])


def _require_sound(version: TariffVersion, warnings_too: bool) -> None:
    report = check_version(version)
    if report.errors:
        raise NotAllowed(_("The checks found errors, such as this one. %(error)s") % {"error": report.errors[0]})
    if warnings_too and report.open_warnings:
        raise NotAllowed(_("The checks have open warnings. Mend each one, or accept it with a note."))


def _require_in_review(version: TariffVersion, by: User | None, role: Role) -> None:
    reload(version)
    require_role(by, version.decree.jurisdiction, role)
    if version.status != Status.IN_REVIEW:
        raise NotAllowed(_("This version is not in review."))


@act()
def submit(draft: TariffVersion, by: User | None, comment: str = "") -> None:
    require_draft(draft, by)
    _require_sound(draft, warnings_too=True)
    draft.status = Status.IN_REVIEW
    draft.review_comment = ""
    draft.save()
    if by:
        draft.authors.add(by)
    log.record(log.Action.VERSION_SUBMITTED, by, draft, reason=comment or draft.purpose)
    approvers = User.objects.filter(role=Role.APPROVER, jurisdictions=draft.jurisdiction_id)
    _tell(approvers.exclude(pk__in=draft.authors.all()), gettext_noop("The tariff %(subject)s awaits review."), draft)


@act()
def return_to_draft(version: TariffVersion, comment: str, by: User) -> None:
    """An approver returns it, or an editor takes it back."""
    _require_in_review(version, by, Role.APPROVER if by.has_role(Role.APPROVER) else Role.EDITOR)
    version.status = Status.DRAFT
    version.review_comment = comment
    version.save()
    log.record(log.Action.VERSION_RETURNED, by, version, reason=comment)
    _tell(version.authors.exclude(pk=by.pk), gettext_noop("The tariff %(subject)s was returned to draft."), version)


@act()
def publish(
    version: TariffVersion, by: User, comment: str = "", reviewed_hash: str = "", backdate: bool = False
) -> None:
    """`reviewed_hash` is that of the content which the approver read."""
    _require_in_review(version, by, Role.APPROVER)
    if version.authors.filter(pk=by.pk).exists():
        raise NotAllowed(_("You worked on this version, so someone else has to approve it."))
    if reviewed_hash and reviewed_hash != review_hash(version):
        raise NotAllowed(_("This version changed after you opened the page. Review it again."))
    if is_backdated(version) and not backdate:
        raise NotAllowed(_("Its first day has passed. Confirm that it applies to past days too."), "backdate")
    _require_sound(version, warnings_too=False)
    freeze(version, by, comment)
    _announce(gettext_noop("The tariff %(subject)s was published."), version)


@act()
def withdraw(version: TariffVersion, reason: str, by: User | None) -> None:
    """For a version that has not begun. Amending it brings its content back as a draft."""
    reload(version)
    require_role(by, version.decree.jurisdiction, Role.APPROVER)
    require_reason(reason)
    if problem := why_not_withdrawn(version):
        raise NotAllowed(problem)
    _set_aside(version, None, reason, by)
    _announce(gettext_noop("The tariff %(subject)s was withdrawn."), version)


def why_not_withdrawn(version: TariffVersion) -> str:
    standing = version.decree.versions.standing()
    if not standing.filter(pk=version.pk).exists():
        return _("Only a published version that still stands can be withdrawn.")
    if version.valid_from <= version.decree.jurisdiction.today():
        return _("This version has begun. Amend it with the same first day to replace it by an erratum.")
    if standing.count() == 1:
        return _("This is the decree's only version. Replace it by an erratum, or repeal the decree.")
    return ""


def _set_aside(version: TariffVersion, erratum: TariffVersion | None, reason: str, by: User | None) -> None:
    hold(decree_lock(version.decree_id))
    withdrawal = Withdrawal.objects.create(version=version, replaced_by=erratum, reason=reason, by=by)
    log.record(log.Action.VERSION_WITHDRAWN, by, version, reason=reason, **log.sealed(withdrawal))


def _announce(template: str, version: TariffVersion) -> None:
    _tell(version.authors.all(), template, version)
    insurers = version.decree.jurisdiction.licences.values_list("insurer", flat=True)
    public_page = f"{version.decree.get_absolute_url()}?date={version.valid_from}"
    notify(managers_of(*insurers), template, version.audit_name, public_page)


def _tell(users: Iterable[User], template: str, version: TariffVersion) -> None:
    notify(users, template, version.audit_name, version.get_absolute_url())


def review_hash(version: TariffVersion) -> str:
    rival = replaced_by(version)
    facts = (version.valid_from, version.valid_until, rival and rival.number, content_hash(spec_from_rows(version)))
    return ":".join(map(str, filter(None, facts)))


@act()
def publish_unreviewed(draft: TariffVersion) -> None:
    """For the operator's command, which answers for the warnings itself."""
    require_draft(draft, None)
    _require_sound(draft, warnings_too=False)
    freeze(draft, None)


@act()
def freeze(version: TariffVersion, by: User | None, comment: str = "") -> None:
    """Publish a version's rows as they stand. The caller has checked that it may."""
    version.document = compile_tariff(spec_from_rows(version)).spec.document()
    version.content_hash = hash_document(version.document)
    hold(decree_lock(version.decree_id))
    version.status = Status.PUBLISHED
    version.approver = by
    version.published_at = timezone.now()
    version.save()
    reason = comment or version.purpose
    log.record(log.Action.VERSION_PUBLISHED, by, version, reason=reason, **published_facts(version))
    if rival := replaced_by(version):
        _set_aside(rival, version, reason, by)


def published_facts(version: TariffVersion) -> dict[str, Any]:
    """What the log holds of a publication."""
    facts = {"hash": version.content_hash, "valid_from": version.valid_from, "valid_until": version.valid_until}
    return {name: str(value) for name, value in facts.items() if value}


@act()
def repeal(decree: Decree, day: date, reason: str, by: User | None) -> None:
    """From `day` on, no version is in force. A repeal can be moved only until it takes effect."""
    decree.refresh_from_db()
    require_role(by, decree.jurisdiction, Role.APPROVER)
    first = decree.versions.standing().order_by("valid_from").first()
    if first is None:
        raise NotAllowed(_("This decree has no published version to repeal."))
    if decree.repealed_from and decree.repealed_from <= decree.jurisdiction.today():
        raise NotAllowed(_("This decree is already repealed."))
    if day < first.valid_from:
        raise NotAllowed(_("The repeal cannot come before the first version's first day."), "day")
    hold(decree_lock(decree.pk))
    decree.repealed_from = day
    decree.save(update_fields=["repealed_from"])
    log.record(log.Action.DECREE_REPEALED, by, decree, reason=reason, repealed_from=day)
