"""Recordings with known labels, and scorers with known errors."""
