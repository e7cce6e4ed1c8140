"""The routes that hand out files."""
