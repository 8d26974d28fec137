"""The inner loop of a projection: one block of trajectories, small enough to stay in cache.

It works in place on float32 arrays indexed by predator level, draw and trajectory, and keeps one
bit a run for each threshold.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain, count, repeat
from math import gcd

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stripedbass.viability import _rough_exp
from stripedbass.viability._shocks import BEST_LUCK, standard_normals
from stripedbass.viability._start import Start

# Broods are held between these, so that float32 neither overflows nor underflows.
_SMALLEST_BROOD, _LARGEST_BROOD = np.float32(1e-25), np.float32(1e25)


def future_runs(
    start: Start,
    parameters: NDArray,
    predators: NDArray,
    trajectories: int,
    hands: Sequence[tuple[slice, np.random.Generator]],
) -> Iterator[NDArray]:
    """Yield the patchy runs and then the future's, in an array that the next one overwrites.

    Each of ``hands`` is some rows of the parameters, with the generator that deals their shocks.
    """
    cycle = start.cycle
    known = np.concatenate([start.counted[-cycle.oldest :], start.patchy])
    # With ages such as 2 alone, odd and even years never mix, and a line with no fish has died out.
    lines = gcd(*cycle.maturation)
    dead = [not start.counted[-cycle.oldest :][line::lines].any() for line in range(lines)]
    mu, delta, alpha, beta, sigma = parameters.T[:, :, None]
    shape = (predators.shape[1], len(parameters), trajectories)
    # A brood is stored as its return at the commonest age. Each age's is a multiple of that.
    largest = max(cycle.maturation.values())
    ratios = {age: np.float32(share / largest) for age, share in cycle.maturation.items()}
    oldest, form = cycle.oldest, cycle.density_dependence
    last_ratio = ratios.pop(oldest)
    growth = np.log(largest) + mu + delta - alpha * predators.T[:, :, None]
    fastest = mu + delta + BEST_LUCK * sigma
    rough = sigma.min() >= _rough_exp.SMALLEST_SIGMA and fastest.max() < _rough_exp.LARGEST_EXPONENT
    # Crowding keeps a brood under exp(fastest) / beta, which seldom needs a ceiling of ours.
    capped = form != "none" and (np.exp(fastest) < beta * _LARGEST_BROOD).all()

    # Full-sized copies let every operation run as one unbroken loop.
    crowding, sigma, shock = (_filled(values, shape[1:]) for values in (beta, sigma, 0))
    # One allocation is large enough that the system does not take it back after every block.
    trend, work, *broods = _filled(0, (2 + oldest, *shape))
    trend[...], floor = growth, _filled(_SMALLEST_BROOD, shape[1:])
    exponentiate: Callable[[], object] = partial(np.exp, work, work)
    dealt = [
        (standard_normals(generator, shock[rows].shape), sigma[rows], shock[rows])
        for rows, generator in hands
    ]

    for year in count():
        # The rough exponential's ripple averages out only over parents that are themselves random.
        if year == len(known) and rough:
            exponentiate = _rough_exp.in_place(work)
            trend[...] = _rough_exp.SCALE * (growth + _rough_exp.OFFSET)
            sigma[...] = _rough_exp.SCALE * np.sqrt(sigma**2 - _rough_exp.RIPPLE_VARIANCE)
            crowding *= _rough_exp.SCALE if form == "ricker" else 1

        # One array holds the oldest brood, then the run that it ends in, then that run's brood.
        run = broods[year % oldest]
        if year < len(known) and not np.isnan(known[year]):
            run.fill(known[year])
            if lines == oldest or known[year]:
                dead[year % lines] = known[year] == 0
        elif dead[year % lines]:
            run.fill(0)
        else:
            run *= last_ratio
            for age, ratio in ratios.items():
                brood = broods[(year - age) % oldest]
                run += brood if ratio == 1 else np.multiply(brood, ratio, out=work)
        if year >= oldest:
            yield run

        if form == "ricker":
            np.subtract(trend, np.multiply(run, crowding, out=work), out=work)
        elif form == "beverton-holt":
            run /= np.add(np.multiply(run, crowding, out=work), 1, out=work)
        # One shock serves all of a brood's ages, and every predator level.
        for luck, spread, part in dealt:
            np.multiply(next(luck), spread, out=part)
        np.add(work if form == "ricker" else trend, shock, out=work)
        exponentiate()
        run *= work
        if capped:
            np.maximum(run, floor, out=run)
        else:
            run.clip(_SMALLEST_BROOD, _LARGEST_BROOD, out=run)


def states_held(
    future: Iterator[NDArray],
    shape: tuple[int, int, int],
    start: Start,
    states: Sequence[tuple[np.ufunc, float, int]],
    years: int,
    ever: bool,
) -> list[NDArray]:
    """For each state (comparison, threshold, runs in a row), its bits by year and level."""
    recent, lead = start.counted, len(start.patchy) * start.spacing
    if start.spacing > 1:
        # A run stands until the next, so runs in a row become years in a row.
        stands = repeat(np.full(shape, recent[-1], np.float32), start.spacing - 1)
        future = chain(stands, (same for run in future for same in repeat(run, start.spacing)))
        recent, lead = recent.repeat(start.spacing)[: 1 - start.spacing], lead + start.idle
        states = [(test, limit, (runs - 1) * start.spacing + 1) for test, limit, runs in states]
    years += lead
    levels, paths = shape[0], shape[1] * shape[2]
    past = max(runs for _, _, runs in states) - 1
    flags = np.zeros((len(states), levels, -(-paths // 64) * 64), dtype=bool)
    history = np.zeros((len(states), past + years, levels, flags.shape[2] // 8), dtype=np.uint8)
    counted = np.packbits(np.arange(flags.shape[2]) < paths)
    for years_ago, observed in enumerate(recent[::-1][:past], 1):
        bits = history[:, past - years_ago]
        bits[[bool(compare(observed, limit)) for compare, limit, _ in states]] = counted

    tests = [
        (compare, np.float32(limit), flag[:, :paths].reshape(shape))
        for (compare, limit, _), flag in zip(states, flags, strict=True)
    ]
    with np.errstate(over="ignore"):
        for bits, run in zip(history.swapaxes(0, 1)[past:], future, strict=False):
            for compare, limit, flag in tests:
                compare(run, limit, flag)
            bits[...] = np.packbits(flags).reshape(bits.shape)

    held = [
        _in_a_row(history.view(np.uint64)[state, past + 1 - runs :], runs)[lead:]
        for state, (_, _, runs) in enumerate(states)
    ]
    return [np.bitwise_or.accumulate(bits) for bits in held] if ever else held


def _in_a_row(bits: NDArray, runs: int) -> NDArray:
    """For each window of ``runs`` successive rows, the bits that are set throughout it.

    ``bits`` is overwritten.
    """
    covered = 1
    while covered < runs:
        shift = min(covered, runs - covered)
        bits, later = bits[:-shift], bits[shift:]
        np.bitwise_and(bits.ravel(), later.ravel(), out=bits.ravel())
        covered += shift
    return bits


def _filled(values: ArrayLike, shape: tuple[int, ...]) -> NDArray:
    """A float32 array that starts on a 64-byte boundary, where vector instructions run fastest."""
    size = int(np.prod(shape))
    memory = np.empty(size + 16, np.float32)
    skip = -memory.ctypes.data % 64 // 4
    array = memory[skip : skip + size].reshape(shape)
    array[...] = values
    return array
