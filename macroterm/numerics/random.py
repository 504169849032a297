"""Random streams that depend on the seed and a name, never on the order of the work."""

import zlib

import numpy as np


def stream(seed: int, label: str, *numbers: int) -> np.random.Generator:
    """The same generator for the same arguments, such as `stream(seed, "bootstrap", draw)`."""
    key = (zlib.crc32(label.encode()), *numbers)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))
