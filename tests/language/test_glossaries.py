import pytest
from django.conf import settings

from tests.language.glossary import departures, read_glossary
from tests.test_translations import TOOL, forms, messages

TRANSLATED = [code for code, _name in settings.LANGUAGES if code != "en"]


@pytest.mark.parametrize("language", TRANSLATED)
def test_the_catalogue_keeps_to_its_glossary(language):
    glossary = read_glossary(language)
    faults = [
        f"{translated}: {fault}"
        for message in messages(TOOL["load"](language))
        for english, translated in zip(forms(message.id), forms(message.string), strict=True)
        for fault in departures(glossary, english, translated, message.user_comments)
    ]
    assert not faults, "\n".join(faults)


def test_every_glossary_has_the_same_english_terms():
    first, *others = ([term.english for term in read_glossary(language)] for language in TRANSLATED)
    assert others == [first] * len(others)


@pytest.mark.parametrize(
    ("language", "english", "translated", "faults"),
    [
        ("es", "Overdue", "Con atraso", ["“overdue” is “vencid…”", "never write “Con atraso”"]),
        ("es", "Overdue", "Vencido", []),
        (
            "es",
            "No longer due",
            "Ya no se debe",
            ["“no longer due” is “anulado, exigible”", "never write “Ya no se debe”"],
        ),
        ("es", "Instalments", "Plazos", ["“instalment” is “cuota”"]),
        ("es", "Change", "Endosos", ["never write “Endosos”"]),
        ("es", "Claims history statement", "Certificado de siniestralidad", []),
        ("es", "%(premium)s, or “claim”", "%(premium)s, o «claim»", []),
        ("pt", "Premiums", "Prêmios", ["“premium” is “prémio”", "never write “Prêmios”"]),
        ("fr", "Cancel the policy", "Annuler la police", ["“cancellation” is “résili…”"]),
    ],
)
def test_a_departure_is_noticed(language, english, translated, faults):
    assert list(departures(read_glossary(language), english, translated)) == faults


def test_a_comment_excuses_another_sense_and_fails_once_it_is_not_needed():
    glossary, comments = read_glossary("es"), ["Another sense: quote"]
    assert list(departures(glossary, "Put it in quotes.", "Póngalo entre comillas.", comments)) == []
    assert list(departures(glossary, "Quote", "Cotización", comments)) == ["“quote” needs no excuse"]
