"""The papers' order of precedence among their three detectors."""

import numpy as np

from analysis.arrays import Bools, Ints


def by_precedence(pause: Bools, movement: Bools, asynchrony: Bools) -> Ints:
    """Positions in `FOUR_STATES`. What no detector claims is synchronous."""
    codes = np.full(len(pause), 3, np.int8)
    codes[asynchrony], codes[movement], codes[pause] = 2, 1, 0
    return codes
