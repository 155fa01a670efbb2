"""The ways of writing numbers that a reader can choose over their jurisdiction's."""

from django.utils.translation import gettext_lazy as _

from spreadsheets.notation import EXAMPLE, NumberStyle

AS_THE_JURISDICTION = ""
AS_THE_LANGUAGE = "language"
STYLES = {
    "point": NumberStyle(".", ","),
    "comma": NumberStyle(",", "."),
    "space": NumberStyle(",", "\u00a0"),
    "lakh": NumberStyle(".", ",", higher_group=2),
}


def number_choices() -> list[tuple[str, object]]:
    return [
        (AS_THE_JURISDICTION, _("As each jurisdiction writes them")),
        (AS_THE_LANGUAGE, _("As the language of the page writes them")),
        *((name, style.write(EXAMPLE)) for name, style in STYLES.items()),
    ]
