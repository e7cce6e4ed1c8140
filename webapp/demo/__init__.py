"""A simulated study for newcomers."""
