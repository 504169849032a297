"""How an estimation went."""

from collections.abc import Sequence
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class FitStatus:
    """How an estimation went.

    Parameters
    ----------
    converged : whether the search reached a maximum. The race leaves out a fit that did not.
    iterations : the steps that it took.
    loglik : the log-likelihood, if the model has one.
    note : any bound that was hit, an explosive root, or the cause of a failure.
    warning : why the numbers are unreliable although the search converged, such as explosive
        dynamics. The fit stays in the race, but its premia enter no headline or range.
    on_bound : whether an estimate ended on a bound of its search. `note` says which.
    restarted : whether the macro-yields model's restart rule replaced the first maximum. A fit
        that 0.2.0 or an earlier release stored has this and a bound only in its `note`.

    Examples
    --------
    >>> api.FitStatus(False, note="the matrix is singular").converged
    False
    """

    converged: bool = True
    iterations: int = 0
    loglik: float | None = None
    note: str = ""
    warning: str = ""
    on_bound: bool = False
    restarted: bool = False


CONVERGED = FitStatus()


def status_on_bounds(
    converged: bool, iterations: int, loglik: float | None, bounds: Sequence[str]
) -> FitStatus:
    """The status of a search whose only notes are the `bounds` that it hit, if any."""
    return FitStatus(converged, iterations, loglik, "; ".join(bounds), on_bound=bool(bounds))


def with_root(status: FitStatus, root: float) -> FitStatus:
    """`status`, with a warning if `root`, the largest of the factors' dynamics, is above one."""
    if status.warning or root <= 1:
        return status
    return replace(status, warning=f"its dynamics are explosive (root {root:.4f})")


def trouble(status: FitStatus) -> str:
    """The text of a file's column `warning`: a failure, or else the warning. Empty if neither."""
    if status.converged:
        return status.warning
    return f"the fit did not converge ({status.note or 'no cause was recorded'})"
