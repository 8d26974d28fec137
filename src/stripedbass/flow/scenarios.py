"""Questions put to the chain: what sustains a population, where it settles, what moves it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from stripedbass._checks import numbers

from .fitting import LAST_INDEX_YEAR, fitted_rows
from .history import SEASONS, Record
from .model import (
    PUBLISHED,
    Coefficients,
    Prediction,
    Values,
    adult_abundance,
    egg_production,
    flow_index,
    predict_adults,
    stock_correction,
)

CHANGES = (10, -10, 20, -20, 50, -50)  # per cent, the columns of Table 16
MAX_GENERATIONS = 10_000
_GENERATIONS_UNCHECKED = 10
_EGG_COEFFICIENTS = ("egg_intercept", "egg_slope", "recruit_intercept", "recruit_slope")


def sustaining_exports(
    target_adults: ArrayLike,
    spring_outflow: ArrayLike,
    fall_outflow: ArrayLike,
    spring_ratio: ArrayLike = 1.0,
    adjustment: ArrayLike = 1.0,
    fit: Coefficients = PUBLISHED,
) -> Values:
    """The August-March exports (cfs) at which a population just replaces itself (Table 15).

    Many pairs of spring and fall-winter exports do so. `spring_ratio`, the first divided by the
    second, picks one. The result is NaN where no exports of zero or more give the target.

    Examples
    --------
    >>> round(sustaining_exports(1_000_000, 12_600, 4_800, adjustment=0.936))
    5345
    """
    target = numbers("target adults", target_adults, positive=True)
    ratio = numbers("spring ratio", spring_ratio, 0)

    def surplus(exports: float) -> Values:
        flows = spring_outflow, ratio * exports, fall_outflow, exports
        adults = predict_adults(target, *flows, adjustment, fit).adults
        return np.log10(adults / target) if fit.log_scale else adults - target

    # On the scale of its regression the chain is a straight line in exports.
    step = 1000.0
    with np.errstate(divide="ignore", invalid="ignore"):
        exports = step * surplus(0) / (surplus(0) - surplus(step))
    return np.where(np.isfinite(exports) & (exports >= 0), exports, np.nan)[()]


def equilibrium(
    initial_adults: ArrayLike,
    spring_outflow: ArrayLike,
    spring_exports: ArrayLike,
    fall_outflow: ArrayLike,
    fall_winter_exports: ArrayLike,
    adjustment: ArrayLike = 1.0,
    fit: Coefficients = PUBLISHED,
) -> Prediction:
    """Where the population settles when each generation's adults lay the next one's eggs.

    The arguments are those of `predict_adults`. A population that the equations drive below
    zero is reported as zero. One that would cycle, as under a few bootstrap draws, is reported
    at the balance point within its cycle.

    Examples
    --------
    >>> settled = equilibrium(600_000, 12_600, 5_500, 4_800, 5_200, adjustment=0.936)
    >>> round(settled.adults / 1000)
    1002
    """
    flows = spring_outflow, spring_exports, fall_outflow, fall_winter_exports
    adults = numbers("initial adults", initial_adults, 0)
    # Only the eggs change from one generation to the next, so the flows' terms are found once.
    scale, adjustment = float(np.mean(fit.age_weights)), np.asarray(adjustment)
    mean_rate = scale * predict_adults(adults, *flows, adjustment, fit).loss_rate
    from_flows = adult_abundance(
        scale * flow_index(spring_outflow, spring_exports, fit), mean_rate, fit
    )
    terms = [adjustment * from_flows, adjustment, scale * fit.adult_index]
    terms += [getattr(fit, name) for name in _EGG_COEFFICIENTS]
    parents, offspring = _settle(np.broadcast_arrays(adults, *terms), fit)
    return replace(predict_adults(parents, *flows, adjustment, fit), adults=offspring)


def _settle(stocks: Sequence[np.ndarray], fit: Coefficients) -> np.ndarray:
    """The last parents and offspring of each stock. Most settle long before the slowest does."""
    shape, size = stocks[0].shape, stocks[0].size
    adults, *terms = map(np.ravel, stocks)
    settled, places = np.empty((2, size)), np.arange(size)
    stride, last_change = np.ones(size), np.zeros(size)
    for _ in range(MAX_GENERATIONS // _GENERATIONS_UNCHECKED):
        from_flows, adjustment, per_index, *of_eggs = terms
        named: dict[str, Any] = dict(zip(_EGG_COEFFICIENTS, of_eggs, strict=True))
        fit = replace(fit, **named)
        for _ in range(_GENERATIONS_UNCHECKED):
            adults = adults + stride * last_change
            from_eggs = per_index * stock_correction(egg_production(adults, fit), fit)
            if fit.log_scale:
                offspring = from_flows * 10**from_eggs
            else:
                offspring = np.maximum(from_flows + adjustment * from_eggs, 0)
            change = offspring - adults
            stride[change * last_change < 0] /= 2  # damp an overshoot
            last_change = change
        settled[:, places] = adults, offspring
        moving = np.flatnonzero(~(np.abs(change) <= 1e-3 + 1e-9 * adults))
        if not len(moving):
            return settled.reshape(2, *shape)
        places, adults, stride, last_change, *terms = (
            values[moving] for values in (places, adults, stride, last_change, *terms)
        )
    raise ValueError(f"the population does not settle in {MAX_GENERATIONS:,} generations")


def _per_cent_changes(
    base: Mapping[str, float], changes: Sequence[float], fit: Coefficients
) -> np.ndarray:
    factors = 1 + np.eye(len(base))[:, :, None] * np.asarray(changes) / 100
    varied = {name: value * by for (name, value), by in zip(base.items(), factors, strict=True)}
    adults = predict_adults(**base, fit=fit).adults
    if adults <= 0:
        raise ValueError("per cent changes need a positive prediction to start from")
    return np.asarray(100 * (predict_adults(**varied, fit=fit).adults / adults - 1))


def sensitivity(
    base: Mapping[str, float], changes: Sequence[float] = CHANGES, fit: Coefficients = PUBLISHED
) -> pd.DataFrame:
    """Per cent change in adults as each input changes by itself (Table 16).

    `base` holds the five inputs of `predict_adults` by name. The result has a row for each,
    and a column for each per cent change.
    """
    return pd.DataFrame(_per_cent_changes(base, changes, fit), list(base), list(changes))


def recover_flows(initial_adults: float, table: pd.DataFrame) -> dict[str, float]:
    """The inputs whose `sensitivity` is closest to a block of Table 16, which omits its flows.

    Only the four rows of flows are used, so the row of initial adults remains a test.
    """
    from scipy.optimize import least_squares  # Slow to import, and needed nowhere else.

    changes = table.columns.to_numpy(dtype=float).tolist()
    wanted = table.loc[list(SEASONS)].to_numpy(dtype=float)

    def inputs(log_flows: np.ndarray) -> dict[str, float]:
        flows = zip(SEASONS, np.exp(log_flows).tolist(), strict=True)
        return {"initial_adults": initial_adults, **dict(flows)}

    def misfit(log_flows: np.ndarray) -> np.ndarray:
        return (_per_cent_changes(inputs(log_flows), changes, PUBLISHED)[1:] - wanted).ravel()

    start = np.log([10_000, 3000, 10_000, 3000])
    bounds = np.log([[2000, 10, 100, 10], [100_000, 12_000, 100_000, 12_000]])
    return inputs(least_squares(misfit, start, bounds=bounds).x)


def fitted_ranges(record: Record, last_index_year: int = LAST_INDEX_YEAR) -> pd.DataFrame:
    """The lowest and highest value of each input in the years that its equation was fitted to."""
    spring = fitted_rows(record, "index", last_index_year)
    fall = fitted_rows(record, "loss rate")
    values = {
        "initial_adults": fitted_rows(record, "stock-recruit")["adults"],
        **{name: (spring if name in spring else fall)[name] for name in SEASONS},
    }
    limits = {name: (series.min(), series.max()) for name, series in values.items()}
    return pd.DataFrame(limits, index=["lowest", "highest"]).T


def cautions(
    inputs: Mapping[str, float], ranges: pd.DataFrame, fit: Coefficients = PUBLISHED
) -> list[str]:
    """A sentence for each input outside `fitted_ranges`, and for a negative prediction."""
    sentences = [
        f"{name} is {inputs[name]:,.0f}, outside the fitted range of {low:,.0f} to {high:,.0f}."
        for name, low, high in ranges.itertuples()
        if not low <= inputs[name] <= high
    ]
    prediction = predict_adults(**inputs, fit=fit)
    for name, value in [("index", prediction.yoy_index), ("number of adults", prediction.adults)]:
        if value < 0:
            sentences.append(f"The predicted {name} is negative, which is impossible.")
    return sentences
