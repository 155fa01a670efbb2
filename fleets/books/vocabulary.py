"""The columns that a book has beside a fleet file's, and the everyday words for them in four languages."""

from typing import Any, Self

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from common.acts import NotAllowed
from tariffs.catalogue import Timeline
from tariffs.engine.spec import Choice

from ..reading import Matching, Vocabulary, everyday
from ..reading.everyday import listed
from ..reading.fields import COVER, FILING
from ..reading.lengths import LENGTH
from ..reading.names import EVERYDAY, SYNONYM
from ..reading.units import Measure

IN_MONEY = "premium_in_money"
_OWN: dict[str, tuple[str, Any, str]] = {
    "own_number": (
        "identity",
        _("The insurer's own number"),
        "policy, policy number, policy no, policy id, policy ref, policy reference, own policy number, "
        "insurer's policy number, póliza, nº de póliza, número de póliza, apólice, nº da apólice, número da apólice, "
        "police, n° de police, numéro de police, contract, contrato, contrat, n° de contrat",
    ),
    "paid": (
        "choice",
        _("Paid"),
        "pagado, pagada, cobrado, cobrada, prima pagada, estado de pago, estado del recibo, pago, paga, prémio pago, "
        "estado do pagamento, payé, payée, réglé, réglée, prime payée, encaissé, premium paid, payment status",
    ),
    "broker": (
        "text",
        _("Broker"),
        "agent, intermediary, corredor, correduría, mediador, agente, intermediario, corretor, corretora, courtier, "
        "intermédiaire, apporteur",
    ),
    "cancelled_on": (
        "text",
        _("Cancelled on"),
        "cancellation date, date of cancellation, fecha de baja, fecha de anulación, fecha de cancelación, "
        "data de anulação, data de cancelamento, date de résiliation",
    ),
    "bonus_class": (
        "text",
        _("Class or coefficient on the first day"),
        "bonus, bonus malus, bonus malus class, no claims class, clase de bonificación, clase bonus, clase de bonus, "
        "clase bonus malus, nivel de bonificación, classe de bónus, classe de bonificação, classe bonus malus, CRM, "
        "coefficient bonus malus, coefficient de réduction majoration, coeficiente bonus malus",
    ),
}
# They come after a tariff's own names, and after any more exact heading beside them.
_EVERYDAY = {
    "own_number": "number, número, numéro",
    "bonus_class": "class, clase, classe, coefficient, coeficiente",
    "holder_name": "client, cliente, customer, contratante, nombre, nome, nom, name",
    "holder_id": "holder's number, holder number, policyholder's number, policyholder number, id number, NIE, "
    "número del tomador, número do tomador, numéro du souscripteur, numéro de l'assuré, documento, identificación, "
    "número de contribuinte, numéro fiscal, identifiant fiscal, CNI, BI, SIREN, SIRET",
    "description": "object, objeto, objet, bien asegurado",
    "date": "starts, alta, fecha de alta, effet, efeito, data de efeito",
    "until": "ends, end, expires, vence, vto, fecha vto, caducidad, validade",
}
_PAID = {
    "yes": "yes, y, true, 1, x, paid, sí, s, verdadero, pagado, pagada, cobrado, cobrada, al corriente, sim, "
    "verdadeiro, pago, paga, oui, vrai, payé, payée, réglé, réglée, encaissé",
    "no": "no, n, false, 0, unpaid, pending, due, outstanding, falso, pendiente, impagado, impagada, no pagado, não, "
    "pendente, por pagar, em dívida, não pago, non, faux, impayé, impayée, en attente, non payé",
}
# Any one code of a group will do.
_NEEDED = (("own_number",), ("holder_name",), ("holder_id",), ("date",), ("until", LENGTH), ("premium", IN_MONEY))


class BookVocabulary(Vocabulary):
    cover = {name: each for name, each in COVER.items() if name != "history"} | {
        "premium": ("amount", _("Premium"), COVER["premium"][2])
    }
    filing = _OWN | {name: each for name, each in FILING.items() if name != "reference"}

    @classmethod
    def of(cls, timeline: Timeline) -> Self:
        vocabulary = super().of(timeline)
        for name, words in _EVERYDAY.items():
            vocabulary.headings.add_names(vocabulary.code_of(name), EVERYDAY + 1, listed(words))
        labels = {"yes": _("Yes"), "no": _("No")}
        vocabulary.fields[vocabulary.code_of("paid")].options = {
            code: Choice(code=code, label={"en": str(labels[code])}, synonyms={"en": words})
            for code, words in _PAID.items()
        }
        spec = vocabulary.latest.spec
        values = timeline.decree.jurisdiction.index_values.filter(unit=spec.currency, valid_from__lte=vocabulary.today)
        if spec.indexed and (latest := values.order_by("is_example", "-valid_from").first()):
            vocabulary._add_premium_in(latest.currency)
        return vocabulary

    def code_of(self, name: str) -> str:
        """A tariff's own question may have taken the name."""
        return f"filing-{name}" if f"filing-{name}" in self.fields else name

    def _add_premium_in(self, currency: str) -> None:
        """A tariff counts in its index unit, and an insurer's books usually in money."""
        label = format_lazy("{} ({})", _("Premium"), currency)
        self._add_own(IN_MONEY, "filing", "amount", label, "")
        self.fields[IN_MONEY].measure = Measure(currency)
        self.fields["premium"].title = format_lazy("{} ({})", _("Premium"), self.latest.spec.currency)
        self.headings.add_names(IN_MONEY, SYNONYM, ["premium", *listed(COVER["premium"][2])])
        self.headings.add_names(IN_MONEY, EVERYDAY, listed(everyday.COLUMNS["premium"]))


def require_columns(matching: Matching, vocabulary: Vocabulary) -> None:
    given = {code.removeprefix("filing-") for code in (*matching.columns, *matching.values)}
    if absent := [codes[0] for codes in _NEEDED if given.isdisjoint(codes)]:
        labels = ((vocabulary.fields.get(f"filing-{code}") or vocabulary.fields[code]).label for code in absent)
        raise NotAllowed(_("These columns are missing: %(names)s.") % {"names": ", ".join(labels)})
