"""The chain from Delta flows to bass, to their prey and to the salmon's risk: this book's own.

The chain reaches salmon only through bass. Flow and exports also affect salmon directly, and it
omits that, so it cannot say what a water policy does to salmon.
"""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.optimize import brentq

from stripedbass import bioenergetics, flow, viability
from stripedbass._checks import numbers, whole_number
from stripedbass.bioenergetics.population import GROUPS
from stripedbass.flow.model import AGES

__all__ = [
    "Chain",
    "Outcome",
    "Policy",
    "age_draws",
    "harvest_for_cut",
    "herring_rations",
    "link_widths",
    "ration_draws",
    "risk_curves",
]

LINKS = ("flows", "ages", "rations", "risks")
MAX_DRAWS = 20_000
_LEGAL_SHARE = np.array([0.5, 1, 1, 1, 1])  # by age, as in flow.legal_adults
# Multiples of the largest count: close together within the data, and sparse beyond them.
_LEVELS = np.r_[np.linspace(0, 1, 11), 1.2, 1.5, 2, 4, 16]


@dataclass(frozen=True)
class Policy:
    """Four steady flows, as for `flow.predict_adults`, and a harvest.

    ``harvest_rate`` is the share of legal-sized bass taken just after each spring's count, on top
    of the fishing that the age structure already reflects.
    """

    spring_outflow: float
    spring_exports: float
    fall_outflow: float
    fall_winter_exports: float
    harvest_rate: float = 0

    def __post_init__(self) -> None:
        numbers("harvest_rate", self.harvest_rate, 0, 1)


@dataclass(frozen=True)
class Outcome:
    """What a policy leads to, with one value for each draw, or one in all if nothing varies.

    A few bootstrap draws have almost no density dependence, and under generous flows their bass
    run away to billions. Summarise the fish and the prey by quantiles, not by means.

    Attributes
    ----------
    legal_adults, bass
        Legal-sized fish, and all fish of ages 3 to 7.
    harvested
        The extra fish taken each year.
    prey_kg
        Eaten each year by the ages that have a ration.
    risk
        The salmon's chance of quasi-extinction, by way of the bass alone.
    """

    legal_adults: NDArray
    bass: NDArray
    harvested: NDArray
    prey_kg: NDArray
    risk: NDArray


@dataclass(frozen=True)
class Chain:
    """Four links, each with one row (or value) for every draw, or a single one for them all.

    Attributes
    ----------
    flow_estimate, flows
        Coefficients from `flow.refit`, and their draws from `flow.bootstrap`.
    ages, rations, risks
        From `age_draws`, `ration_draws` and `risk_curves`.
    initial_adults, adjustment
        As for `flow.equilibrium`.

    Examples
    --------
    >>> chain = Chain(
    ...     flow.PUBLISHED,
    ...     flow.PUBLISHED,
    ...     ages=pd.DataFrame([{3: 16, 4: 8, 5: 4, 6: 2, 7: 2}]),
    ...     rations=pd.DataFrame([{3: 10, 4: 10, 5: 10, 6: 10}]),
    ...     risks=pd.DataFrame([{0: 0.1, 2_000_000: 0.3}]),
    ...     adjustment=0.936,
    ... )
    >>> outcome = chain.run(Policy(12_600, 5_500, 4_800, 5_200))
    >>> round(outcome.bass.item() / 1000), round(outcome.risk.item(), 2)
    (1336, 0.23)
    """

    flow_estimate: flow.Coefficients
    flows: flow.Coefficients
    ages: pd.DataFrame
    rations: pd.DataFrame
    risks: pd.DataFrame
    initial_adults: float = 1_000_000
    adjustment: float = 1

    def __post_init__(self) -> None:
        sizes = [np.size(self.flows.adult_intercept), *(len(getattr(self, n)) for n in LINKS[1:])]
        if 0 in sizes or len(set(sizes) - {1}) > 1:
            raise ValueError(f"each link needs one draw or as many as the others, not {sizes}")
        if list(self.ages) != list(AGES) or not set(self.rations) <= set(AGES):
            raise ValueError("ages needs the columns 3 to 7 in order, and rations no others")
        for name in LINKS[1:]:
            numbers(name, getattr(self, name), 0)
        numbers("the bass of age 3", self.ages[3], positive=True)
        if self.risks.to_numpy().max() > 1:
            raise ValueError("risks must be probabilities, from 0 to 1")
        levels = self.risks.columns.to_numpy(float)
        if len(levels) < 2 or levels[0] != 0 or not (np.diff(levels) > 0).all():
            raise ValueError("the columns of risks must be numbers of bass that rise from 0")

    def varying(self, links: Collection[str] = ()) -> "Chain":
        """The chain with only these links uncertain: "flows", "ages", "rations" or "risks".

        The flow model is otherwise held at its estimate, and each other link at its mean.
        """
        if unknown := set(links) - set(LINKS):
            raise ValueError(f"links must be among {LINKS}, not {sorted(unknown)}")
        held: dict[str, Any] = {name: getattr(self, name).mean().to_frame().T for name in LINKS[1:]}
        held["flows"] = self.flow_estimate
        return replace(self, **{name: held[name] for name in LINKS if name not in links})

    def run(self, policy: Policy) -> Outcome:
        """Where the bass settle under a policy, what they eat, and the risk that they bring.

        A harvest thins each older age, and so leaves fewer eggs for the next generation.
        """
        unfished = self.ages.to_numpy(float)
        spared = np.cumprod(np.r_[1, 1 - policy.harvest_rate * _LEGAL_SHARE[:-1]])
        fished = unfished * spared
        legal = flow.equilibrium(
            self.initial_adults,
            policy.spring_outflow,
            policy.spring_exports,
            policy.fall_outflow,
            policy.fall_winter_exports,
            self.adjustment * (fished @ _LEGAL_SHARE) / (unfished @ _LEGAL_SHARE),
            self.flows,
        ).adults
        by_age = fished * (legal / (fished @ _LEGAL_SHARE))[..., None]
        bass = by_age.sum(axis=-1)
        harvested = policy.harvest_rate * legal
        return Outcome(
            *np.broadcast_arrays(legal, bass, harvested, self.prey(by_age), self.risk(bass))
        )

    def prey(self, by_age: Any) -> NDArray:
        """The kilograms that bass of ages 3 to 7 (the last axis) eat in a year, by draw."""
        if isinstance(by_age, pd.Series):
            by_age = by_age.sort_index() if set(by_age.index) == set(AGES) else []
        if np.shape(by_age)[-1:] != (len(AGES),):
            raise ValueError("by_age must hold the five ages from 3 to 7")
        rations = self.rations.reindex(columns=list(AGES), fill_value=0).to_numpy(float)
        return (numbers("by_age", by_age, 0) * rations).sum(axis=-1)

    def risk(self, bass: Any) -> NDArray:
        """Each draw's risk, by straight lines between the levels and constant beyond the last."""
        levels, risks = self.risks.columns.to_numpy(float), self.risks.to_numpy(float)
        place = np.interp(numbers("bass", bass, 0), levels, np.arange(len(levels)))
        below, rows = np.minimum(place.astype(int), len(levels) - 2), np.arange(len(risks))
        return risks[rows, below] + (place - below) * (risks[rows, below + 1] - risks[rows, below])


def age_draws(by_age: pd.DataFrame, *, draws: int, seed: int) -> pd.DataFrame:
    """Mean bass at each age in resamples of the complete years of ``flow.Record.by_age``."""
    draws = whole_number("draws", draws, 1, MAX_DRAWS)
    years = by_age.dropna()
    if years.empty:
        raise ValueError("by_age has no year with every age")
    chances = np.full(len(years), 1 / len(years))
    # The second number keeps this stream apart from the flow model's bootstrap.
    counts = np.random.default_rng([seed, 1]).multinomial(len(years), chances, draws)
    return pd.DataFrame(counts @ years.to_numpy(float) / len(years), columns=years.columns)


def ration_draws(demand: bioenergetics.PreyDemand, *, draws: int, seed: int) -> pd.DataFrame:
    """The kilograms that one bass of each age from 3 to 6 eats in a year.

    An age's mean is its whole consumption over its whole number, in the years that have an adult
    total. The spread comes from the errors that all years share, in physiology and diet, and is
    drawn for the middle year.
    """
    years = sorted(demand.totals.query("group == 'adults'")["year"])
    if not years:
        raise ValueError("no year has the growth and the number of every age from 3 to 6")
    adults = list(GROUPS["adults"])
    fish = demand.population[demand.population["year"].isin(years)]
    totals = fish.groupby("age")[["consumption_kg", "abundance"]].sum().loc[adults]
    drawn = bioenergetics.draw_consumption(
        demand,
        draws=draws,
        seed=seed,
        years=[years[len(years) // 2]],
        sources=["parameters", "diet"],
    ).per_fish.pivot(index="draw", columns="age", values="consumption_kg")[adults]
    return drawn / drawn.mean() * (totals["consumption_kg"] / totals["abundance"])


def risk_curves(
    posterior: pd.DataFrame, spawners: pd.Series, most_bass: float, **settings: Any
) -> pd.DataFrame:
    """Each posterior draw's risk at 16 numbers of bass, from none to 16 times `most_bass`.

    `most_bass` is the largest number counted. `settings` go to `viability.project`.
    """
    levels = (numbers("most_bass", most_bass, positive=True) * _LEVELS).tolist()
    return viability.project(posterior, spawners, levels, **settings).extinction_by_draw


def link_widths(chain: Chain, measures: Callable[[Chain], dict[str, NDArray]]) -> pd.DataFrame:
    """The width of each measure's 90% interval with one link uncertain, over that with all.

    A row a measure and a column a link. Widths do not add up, and a measure with no width has no
    shares. Variances would not serve: a few runaway draws of the flow model can swamp them.
    """

    def widths(links: Collection[str]) -> pd.Series:
        found = measures(chain.varying(links))
        return pd.Series({name: np.ptp(np.quantile(found[name], [0.05, 0.95])) for name in found})

    whole = widths(LINKS)
    return pd.DataFrame({link: widths([link]) / whole.where(whole > 0) for link in LINKS})


def harvest_for_cut(chain: Chain, policy: Policy, cut: float) -> float:
    """The harvest rate that lowers the mean risk by the share `cut` of the risk with no harvest.

    It is NaN if taking every legal-sized bass each year falls short, or there is no risk to cut.
    """
    if not 0 < cut < 1:
        raise ValueError(f"cut must be a share between 0 and 1, not {cut!r}")

    def risk(rate: float) -> float:
        return float(chain.run(replace(policy, harvest_rate=rate)).risk.mean())

    target = (1 - cut) * risk(0)
    if target == 0 or risk(1) > target:
        return np.nan
    return float(brentq(lambda rate: risk(rate) - target, 0, 1, xtol=1e-6))


def herring_rations(
    classes: pd.DataFrame, *, herring_g: float, fork_ratio: float, temperature: float, p: float
) -> pd.DataFrame:
    """The herring in Connecticut stomachs beside the ration that the energy budget needs.

    Parameters
    ----------
    classes
        From `predation.size_classes` or `predation.reconstruct`. Each stands at its midpoint, and
        the open last class at half a class above its lower end.
    herring_g
        The weight of one herring.
    fork_ratio
        A bass's fork length, which the budget uses, over its total length.
    temperature, p
        As for `bioenergetics.daily_ration`.

    Returns
    -------
    pandas.DataFrame
        By class: total ``length_mm``, ``proportion`` and, in g for one bass in a day,
        ``herring_g``, ``maintenance_g`` and ``ration_g``.
    """
    from stripedbass.predation.classes import CLASS_WIDTH  # The chain does without the herring.

    length = classes["length_mm"].to_numpy(float) + CLASS_WIDTH / 2
    need = bioenergetics.daily_ration(
        length * numbers("fork_ratio", fork_ratio, positive=True), temperature, p=p
    )
    return pd.DataFrame(
        {
            "length_mm": length,
            "proportion": classes["proportion"].to_numpy(float),
            "herring_g": classes["herring_per_day"].to_numpy()
            * numbers("herring_g", herring_g, positive=True),
            "maintenance_g": need["maintenance_g"],
            "ration_g": need["ration_g"],
        }
    )
