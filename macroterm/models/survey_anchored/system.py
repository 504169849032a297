"""The state space, and its likelihood with the exact gradient.

The 7 states are three random walks (r, p, k) and four cycles (c_short, c_medium, c_long, g), which
follow a VAR(1) without a constant. All rates are in percent a year.

    short yield  =     r + p       + c_short      inflation = p + g
    medium yield = a + r + p + b k + c_medium     a survey  = the expected mean of the short yield
    long yield   =     r + p +   k + c_long                   or of inflation over its months
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress

import numpy as np
import pandas as pd

from macroterm.arrays import Array, IntArray
from macroterm.fitted import parameters as tables
from macroterm.numerics.state_space.kalman import StateSpace, kalman_filter, loglik_gradient
from macroterm.panels.surveys import QUESTION

NAMES = ("r", "p", "k", "c_short", "c_medium", "c_long", "g")
SHORT, INFLATION = np.array([[1.0, 1, 0, 1, 0, 0, 0], [0, 1, 0, 0, 0, 0, 1]])
YIELD_ERRORS = np.array([0.1, 0.02, 0.02])
LEAST_NOISE = 0.1  # standard deviation of inflation's noise and of a survey's
BILL_SPREAD = 0.12  # by which quoted bill rates lie below the curve's 3-month yield
FIRST_VARIANCE = 10.0  # of each state in the first month, which leaves it to the data
LOWER = np.tril_indices(4)
# The parameters' places in their vector. The last part has one entry for each source of noise.
TRENDS, FEEDBACK, SHOCKS = slice(3), slice(3, 19), slice(19, 29)
A, B, NOISE = 29, 30, slice(31, None)


@dataclass(frozen=True)
class Observations:
    """Three `yields`, `inflation` (T,) and the surveys' `answers` (T, Q) on the same months.

    Each of the Q `questions` is a variable, and its first and last month ahead.
    """

    yields: pd.DataFrame
    inflation: Array
    questions: tuple[tuple[str, int, int], ...]
    answers: Array

    @classmethod
    def of(cls, yields: pd.DataFrame, inflation: Array, surveys: pd.DataFrame) -> "Observations":
        """The observations with the `fitted` rows of `surveys`, from the first yields on."""
        rows = surveys["month"].array.asi8 - yields.index[0].ordinal
        kept = (rows >= 0) & surveys["fitted"].to_numpy(dtype=bool)
        asked = list(
            zip(*(surveys[key].to_numpy()[kept].tolist() for key in QUESTION), strict=True)
        )
        columns = {question: column for column, question in enumerate(sorted(set(asked)))}
        answers = np.full((len(yields), len(columns)), np.nan)
        answers[rows[kept], [columns[each] for each in asked]] = surveys["value"].to_numpy()[kept]
        return cls(yields, inflation, tuple(columns), answers)

    def within(self, sample: "Observations") -> "Observations":
        """These observations without new kinds of question, whose noise `sample` cannot tell."""
        kinds = set(map(_noise_of, sample.questions))
        kept = [_noise_of(question) in kinds for question in self.questions]
        questions = tuple(compress(self.questions, kept))
        return replace(self, questions=questions, answers=self.answers[:, kept])

    @property
    def maturities(self) -> tuple[int, ...]:
        return tuple(self.yields.columns.tolist())

    @property
    def rate_surveys(self) -> int:
        """The number of months with an answer about the short rate."""
        rates = [variable != "inflation" for variable, _, _ in self.questions]
        return int(np.isfinite(self.answers[:, rates]).any(axis=1).sum())

    @cached_property
    def values(self) -> Array:
        """All observations (T, 4 + Q), with bill rates raised to the curve's short yield."""
        spreads = [BILL_SPREAD * (variable == "bill_rate") for variable, _, _ in self.questions]
        return np.column_stack([self.yields.to_numpy(), self.inflation, self.answers + spreads])

    @cached_property
    def asked(self) -> Array:
        """The loadings (Q, 7) of the variable that each question is about."""
        return np.array([INFLATION if each[0] == "inflation" else SHORT for each in self.questions])

    @cached_property
    def spans(self) -> IntArray:
        """The questions' first and last months ahead, shape (2, Q)."""
        return np.array([span for _, *span in self.questions]).T

    @cached_property
    def noises(self) -> tuple[list[str], IntArray]:
        """The sources of noise, and which is that of inflation and of each question (1 + Q,)."""
        names = ["inflation", *map(_noise_of, self.questions)]
        sources, places = np.unique(names, return_inverse=True)
        return sources.tolist(), places


def _noise_of(question: tuple[str, int, int]) -> str:
    """Questions share a variance if they are about the same thing and reach about as far."""
    variable, _, last = question
    reach = "near" if last <= 24 else "medium" if last <= 60 else "far"
    return f"{reach} {'inflation' if variable == 'inflation' else 'rate'} surveys"


def powers(matrix: Array, count: int) -> Array:
    """The powers 0 to `count` - 1 of a square matrix, stacked."""
    stack = np.eye(len(matrix))[None]
    while len(stack) < count:
        stack = np.concatenate([stack, stack[: count - len(stack)] @ (stack[-1] @ matrix)])
    return stack


def cycle_shocks(vector: Array) -> Array:
    """The lower triangular root (4, 4) of the covariance of the cycles' shocks."""
    root = np.zeros((4, 4))
    root[LOWER] = vector[SHOCKS]
    return root


def state_space(vector: Array, data: Observations) -> StateSpace:
    """The system of `data.values` at the parameters in `vector`."""
    transition, covariance, root = np.eye(7), np.zeros((7, 7)), cycle_shocks(vector)
    transition[3:, 3:] = vector[FEEDBACK].reshape(4, 4)
    covariance[:3, :3], covariance[3:, 3:] = np.diag(vector[TRENDS] ** 2), root @ root.T
    medium, long = [1, 1, vector[B], 0, 1, 0, 0], [1, 1, 1, 0, 0, 1, 0]
    loadings = np.vstack([SHORT, medium, long, INFLATION, data.asked])
    first, last = data.spans
    ahead = data.asked[:, 3:] @ powers(transition[3:, 3:], last.max() + 1)
    loadings[4:, 3:] = _sums(ahead, first[None], last[None] + 1)[0] / (last - first + 1)[:, None]
    intercepts, start = np.zeros(len(loadings)), np.zeros(7)
    intercepts[1] = vector[A]
    start[:2] = data.values[0, 0] / 2
    noise = np.append(YIELD_ERRORS**2, LEAST_NOISE**2 + vector[NOISE][data.noises[1]] ** 2)
    return StateSpace(
        observation_intercept=intercepts,
        loadings=loadings,
        noise_variances=noise,
        state_intercept=np.zeros(7),
        transition=transition,
        innovation_covariance=covariance,
        initial_mean=start,
        initial_covariance=FIRST_VARIANCE * np.eye(7),
    )


def loglik(vector: Array, data: Observations) -> tuple[float, Array]:
    """The log-likelihood at the parameters in `vector`, and its gradient."""
    system = state_space(vector, data)
    filtered = kalman_filter(system, data.values)
    slope, gradient = loglik_gradient(system, filtered), np.empty_like(vector)
    through_surveys = _through_surveys(system.transition[3:, 3:], slope.loadings[4:, 3:], data)
    gradient[FEEDBACK] = (slope.transition[3:, 3:] + through_surveys).ravel()
    gradient[TRENDS] = 2 * vector[TRENDS] * slope.innovation_covariance.diagonal()[:3]
    gradient[SHOCKS] = 2 * (slope.innovation_covariance[3:, 3:] @ cycle_shocks(vector))[LOWER]
    gradient[A], gradient[B] = slope.observation_intercept[1], slope.loadings[1, 2]
    gradient[NOISE] = 2 * vector[NOISE] * np.bincount(data.noises[1], slope.noise_variances[3:])
    return filtered.loglik, gradient


def _sums(terms: Array, starts: IntArray, stops: IntArray) -> Array:
    """Each question's sums (J, Q, 4) of `terms` (H, Q, 4) over J ranges, cut off at month 0."""
    totals, each = np.concatenate([0 * terms[:1], terms.cumsum(axis=0)]), np.arange(terms.shape[1])
    return np.asarray(totals[np.maximum(stops, 0), each] - totals[np.maximum(starts, 0), each])


def _through_surveys(feedback: Array, slopes: Array, data: Observations) -> Array:
    """The gradient by the feedback F, from the `slopes` (Q, 4) by the surveys' loadings.

    Those are means of powers of F, and d(F^h) is the sum of F^j dF F^k over j + k = h - 1.
    """
    (first, last), steps = data.spans, powers(feedback, data.spans.max() + 1)
    before, j = data.asked[:, 3:] @ steps, np.arange(len(steps))[:, None]
    after = _sums(slopes / (last - first + 1)[:, None] @ steps.mT, first - 1 - j, last - j)
    return np.asarray(before.reshape(-1, 4).T @ after.reshape(-1, 4))


def labelled(vector: Array, data: Observations) -> pd.Series:
    """The parameters by name, with the noise as standard deviations."""
    root, cycles = cycle_shocks(vector), NAMES[3:]
    parts = [
        tables.labelled("trend_std", np.abs(vector[TRENDS]), NAMES[:3]),
        tables.labelled("feedback", vector[FEEDBACK], cycles, cycles),
        tables.labelled("covariance", root @ root.T, cycles, cycles)[np.tri(4, dtype=bool).ravel()],
        pd.Series(vector[[A, B]], ["a", "b"]),
        tables.labelled("noise_std", np.hypot(LEAST_NOISE, vector[NOISE]), data.noises[0]),
    ]
    return pd.concat(parts)
