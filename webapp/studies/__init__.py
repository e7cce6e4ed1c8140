"""Studies, their sites, members and subjects."""
