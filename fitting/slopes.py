"""What the last local slopes say by themselves, as a check on the models."""

import numpy as np

from .series import Series

_SHORTEST_STEP = 0.25
_HORIZON = 10.0
"""A slope that is not slowing down is followed over this many e-folds of size."""


def heading(series: Series, scatter: float) -> tuple[float, float] | None:
    """The last local slope and the limit it is heading for, if the last slopes move smoothly.

    Changes of slope that shrink are summed as a geometric series, as in Aitken's method. Under a
    relative `scatter` near 1% or above, the shrinking may be chance, so they are followed further.
    """
    kept = [len(series.x) - 1]
    for index in reversed(range(kept[0])):  # between close sizes, a slope is mostly wobble
        if series.x[kept[-1]] - series.x[index] >= min(_SHORTEST_STEP, series.span / 12):
            kept.append(index)
    if len(kept) < 4:
        return None
    x, y = series.x[kept[:7][::-1]], series.y[kept[:7][::-1]]
    slopes, middles = np.diff(y) / np.diff(x), (x[1:] + x[:-1]) / 2
    changes = np.diff(slopes) / np.diff(middles)
    # Noise makes neighbouring changes alternate in sign. A longer series must show a longer run.
    run = changes[-min(max(len(kept) - 5, 2), 4) :]
    steady = abs(np.sum(np.sign(run))) == len(run)
    turn = changes[-len(run) - 1 :]
    turning = len(turn) > 2 and np.max(np.abs(np.diff(turn, 2))) < 0.7 * np.max(np.abs(turn))
    noise = np.sqrt(6 * series.repeat_variance / series.counts[-1]) / np.diff(x)[-1]
    if not (steady or turning) or abs(slopes[-1] - slopes[-3]) <= 2 * noise or changes[-1] == 0:
        return None
    step, ratio = middles[-1] - middles[-2], changes[-2] / changes[-1]
    reach = min(step / (ratio - 1), _HORIZON) if ratio > 1 else _HORIZON
    reach = max(reach, _HORIZON / 2 * min(scatter / 0.01, 1))
    return float(slopes[-1]), float(slopes[-1] + changes[-1] * reach)


def runaway(series: Series) -> int:
    """1 or -1 if the last slopes are steep and steepen without slowing, up or down; else 0."""
    for stride in range(1, (len(series.x) - 1) // 3 + 1):
        x, y = series.x[::-stride][3::-1], series.y[::-stride][3::-1]
        sign = int(np.sign(y[-1] - y[0]))
        slopes = sign * np.diff(y) / np.diff(x)
        rises = np.diff(slopes) / (x[2:] - x[:-2])
        large = np.min(sign * np.diff(y)[1:]) > 0.7 and slopes[1] > 3 and slopes[2] > 6
        if large and rises[1] > 0.5 * rises[0] > 0 and slopes[2] > 1.2 * slopes[0]:
            return sign
    return 0
