"""Rank-normalised R-hat and bulk effective size (Vehtari et al. 2021).

The tests hold both to ArviZ's, which takes longer to import than a fit takes to run.
"""

import numpy as np
import scipy
from numpy.typing import NDArray


def convergence(chains: NDArray) -> tuple[float, float]:
    """R-hat and the effective size of one parameter, from a row of draws for each chain."""
    half = chains.shape[1] // 2
    halves = np.vstack([chains[:, :half], chains[:, -half:]])
    centres = _normal_scores(halves)
    # The two middle draws are equally far from the median. Measured from it, rounding would
    # break that tie, and differently on each processor.
    below, above = np.sort(halves, axis=None)[halves.size // 2 - 1 :][:2]
    spreads = _normal_scores(np.maximum(below - halves, halves - above))
    return max(_r_hat(centres), _r_hat(spreads)), _effective_size(centres)


def _normal_scores(values: NDArray) -> NDArray:
    """The normal quantile of each value's rank; ties share their mean rank."""
    _, place, ties = np.unique(values, return_inverse=True, return_counts=True)
    ranks = ties.cumsum() - (ties - 1) / 2
    return scipy.special.ndtri((ranks - 3 / 8) / (values.size + 1 / 4))[place]


def _variances(chains: NDArray) -> tuple[float, float]:
    """The variance within a chain, and that of all chains together."""
    within = chains.var(axis=1, ddof=1).mean()
    return within, within * (1 - 1 / chains.shape[1]) + chains.mean(axis=1).var(ddof=1)


def _r_hat(chains: NDArray) -> float:
    within, overall = _variances(chains)
    return float(np.sqrt(overall / within)) if within else np.inf


def _effective_size(chains: NDArray) -> float:
    """Draws over their autocorrelation time, summed by Geyer's initial monotone sequence."""
    length = chains.shape[1]
    spectrum = np.fft.rfft(chains - chains.mean(axis=1, keepdims=True), 2 * length)
    covariance = np.fft.irfft((np.abs(spectrum) ** 2).mean(axis=0))[:length] / length
    within, overall = _variances(chains)
    correlation = 1 - (within - covariance) / overall
    correlation[0] = 1
    pairs = correlation[: (length - 1) // 2 * 2].reshape(-1, 2)
    sums = pairs.sum(axis=1)
    kept = int(np.append(sums[:-1] <= 0, True).argmax())
    last = pairs[kept, 0] if sums[kept] >= 0 else max(pairs[kept, 0], 0)
    time = 2 * np.minimum.accumulate(sums[:kept]).sum() - 1 + last
    return float(chains.size / max(time, 1 / np.log10(chains.size)))
