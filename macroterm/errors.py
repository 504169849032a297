"""The exceptions and warnings that users are meant to see."""


class InputError(ValueError):
    """Data or settings that cannot be used. The message names the cause and the remedy.

    Examples
    --------
    >>> issubclass(api.InputError, ValueError)
    True
    """


class ShortSample(InputError):
    """The sample is too short for a model. A run leaves such a default part out, and goes on."""


class ConvergenceWarning(UserWarning):
    """A fit is used although its search did not reach a maximum.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", api.ConvergenceWarning)  # stop at any such use
    """


class MaturityWarning(UserWarning):
    """A model was asked for a maturity that it does not cover, and gave NaN.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", api.MaturityWarning)
    """
