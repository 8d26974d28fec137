"""Normal shocks for a projection, dealt from one shuffled deck.

Drawing a billion normal numbers would take a third of a projection's time. The deck holds a
million evenly spaced quantiles of the normal distribution, out to 4.9 standard deviations. Each
year a group of trajectories cuts it at a fresh random place and takes the cards that follow, so
the shocks of any one trajectory are independent draws from the whole deck.
"""

from collections.abc import Iterator
from functools import cache

import numpy as np
import scipy
from numpy.typing import NDArray

LARGEST_HAND = 32_768
BEST_LUCK = 5  # No card is as high.
_CARDS = 2**20


def standard_normals(generator: np.random.Generator, shape: tuple[int, ...]) -> Iterator[NDArray]:
    """Yield read-only float32 arrays of at most ``LARGEST_HAND`` shocks, without end."""
    deck, size = _deck(), int(np.prod(shape))
    while True:
        for cut in generator.integers(_CARDS, size=128).tolist():
            yield deck[cut : cut + size].reshape(shape)


@cache
def _deck() -> NDArray:
    cards = scipy.special.ndtri((np.arange(_CARDS) + 0.5) / _CARDS).astype(np.float32)
    np.random.default_rng(0).shuffle(cards)
    # The deck wraps round, so that every card is as likely as every other.
    deck = np.concatenate([cards, cards[:LARGEST_HAND]])
    deck.flags.writeable = False
    return deck
