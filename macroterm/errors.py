"""The exceptions that users are meant to see."""


class InputError(ValueError):
    """Data or settings that cannot be used. The message names the cause and the remedy."""


class ShortSample(InputError):
    """The sample is too short for a model. A run leaves such a default part out, and goes on."""
