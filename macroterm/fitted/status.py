"""How an estimation went."""

from dataclasses import dataclass


@dataclass(frozen=True)
class FitStatus:
    """How an estimation went.

    Parameters
    ----------
    converged : whether the search reached a maximum. The race leaves out a fit that did not.
    iterations : the steps that it took.
    loglik : the log-likelihood, if the model has one.
    note : any bound that was hit, an explosive root, or the cause of a failure.

    Examples
    --------
    >>> api.FitStatus(False, note="the matrix is singular").converged
    False
    """

    converged: bool = True
    iterations: int = 0
    loglik: float | None = None
    note: str = ""


CONVERGED = FitStatus()
