"""Background work. A job's row is the truth; the broker only carries its id."""
