"""The routes of runs, statistics and events."""
