"""The compiled part of the score. `coordinates.py` says what it means."""

from macroterm.arrays import Array
from macroterm.numerics.compiled import kernel


@kernel
def series_slopes(
    mixed: Array,
    own: Array,
    persistence: Array,
    noise: Array,
    months: int,
    by_loading: Array,
    by_own: Array,
) -> None:
    """Fill in the slopes: `by_loading` (N, 1 + k) in a and Gamma, `by_own` (2, N) in B, log R."""
    series, common = by_loading.shape
    for i in range(series):
        b, r = persistence[i], noise[i]
        for j in range(common):
            by_loading[i, j] = (mixed[0, i, j] + b * (mixed[1, i, j] + b * mixed[2, i, j])) / r
        m_0, m_1, m_2 = own[0, i] / r, own[1, i] / r, own[2, i] / r
        by_own[0, i] = b / (b * b - 1) - m_1 / 2 - b * m_2
        by_own[1, i] = (m_0 + b * (m_1 + b * m_2) - months) / 2
