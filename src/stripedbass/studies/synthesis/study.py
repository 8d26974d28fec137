"""What the chain makes of a policy, of heavier harvests and of other flows."""

from collections.abc import Callable
from dataclasses import fields, replace
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from stripedbass import flow, synthesis
from stripedbass.book import number, percent
from stripedbass.book.scorecard import printed_numbers
from stripedbass.studies.salmon.study import RECONSTRUCTED
from stripedbass.studies.synthesis.links import Links

LINK_NAMES = {
    "flows": "Flow model",
    "ages": "Age structure",
    "rations": "Energy budget",
    "risks": "Salmon model",
}
_SLIDER_STEPS = {"spring_outflow": 8, "spring_exports": 4, "fall_winter_exports": 4}
_HARVEST_STEP = 0.2
_RARE = 0.05  # A share of the draws that deserves no warning.


def limits(values: ArrayLike) -> NDArray:
    """The ends of the middle 90%."""
    return np.quantile(np.asarray(values), [0.05, 0.95], axis=-1)


def with_interval(
    values: ArrayLike, written: Callable[[float], str] = number, middle: Callable = np.median
) -> str:
    return "{} ({} to {})".format(written(middle(values)), *map(written, limits(values)))


class Draw(NamedTuple):
    """One draw of every link: coefficients, bass by age, kg a year by age, salmon parameters."""

    number: int
    fit: flow.Coefficients
    counts: pd.Series
    rations: pd.Series
    salmon: pd.Series


class Study(Links):
    @cached_property
    def policy(self) -> synthesis.Policy:
        return synthesis.Policy(*(getattr(self.given, f.name) for f in fields(synthesis.Policy)))

    @property
    def flows(self) -> dict[str, float]:
        return {name: cfs for name, cfs in vars(self.policy).items() if name != "harvest_rate"}

    def fished(self, rate: float, chain: synthesis.Chain | None = None) -> synthesis.Outcome:
        return (chain or self.chain).run(replace(self.policy, harvest_rate=rate))

    def outside_fit(self, outcome: synthesis.Outcome) -> Any:
        """Whether the median stock is smaller or larger than any the flow model was fitted to."""
        low, high = self.fitted_range("initial_adults")
        median = np.median(outcome.legal_adults, axis=-1)
        return ((median < low) | (median > high)).tolist()

    @cached_property
    def outcome(self) -> synthesis.Outcome:
        found, warn = self.chain.run(self.policy), self.chapter.warn
        for name, low, high in self.ranges.itertuples():
            if name in self.flows and not low <= self.flows[name] <= high:
                warn(f"{name} is outside the fitted range of {low:,.0f} to {high:,.0f} cfs.")
        if self.outside_fit(found):
            low, high = map(number, self.fitted_range("initial_adults"))
            warn(
                f"The policy leaves {number(np.median(found.legal_adults))} legal-sized bass, "
                f"outside the fitted range of {low} to {high}. Its outcome is not a finding."
            )
        if (beyond := float(np.mean(found.bass > self.most_bass))) > _RARE:
            warn(f"{percent(beyond)} of the draws have more bass than were ever counted.")
        if (none_left := float(np.mean(found.bass == 0))) > _RARE:
            warn(f"In {percent(none_left)} of the draws the flow model falls to no bass at all.")
        return found

    @cached_property
    def example(self) -> Draw:
        """The draw whose risk, without a harvest, is nearest the mean of them all."""
        chain, risk = self.chain, self.fished(0).risk
        row = int(np.abs(risk - risk.mean()).argmin())
        drawn = {n: v[row] for n, v in vars(chain.flows).items() if isinstance(v, np.ndarray)}
        links = chain.ages, chain.rations, self.salmon_draws
        return Draw(row, replace(chain.flows, **drawn), *(link.iloc[row] for link in links))

    @cached_property
    def as_printed(self) -> synthesis.Chain:
        """The flow lesson's model: the printed coefficients, and the report's adjustment."""
        printed = printed_numbers(self.chapter.data_folder, "kohlhorst")["text.adjustment_low"]
        adjustment = float(printed.published)
        return replace(self.chain.varying(), flows=flow.PUBLISHED, adjustment=adjustment)

    @property
    def bass_per_adult(self) -> float:
        """Bass of ages 3 to 7 for each legal-sized one, over all the years counted."""
        counted = self.record.by_age.dropna().to_numpy().sum()
        return float(counted / flow.legal_adults(self.abundance).sum())

    def offspring(self, parents: ArrayLike, fit: flow.Coefficients | None = None) -> Any:
        """The next generation at the policy's flows, by default under the refit's estimate."""
        flows: dict[str, Any] = self.flows
        found = flow.predict_adults(parents, **flows, fit=fit or self.chain.flow_estimate)
        return np.maximum(found.adults, 0)

    @cached_property
    def widths(self) -> pd.DataFrame:
        """By measure and link, the link's interval as a share of the whole chain's."""
        lighter = min(self.policy.harvest_rate, 1 - _HARVEST_STEP)

        def measures(chain: synthesis.Chain) -> dict[str, NDArray]:
            found = chain.run(self.policy)
            before, after = (self.fished(lighter + more, chain) for more in (0, _HARVEST_STEP))
            change = after.risk - before.risk
            return {
                "Bass": found.bass,
                "Prey": found.prey_kg,
                "Risk": found.risk,
                "Change in risk": change,
            }

        return synthesis.link_widths(self.chain, measures).rename(columns=LINK_NAMES).dropna()

    def harvests(self, source: str) -> pd.DataFrame:
        """By cut in risk: the ``rate``, its ``outcome``, and whether that is ``outside`` the fit.

        A cut that is out of reach has no rate, and the outcome of taking every legal-sized bass.
        """
        chain, rows = self.chains[source], {}
        for cut in sorted(set(self.given.risk_cuts)):
            rate = synthesis.harvest_for_cut(chain, self.policy, cut)
            found = self.fished(1 if np.isnan(rate) else rate, chain)
            rows[cut] = {"rate": rate, "outcome": found, "outside": self.outside_fit(found)}
        return pd.DataFrame.from_dict(rows, orient="index")

    @property
    def stops(self) -> dict[str, range]:
        """For each slider, evenly spaced flows of the fitted range that include the policy's."""
        stops = {}
        for name, count in _SLIDER_STEPS.items():
            own, (low, high) = int(self.flows[name]), self.fitted_range(name)
            low, high = min(own, low), max(own, high)
            step = max(int(float(f"{(high - low) / count:.1e}")), 1)
            stops[name] = range(own - int((own - low) // step) * step, int(high) + 1, step)
        return stops

    @cached_property
    def policies(self) -> pd.DataFrame:
        """The outcome at each stop of the sliders. Bass and prey are in millions, risks in %."""
        rates = sorted({0, 0.2, 0.5, self.policy.harvest_rate})
        cells = pd.DataFrame(
            product(*self.stops.values(), rates), columns=[*self.stops, "harvest_rate"]
        )
        parts = []
        # A column of flows settles at once, and this many fit in cache.
        for _, part in cells.groupby(["spring_outflow", "harvest_rate"]):
            flows: dict[str, Any] = {name: part[[name]].to_numpy() for name in self.stops}
            rate = part["harvest_rate"].iloc[0]
            found = self.chain.run(replace(self.policy, harvest_rate=rate, **flows))
            measures: dict[str, tuple[NDArray, Callable]] = {
                "bass": (found.bass / 1e6, np.median),
                "prey": (found.prey_kg / 1e6, np.median),
                "risk": (100 * found.risk, np.mean),
                "change": (100 * (found.risk - self.outcome.risk), np.mean),
            }
            columns: dict[str, NDArray] = {}
            for name, (values, middle) in measures.items():
                summary = np.round([middle(values, axis=-1), *limits(values)], 2)
                columns |= dict(zip([name, f"{name}_lower", f"{name}_upper"], summary, strict=True))
            parts.append(part.assign(**columns, outside_fitted_range=self.outside_fit(found)))
        return pd.concat(parts).sort_index()

    def headlines(self) -> dict[str, Any]:
        """The results that a brief run records."""
        found = self.outcome
        results: dict[str, Any] = {}
        measures: dict[str, tuple[NDArray, Callable]] = {
            "bass": (found.bass, np.median),
            "prey_million_kg": (found.prey_kg / 1e6, np.median),
            "extinction": (found.risk, np.mean),
        }
        for name, (values, middle) in measures.items():
            lower, upper = limits(values)
            results |= {name: middle(values), f"{name}_lower": lower, f"{name}_upper": upper}
        if RECONSTRUCTED in self.chains:
            results["reconstructed_extinction"] = self.chains[RECONSTRUCTED].risk(found.bass).mean()
        return results | {
            "policy_outside_fitted_range": self.outside_fit(found),
            "extinction_without_bass": self.chain.risk(0).mean(),
            "bass_per_legal_adult": self.bass_per_adult,
            "adults_from_no_parents": self.offspring(0),
            "alpha_median": self.posterior.draws["alpha"].median(),
            "link_widths": dict(self.widths.iterrows()),
        }
