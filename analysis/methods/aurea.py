"""AUREA (Robles-Rubio, Brown and Kearney 2011), section III-B, case (c)."""

import warnings

import numpy as np
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning

from analysis.arrays import Floats
from analysis.features.shared import Features
from analysis.labels import FOUR_STATES
from analysis.methods.method import Method, Result

_LOW = np.log(0.1)
_START_CENTRES = np.array([[_LOW, _LOW, 0, 0, _LOW], [0, 0, -1, -1, 1], [0, 0, 0, 0, _LOW], [0, 0, 1, 1, _LOW]])
"""Table II: pause, movement, asynchrony and quiet breathing."""
_MOST_POINTS = 20_000


def _boundaries(points: Floats, starts: Floats) -> Floats:
    """The planes around the first cluster (Eq. 5 and 7), a row each: the normal, then its product with γ."""
    sample = points[:: len(points) // _MOST_POINTS + 1]
    with warnings.catch_warnings(action="ignore", category=ConvergenceWarning):
        fit = KMeans(len(starts), init=starts, n_init=1).fit(sample)
    centres, sizes = fit.cluster_centers_, np.bincount(fit.labels_, minlength=len(starts))
    normals = centres[1:] - centres[0]
    through = centres[0] + normals * (sizes[0] / np.maximum(sizes[0] + sizes[1:], 1))[:, None]
    return np.column_stack([normals, (normals * through).sum(axis=1)])


def _run(features: Features) -> Result:
    size = 0.1 * features.summed_rms / max(float(np.median(features.summed_rms)), 1e-6)
    logs = np.log(np.maximum([*features.pause_ratio, size], 1e-3))
    points = np.column_stack([logs[0], logs[1], *features.movement_ratio, logs[2]])
    steps = [
        (points, _START_CENTRES),
        (points, _START_CENTRES[[1, 3]]),
        (features.phase[:, None], np.array([[1.0], [0.0]])),
    ]
    codes, model = np.full(len(points), 3), {}
    for code, (inputs, starts) in enumerate(steps):
        left = np.flatnonzero(codes == 3)
        if len(left) >= len(starts):
            planes = _boundaries(inputs[left], starts)
            codes[left[(inputs[left] @ planes[:, :-1].T < planes[:, -1]).all(axis=1)]] = code
            model[FOUR_STATES[code]] = planes.tolist()
    cautions: tuple[str, ...] = ()
    if (codes == 0).mean() > 0.25:
        cautions = ("The fit looks degenerate: it calls over a quarter of the recording a pause.",)
    return Result(features.track(codes, FOUR_STATES), {"case": "c"}, model, cautions)


METHOD = Method("aurea", "AUREA", "Robles-Rubio, Brown and Kearney, IEEE EMBC 2011, 3201-3204", FOUR_STATES, 2, _run)
