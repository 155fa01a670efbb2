"""Certificates and renewal notices, sent to the policyholder by e-mail."""
