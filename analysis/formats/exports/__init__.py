"""Tracks and signals as files for other tools. None holds a date, or the name of an uploaded file."""
