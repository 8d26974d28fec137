"""What the two series say about α: without the prior's bound, and on simulated histories."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy
from numpy.typing import NDArray

from stripedbass import viability
from stripedbass.book.reuse import reused
from stripedbass.studies.salmon.series import rough_growth
from stripedbass.studies.salmon.study import Study
from stripedbass.viability.dynamics import PARAMETERS, LifeCycle
from stripedbass.viability.likelihood import Returns

_GRID_ERRORS = 6  # Standard errors each way, beyond which a grid would hold nothing.


class Estimate(NamedTuple):
    value: float
    standard_error: float


def least_squares(growth: pd.Series, terms: pd.DataFrame) -> tuple[pd.DataFrame, float]:
    """Each term's ``value`` and ``standard_error``, and the residual standard deviation."""
    scale = terms.abs().max().replace(0, 1).to_numpy(float)
    design = terms.to_numpy(float) / scale
    inverse = np.linalg.pinv(design.T @ design)
    values = inverse @ design.T @ growth.to_numpy()
    spread = np.sqrt(((growth - design @ values) ** 2).sum() / max(len(design) - len(scale), 1))
    found = {"value": values / scale, "standard_error": spread * np.sqrt(np.diag(inverse)) / scale}
    return pd.DataFrame(found, terms.columns), float(spread)


def grid_axes(broods: pd.DataFrame) -> tuple[NDArray, NDArray, NDArray]:
    """Values of μ, α and σ that span the small model's posterior, with or without its bound.

    The values of α are the middles of equal steps from zero, so that the bound splits no cell.
    """
    terms = pd.DataFrame({"mu": 1.0, "alpha": -broods["bass"]})
    fitted, spread = least_squares(broods["growth"], terms)
    alpha, error = np.ravel(fitted.loc["alpha"])
    low, high = np.array([min(alpha, 0), max(alpha, 0)]) + np.array([-1, 1]) * _GRID_ERRORS * error
    step = (high - low) / 120
    alphas = (np.arange(np.floor(low / step), np.ceil(high / step)) + 0.5) * step
    ridge = broods["growth"].mean() + alphas[[0, -1]] * broods["bass"].mean()
    margin = np.array([-1, 1]) * _GRID_ERRORS * spread / np.sqrt(len(broods))
    reach = np.exp(_GRID_ERRORS / np.sqrt(2 * len(broods)))
    sigmas = np.geomspace(
        spread / reach, np.hypot(spread, min(alpha, 0) * broods["bass"].std()) * reach, 40
    )
    least_mu, most_mu = ridge + margin
    return np.linspace(least_mu, most_mu, 140), alphas, sigmas


def regression_alpha(study: Study) -> Estimate:
    """α by least squares of rough growth on the terms of Equation 3, in Ricker's form."""
    broods = rough_growth(study.spawners, study.bass)
    terms = pd.DataFrame({"mu": 1.0, "alpha": -broods["bass"], "beta": -broods["parents"]})
    if study.given.growth_change:
        terms["delta"] = broods.index >= study.given.change_year
    return Estimate(*least_squares(broods["growth"], terms)[0].loc["alpha"])


def unbounded_alpha(study: Study) -> Estimate:
    """α at the peak of Ricker's likelihood when it may be negative, with the Hessian's error."""
    refit = study.fit("ricker")
    returns = Returns.from_series(study.spawners, study.bass, LifeCycle.of(refit.draws))
    free = refit.draws[refit.diagnostics.index]
    # One unit of each coordinate is a posterior standard deviation, and σ moves in logs.
    centre, unit = refit.draws[PARAMETERS].median().to_numpy(), free.std().to_numpy()
    directions = np.eye(len(PARAMETERS))[pd.Index(PARAMETERS).get_indexer(free.columns)]

    def cost(points: NDArray) -> NDArray:
        moves = np.atleast_2d(points) * unit @ directions
        parameters = centre + moves
        parameters[:, -1] = centre[-1] * np.exp(moves[:, -1] / centre[-1])
        return -returns.log_likelihood(parameters)

    peak = scipy.optimize.minimize(lambda point: cost(point)[0], np.zeros(len(unit)), tol=1e-4).x
    step = 0.02
    across, up = step * np.eye(len(unit))[:, None], step * np.eye(len(unit))[None]
    corners = [
        (peak + a * across + b * up).reshape(-1, len(unit)) for a in (1, -1) for b in (1, -1)
    ]
    hessian = ([1, -1, -1, 1] @ np.array([*map(cost, corners)])).reshape(len(unit), -1)
    if np.linalg.eigvalsh(hessian).min() <= 0:
        raise ValueError("without the bound on α, the likelihood has no clear peak")
    place = list(free.columns).index("alpha")
    variance = 4 * step**2 * np.linalg.inv(hessian)[place, place]
    return Estimate(free["alpha"].median() + peak[place] * unit[place], variance**0.5 * unit[place])


def history_count(study: Study) -> int:
    return int(np.clip(min(study.given.draws // 400, study.given.trajectories // 40), 3, 25))


def heavy_alpha(study: Study) -> float:
    return float(study.fit().draws["alpha"].quantile(0.95))


def estimates_of(study: Study, true_alpha: float, bass_error: float = 0.0) -> pd.DataFrame:
    """The posterior of α from each simulated history. μ shifts to keep the mean growth."""
    truths = study.fit().draws[: history_count(study)]
    met = study.bass.loc[study.first_run + 1 : study.last_run - 2]
    shifted = truths["mu"] + (true_alpha - truths["alpha"]) * met.mean()
    results = reused(viability.refit_simulated)(
        truths.assign(mu=shifted, alpha=true_alpha),
        study.spawners,
        study.bass,
        predator_error=bass_error,
        seed=study.given.seed,
        progress=study.chapter.progress("Fitting simulated histories"),
    )
    return results[results["parameter"] == "alpha"]


def simulated_histories(study: Study) -> pd.DataFrame:
    """Estimates of α where the true ``predation`` is none, and where it is heavy."""
    each = {"None": estimates_of(study, 0.0), "Heavy": estimates_of(study, heavy_alpha(study))}
    return pd.concat(each, names=["predation"]).reset_index("predation")


def pooled_over_bass_error(study: Study) -> pd.DataFrame:
    """Draws from refits to series of true abundance that could lie behind the estimates."""
    given, count = study.given, max(history_count(study) // 2, 2)
    seen = study.bass.loc[study.first_run : study.last_run]
    plausible = viability.plausible_predators(seen, given.bass_error, count, given.seed)
    return pd.concat(
        study.variant_fit(study.spawners, plausible[place], draws=1000, seed=given.seed + place)
        for place in range(count)
    )
