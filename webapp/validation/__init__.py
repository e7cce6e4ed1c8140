"""Validates the methods against a round's labels, and calibrates them to a study."""
