from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactField, TextsField

from .decrees import above_zero
from .parts import ScopedPart, formula_name
from .rules import Cause


class RuleKind(models.TextChoices):
    PLATE_ONLY = "plate_only", _("The certificate names a plate, not a vehicle")
    OPEN_POLICY = "open_policy", _("Open policy, with a certificate for each trip")
    INSTALMENTS = "instalments", _("Number of instalments")
    BROKER_FEE = "broker_fee", _("Broker's fee inside the premium, %")
    FEE_ASSIGNMENT = "fee_assignment", _("The broker's fee may go to an association")
    TENDER = "tender", _("Placed by insurers' offers")
    REVISION = "revision", _("A running contract may be revised by agreement")
    REFUND = "refund", _("Refund pro rata by days")
    NO_REFUND_AFTER_CLAIM = "no_refund_after_claim", _("No refund after a claim")
    NO_EARLY_TERMINATION = "no_early_termination", _("No early end, unless the risk ceases or is unpaid")
    AUTOMATIC_RENEWAL = "automatic_renewal", _("Renews by itself: months of notice")
    POOLED_HISTORY = "pooled_history", _("One claims history for all holders")
    YEARLY_INCREASE = "yearly_increase", _("An answer, such as an age, grows by one at each renewal")
    OWNER_NOTICE = "owner_notice", _("Business days to report a new owner")
    USE_NOTICE = "use_notice", _("Business days to report a new use")
    ACCIDENT_NOTICE = "accident_notice", _("Business days to report an accident")
    THEFT_NOTICE = "theft_notice", _("Business days to report a theft")
    EVIDENCE = "evidence", _("Evidence that a cause needs")
    THEFT_REPORT = "theft_report", _("Theft counts only if reported, and before recovery")
    EXCLUSION = "exclusion", _("Excluded damage")
    EXONERATION = "exoneration", _("Ground of exoneration")
    ACCIDENT_LIMIT = "accident_limit", _("Limit for each accident")
    PERSON_LIMIT = "person_limit", _("Limit for each third party")
    SHARED_FAULT = "shared_fault", _("Share where fault cannot be placed, %")
    OFFICIAL_REPORT = "official_report", _("Injuries or a State vehicle need an official report")
    JOINT_DECLARATION_CAP = "joint_declaration_cap", _("Joint declaration: cap for each third party")
    JOINT_DECLARATION_DAYS = "joint_declaration_days", _("Joint declaration: business days to pay")
    RECOURSE = "recourse", _("Ground of recourse, and its cap")
    PROPERTY_REIMBURSEMENT = "property_reimbursement", _("The owner pays back property damage")
    CLAIM_LAPSE = "claim_lapse", _("Months until a claim lapses")
    RECOURSE_LAPSE = "recourse_lapse", _("Months until recourse lapses")
    JUDGMENT_LAPSE = "judgment_lapse", _("Months to lodge a judgment")
    BODILY_SHARE = "bodily_share", _("Share of the premium for bodily injury, %")
    POOLED_LINE = "pooled_line", _("These categories pool their history as one line")
    OWNER_HISTORY = "owner_history", _("The claims history is the owner's, whoever the holder is")
    HOLDER_IS_OWNER = "holder_is_owner", _("The holder has to be the owner")
    HOLDER_ADDRESS = "holder_address", _("The policy needs the holder's address")
    DECLARATION = "declaration", _("What the holder declares")
    DOCUMENT = "document", _("Title of a prescribed document")
    PAYMENT_BASIS = "payment_basis", _("A claim's payment records its basis")
    HOLDER_HISTORY = "holder_history", _("One claims history for all that a holder or an owner insures")
    DRIVER_HISTORY = "driver_history", _("Each named driver has a claims history, and the dearest applies")
    INHERITED_HISTORY = "inherited_history", _("A further insured object starts with the history of the last")
    OBSERVATION_WINDOW = "observation_window", _("Months before a renewal whose claims count at the next")


class Damage(models.TextChoices):
    BODILY = "bodily", _("Bodily injury")
    PROPERTY = "property", _("Property damage")
    IMMATERIAL = "immaterial", _("Immaterial damage")
    BAGGAGE = "baggage", _("Baggage")
    CARGO = "cargo", _("Cargo")
    ENVIRONMENT = "environment", _("Environment")


class Prescribed(models.TextChoices):
    CERTIFICATE = "certificate", _("Certificate of insurance")
    SCHEDULE = "schedule", _("Policy schedule")
    RECEIPT = "receipt", _("Receipt")
    STATEMENT = "statement", _("Claims history statement")
    COVER_NOTE = "cover_note", _("Provisional cover note")
    CLAIM_FORM = "claim_form", _("Claim form")
    JOINT_FORM = "joint_form", _("Joint declaration")


SUBJECTS = [*Damage.choices, *Cause.choices, *Prescribed.choices]


class PolicyRule(ScopedPart):
    kind = models.CharField(_("what it rules"), max_length=30, choices=RuleKind)
    when = models.TextField(_("condition"), blank=True, help_text=_("Empty means always."))
    figure = ExactField(_("figure"), null=True, blank=True, validators=[above_zero])
    figure_from = models.CharField(
        _("or take the figure from"),
        max_length=60,
        blank=True,
        validators=[formula_name],
        help_text=_("The code of a question, or of a limit or other term."),
    )
    subject = models.CharField(_("damage, cause or document"), max_length=15, blank=True, choices=SUBJECTS)

    class Meta(ScopedPart.Meta):
        verbose_name = _("policy rule")
        verbose_name_plural = _("policy rules")


class Clause(ScopedPart):
    text = TextsField(_("summary"), long=True, blank=True)
    official = models.TextField(_("official wording"), blank=True, help_text=_("It prints instead of the summary."))

    class Meta(ScopedPart.Meta):
        verbose_name = _("clause")
        verbose_name_plural = _("clauses")
