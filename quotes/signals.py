from django.dispatch import Signal

# An insurer asked for a risk that the tariff has no figure for. It is never filed, so only this tells of it.
# Sent with `insurer`, `request` and `outcome`.
rate_missed = Signal()
