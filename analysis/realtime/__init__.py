"""Labels for samples that arrive in chunks, as at a bedside."""
