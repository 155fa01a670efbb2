"""“VIN” before a chassis number, in the question or on the policy."""

from policies.models import Identifier

from .conftest import answer, ask


def test_a_label_is_seen_past_on_either_side_and_stored_keys_stay(insure):
    insure(chassis="WVWZZZ1JZ3W386752")
    insure(chassis="VIN: JTDKB20U793512345")
    insure(chassis="V1NAB123456789012")
    for number in ("WVWZZZ1JZ3W386752", "JTDKB20U793512345", "V1NAB123456789012"):
        for asked in (number, f"vin {number}"):
            found = answer(chassis=asked)
            assert (found["insured"], found["flags"]) == (True, []), asked
    assert ask(chassis="AB123456789012").status_code == 422
    assert Identifier.objects.filter(key="V1NJTDKB20U793512345").exists()
