"""Brings a release's better transcription to an installation that has the earlier one, as a draft."""
