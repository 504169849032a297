"""The last months of a sample, when many series are not yet published.

The chain solves for a month's missing values together, at a cost that is cubic in their number. At
the end of a sample there is no need: a series that has stopped tells nothing more, and its
idiosyncratic term just follows its AR(1). So the chain ends at the last well-observed month, and
the months after it are written as linear functions of one short vector,

    w = (the chain's last 1 and F, its last hidden series, the later standardised factor shocks).

What they observe becomes a weight on the chain's last month. All else is linear in the series.
"""

import numpy as np

from macroterm.arrays import Array
from macroterm.models.macro_yields.parameters import Parameters

# Up to so many missing series a month, the chain itself is as quick.
MOST_IN_CHAIN = 32


def months_in_chain(data: Array) -> int:
    """How many rows of `data` (T, N) come before the end in which many series have stopped."""
    missing, months = np.isnan(data), len(data)
    while (
        months > 2
        and missing[months - 1].sum() > MOST_IN_CHAIN
        and missing[months:, missing[months - 1]].all()
    ):
        months -= 1
    return months


class RaggedEnd:
    """The months after the chain. `data` (1 + L, N) is the chain's last month and those L.

    entries: the places in the chain (1, F, z) of the first entries of w.
    weights: to add to the chain's last month at those places.
    """

    def __init__(self, data: Array, at: Parameters) -> None:
        count, hidden = at.factor_count, np.flatnonzero(np.isnan(data[0]))
        self.entries = np.concatenate([np.arange(1 + count), 1 + count + hidden])
        ends = len(self.entries)
        axes = np.eye(ends + count * (len(data) - 1))
        z = np.outer(np.nan_to_num(data[0]), axes[0])
        z[hidden] = axes[1 + count : ends]

        # x and v hold each month's coefficients on w, and `spread` the rest of v's variance.
        x, b, root = axes[: 1 + count], at.persistence, np.linalg.cholesky(at.shock_covariance)
        v, spread = z - at.measurement @ x, np.zeros(len(b))
        path, surprises, self._constant = [(x, v, spread)], [axes[ends:]], 0.0
        for row, shocks in zip(data[1:], np.split(axes[ends:], len(data) - 1), strict=True):
            seen, expected = np.isfinite(row), b[:, None] * v
            x = np.vstack([axes[0], at.dynamics @ x + root @ shocks])
            v = np.where(seen[:, None], np.outer(row, axes[0]) - at.measurement @ x, expected)
            spread = np.where(seen, 0, b**2 * spread + at.noise_variance)
            path.append((x, v, spread))
            surprises.append((v - expected)[seen] / np.sqrt(at.noise_variance[seen, None]))
            self._constant += np.log(2 * np.pi * at.noise_variance[seen]).sum()
        self._x, self._v, self._spread = map(np.array, zip(*path, strict=True))
        self._persistence, self._surprises = b, np.vstack(surprises)

        energy = self._surprises.T @ self._surprises
        self._unexplained = np.zeros_like(energy)
        self._unexplained[ends:, ends:] = np.linalg.inv(energy[ends:, ends:])
        self._given_entries = (axes - self._unexplained @ energy)[:, :ends]
        self._constant += np.linalg.slogdet(energy[ends:, ends:])[1]
        self.weights = (energy @ self._given_entries)[:ends]

    def path(self, last: Array) -> tuple[Array, Array, float]:
        """F (L, k), v (L, N) and the added deviance, from the mean of the chain's `last` month."""
        w = self._given_entries @ last[self.entries]
        deviance = self._constant + np.sum((self._surprises @ w) ** 2)
        return self._x[1:, 1:] @ w, self._v[1:] @ w, float(deviance)

    def add_moments(
        self,
        last: Array,
        covariance: Array,
        factors: Array,
        common: Array,
        mixed: Array,
        own: Array,
    ) -> None:
        """Extend the arrays of `Moments`, given the moments of the chain's last month."""
        mean = last[self.entries]
        of_entries = covariance[np.ix_(self.entries, self.entries)] + np.outer(mean, mean)
        squares = self._given_entries @ of_entries @ self._given_entries.T + self._unexplained
        x, v, now, before = self._x, self._v, slice(1, None), slice(-1)

        def sums(left: Array, right: Array, spec: str) -> Array:
            """m_0, m_1 and m_2: the products now, less the two across months, and those before."""
            left = left @ squares
            pairs = ((now, now), (now, before), (before, now), (before, before))
            same, lag, lead, old = (np.einsum(spec, left[i], right[j]) for i, j in pairs)
            return np.array([same, -lag - lead, old])

        of_factors = sums(x, x, "tiw,tjw->ij")
        common += of_factors
        factors[0] += of_factors[0]
        factors[1] += (x[now] @ squares @ x[before].mT).sum(axis=0)
        factors[3] = x[-1] @ squares @ x[-1].T
        mixed += sums(v, x, "tiw,tjw->ij")
        earlier = self._spread[before].sum(axis=0)
        own += sums(v, v, "tiw,tiw->i")
        own += [self._spread.sum(axis=0), -2 * self._persistence * earlier, earlier]
