from django.dispatch import Signal

# An insurer asked for a risk that the tariff has no figure for. It is never filed, so only this tells of it.
# Sent with `insurer`, `request` and `outcome`.
rate_missed = Signal()

# The authority has set the premium of a referred quote. Sent within its act, with `review` and `by`.
premium_authorised = Signal()
