"""Rounds in which experts label epochs blind."""
