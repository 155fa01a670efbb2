"""A tariff's rules in words, for those who review it and for the public."""
