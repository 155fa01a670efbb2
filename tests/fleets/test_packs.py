"""Results are stored in packs, and read the same before and after they are unpacked."""

import hashlib
import json
import random
from datetime import date
from decimal import Decimal

import pytest

from fleets import downloading, pricing, storing
from fleets.fingerprints import Fingerprints
from fleets.listing import listed_rows
from fleets.models import FleetFile, FleetPack, FleetRow
from fleets.reading import Entry
from quotes.insured import IDENTIFIERS, normalised
from quotes.models import Quote
from tariffs import engine
from tariffs.catalogue import Catalogue, tariff_of
from tariffs.engine.like_risks import LikeRisks
from tests.spreadsheets.samples import xlsx

from .conftest import VANS, many_vans

AWKWARD = [
    ["plate", "holder", "category", "fuel", "power_cv", "premium", "fees", "remark"],
    ["KN-1", 'Peña; "La" Grande', 2, "petrol", 12, 125580.5, 0, 1.5],
    ["KN-2", "-Río", 2, "petrol", "-x", 9, 2.5, "two\nlines"],
    ["KN-3", "Ñ", 2, "petrol", 12, 125579.25, None, "v1.5"],
]


def seen(rows):
    return [(row.result, row.label, row.quote) for row in rows]


def test_a_check_stores_no_row_and_its_download_does_not_read_the_file(office, monkeypatch):
    fleet = office.checked(VANS)
    monkeypatch.delattr(downloading, "table_of")
    assert len(office.results(fleet)) == 6
    assert "KN-304-A · Taxis Río" in office.read(fleet)
    assert (FleetRow.stored.count(), FleetPack.objects.count()) == (0, 1)


@pytest.mark.parametrize("separator", [",", ";"])
def test_the_download_is_the_same_packed_or_not_whoever_checked_it(office, monkeypatch, separator):
    office.file_rows(office.checked(xlsx(AWKWARD)))
    fleet = office.checked(xlsx(AWKWARD))
    monkeypatch.setattr(downloading, "csv_separator", lambda: separator)
    url = f"{fleet.get_absolute_url()}results.csv"
    packed = office.download(url)
    assert [row.result.difference for row in fleet.rows.all()] == [0, None, Decimal("-0.75")]
    assert not fleet.packs.exists()
    assert office.download(url) == packed
    assert Quote.objects.get().number in packed.decode()
    assert ("125580,5" if separator == ";" else "125580.5") in packed.decode()


@pytest.mark.parametrize("verdict", ["", "compliant", "refused"])
def test_pages_run_on_from_stored_rows_into_packs(office, monkeypatch, verdict):
    monkeypatch.setattr(pricing, "_BATCH", 3)
    monkeypatch.setattr(storing, "_PACKS_UNPACKED_AT_ONCE", 1)
    office.file_rows(office.checked(VANS))
    fleet = office.checked(VANS + VANS.partition("\n")[2].replace("KN", "LT"))

    def pages():
        return [seen(listed_rows(fleet, verdict, start, 4)) for start in range(13)]

    packed = pages()
    real = storing.rows_in
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(storing, "rows_in", lambda pack: real(pack) if pack.first_row == 2 else 1 / 0)
        storing.unpack(fleet)
    assert (FleetRow.stored.filter(fleet=fleet).count(), fleet.packs.count()) == (3, 3)
    half_packed = pages()
    rows = [row for row in fleet.rows.all() if verdict in ("", row.verdict)]
    assert packed == half_packed == [seen(rows[start : start + 4]) for start in range(13)]
    assert len(rows) in (4, 12)


@pytest.mark.parametrize(
    "count",
    [
        lambda fleets: [fleet.rows.count() for fleet in fleets],
        lambda fleets: [len(fleet.rows.all()) for fleet in fleets.prefetch_related("rows")],
        lambda fleets: [FleetRow.objects.filter(fleet=fleet).count() for fleet in fleets],
    ],
)
def test_a_program_finds_the_rows_as_it_did_in_release_0_1_0(office, count):
    office.checked(VANS)
    office.checked(many_vans(3))
    assert count(FleetFile.objects.all()) == [3, 6]


def test_rows_are_unpacked_once_when_two_set_about_it(office, monkeypatch):
    fleet, real = office.checked(VANS), storing.rows_in

    def overtaken(pack):
        monkeypatch.setattr(storing, "rows_in", real)
        storing.unpack(fleet)
        return real(pack)

    monkeypatch.setattr(storing, "rows_in", overtaken)
    assert fleet.rows.count() == 6


def released_fingerprint(entry):
    """As release 0.1.0 worked it out."""

    def plainly(value):
        return format(value.normalize(), "f")

    numbers = {name: normalised(entry.filing[name]) for name in IDENTIFIERS if name in entry.filing}
    numbers = {name: number for name, number in numbers.items() if number and not number.isalpha()}
    others = [] if numbers else [entry.filing, *entry.cells]
    facts = [entry.request, entry.premium, normalised(entry.filing.get("holder_id", "")), numbers, others]
    return hashlib.sha256(json.dumps(facts, sort_keys=True, default=plainly).encode()).hexdigest()[:32]


def test_any_row_has_the_fingerprint_that_release_0_1_0_gave_it():
    chance = random.Random(15)
    amounts = [Decimal(text) for text in ("0", "12", "12.0", "1200", "1E+3", "0.50")]
    texts = ["kn-1 a", "pendiente", "Ñ 12", "ñandú", "ＡＢ１", 'a"1\\_', "007"]

    def some(**options):
        return {name: chance.choice(values) for name, values in options.items() if chance.random() < 0.7}

    def entry():
        risk = some(power=amounts, fuel=texts, trailer=[True, False]) | (some(covers=[["a"]]) if rare() else {})
        request = {"tariff": "xx-1", "category": chance.choice(["1", "ç"]), "risk": risk}
        request |= some(date=["2026-01-02"], until=["2026-03-04"]) | (some(also=[["2"]]) if rare() else {})
        filing = some(plate=texts, chassis=texts, holder_id=texts, fees=amounts)
        return Entry(2, [chance.choice(texts)], request, chance.choice([None, *amounts]), filing=filing)

    def rare():
        return chance.random() < 0.1

    fingerprints = Fingerprints([0])
    for _batch in range(500):
        entries = [entry() for _row in range(chance.randint(0, 4))]
        assert fingerprints.of(entries)[0] == list(map(released_fingerprint, entries))


def test_like_risks_are_rated_as_each_is_alone(db):
    chance, today = random.Random(15), date(2026, 5, 1)
    tariff = tariff_of(Catalogue().timeline("gq-2020").versions[-1])
    rater = LikeRisks(tariff)
    for _row in range(1000):
        risk = {"fuel": chance.choice(["petrol", "diesel", "steam"]), "power_cv": Decimal(chance.choice([0, 7, 12]))}
        request = {"category": chance.choice(["1", "2", "4a"]), "risk": risk}
        request |= chance.choice([{}, {"date": "2026-06-01"}, {"until": "2026-08-31"}, {"until": "2020-01-01"}])
        request |= chance.choice([{}, {}, {"also": ["3"]}])
        charged = chance.choice([None, Decimal(300_000)])
        alike, alone = rater.rate(request, today, charged), engine.rate(tariff, request, today, charged)
        if isinstance(alone, engine.Rating):
            assert (alike.minimum, alike.total, alike.term) == (alone.minimum, alone.total, alone.term)
        else:
            assert (alike.reason, alike.field) == (alone.reason, alone.field)
