"""An exponential for broods whose luck dwarfs its error, at a quarter of the cost of ``np.exp``.

The bits of a float32, read as an integer, are very nearly a scaled logarithm of its value. So a
scaled exponent, stored as an integer and read as a float, is very nearly its exponential
(Schraudolph's method). The log of the result is off by a ripple of at most 0.04, which repeats at
every doubling. Under a normal shock with a sigma of 0.4 or more, the ripple is merely a little more
luck with a mean of zero, and the shock is narrowed to make room for it. A brood's log then has the
right mean and variance.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

SMALLEST_SIGMA = 0.4
SCALE = 2**23 / np.log(2)
_FRACTIONS = (np.arange(1000) + 0.5) / 1000
_RIPPLE = np.log1p(_FRACTIONS) - _FRACTIONS * np.log(2)
RIPPLE_VARIANCE = _RIPPLE.var()
OFFSET = 127 * np.log(2) - _RIPPLE.mean()
LARGEST_EXPONENT = 80


def in_place(scaled: NDArray) -> Callable[[], None]:
    """A call that turns these float32 values of ``SCALE * (x + OFFSET)`` into about exp(x).

    No x may pass ``LARGEST_EXPONENT``. One that is as far below zero is raised to that limit.
    """
    # NumPy is quickest with whole arrays, and with flat ones it makes no copy.
    floor = np.full(scaled.shape[1:], SCALE * (OFFSET - LARGEST_EXPONENT), np.float32)
    floats = scaled.ravel()
    integers = floats.view(np.int32)

    def exponentiate() -> None:
        np.maximum(scaled, floor, out=scaled)
        integers[...] = floats

    return exponentiate
