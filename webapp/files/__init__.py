"""Stored files, each with its checksum and format version."""
