"""Ending a contract, and the penalties and settlements that the terms allow."""
