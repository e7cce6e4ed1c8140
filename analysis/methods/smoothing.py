"""A hidden Markov chain that turns evidence at each point into patterns of plausible length."""

import numpy as np

from analysis.arrays import Floats

_BLOCK_S = 40.0
_CONTEXT_S = 10.0
"""On each side of a block. Evidence from further away than a few breaths changes nothing."""


def posterior(log_evidence: Floats, mean_length_s: Floats, *, rate_hz: float) -> Floats:
    """The probability of each state (a row) at each point, given the evidence for each second and its usual length.

    The forward-backward recursion runs on all blocks of the timeline at once, which is what makes it fast in NumPy.
    """
    states, count = log_evidence.shape
    block, context = min(round(_BLOCK_S * rate_hz), count), round(_CONTEXT_S * rate_hz)
    likelihood = np.exp((log_evidence - log_evidence.max(axis=0)) / rate_hz, dtype=np.float32)
    padded = np.pad(likelihood, ((0, 0), (context, context + -count % block)), constant_values=1)
    windows = np.lib.stride_tricks.sliding_window_view(padded, block + 2 * context, axis=1)[:, ::block]
    seen = np.ascontiguousarray(windows.transpose(2, 0, 1))
    leave = 1 / (mean_length_s * rate_hz)
    transition = np.where(np.eye(states, dtype=bool), 1 - leave[:, None], leave[:, None] / (states - 1)).astype(
        np.float32
    )

    result, belief = np.empty_like(seen), np.ones_like(seen[0])
    for step, here in enumerate(seen):
        belief = transition.T @ belief * here
        result[step] = belief = belief / belief.sum(axis=0)
    belief = np.ones_like(belief)
    for step in reversed(range(len(seen))):
        result[step] *= belief
        belief = transition @ (belief * seen[step])
        belief /= belief.sum(axis=0)
    joined = result[context : context + block].transpose(1, 2, 0).reshape(states, -1)[:, :count]
    return np.asarray(joined / joined.sum(axis=0))
