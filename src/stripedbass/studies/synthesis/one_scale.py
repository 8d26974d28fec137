"""Three ways of measuring predation, on one scale. The lesson itself needs none of this."""

from functools import cached_property
from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from stripedbass import predation, synthesis
from stripedbass.book import number, percent
from stripedbass.studies.synthesis.study import Study, limits

_MAIN_EATERS_MM = (650, 1000)


class OneScale:
    """Stomachs, an energy budget and a time series, as the grams that one bass eats in a day."""

    def __init__(self, study: Study) -> None:
        self.study, self.given = study, study.given
        self.statements = study.chapter.load(
            "published/davis_statements", self.given.statements_file
        )
        self.smooth = predation.reconstruct(self.statements)

    def by_size(self, classes: pd.DataFrame) -> pd.DataFrame:
        return synthesis.herring_rations(
            classes,
            herring_g=self.given.herring_g,
            fork_ratio=self.given.fork_ratio,
            temperature=self.given.river_temperature,
            p=self.study.demand.per_fish["p"].mean(),
        )

    def average_bass(self, classes: pd.DataFrame, main_eaters: bool = False) -> pd.Series:
        """One Connecticut bass's herring, upkeep and ration, and the herring's ``share``."""
        sizes = self.by_size(classes)
        if main_eaters:
            sizes = sizes[sizes["length_mm"].between(*_MAIN_EATERS_MM)]
        mean = sizes.T @ sizes["proportion"] / sizes["proportion"].sum()
        mean["share"] = mean["herring_g"] / mean["ration_g"]
        return mean

    @cached_property
    def connecticut(self) -> pd.Series:
        return self.average_bass(self.smooth.classes)

    @cached_property
    def salmon_per_bass(self) -> np.ndarray:
        """By draw, the young salmon that one bass eats in the last year fitted."""
        salmon, alpha = self.study.salmon, self.study.salmon_draws["alpha"].to_numpy()
        bass = salmon.predators.loc[: salmon.spawners.index[-1]].iloc[-1]
        return self.given.young_salmon * (1 - np.exp(-alpha * bass)) / bass

    @cached_property
    def grams(self) -> pd.DataFrame:
        given, chain, smooth = self.given, self.study.chain, self.smooth
        day = predation.simulate(
            smooth.abundance, smooth.classes, season_days=(1, 1), runs=given.draws, seed=given.seed
        )
        ages = self.study.record.by_age.dropna().mean()
        yearly_kg = chain.prey(ages) / ages[chain.rations.columns].sum()
        measures = {
            "Estuary budget: all prey": yearly_kg * 1000 / 365,
            "Estuary time series: winter-run": self.salmon_per_bass * given.young_salmon_g / 365,
            "Connecticut budget: all prey": [self.connecticut["ration_g"]],
            "Connecticut budget: upkeep": [self.connecticut["maintenance_g"]],
            "Connecticut stomachs: herring": day.eaten / day.bass.sum(axis=1) * given.herring_g,
        }
        rows = [(name, np.median(values), *limits(values)) for name, values in measures.items()]
        return pd.DataFrame(rows, columns=["measure", "median", "lower", "upper"])

    @property
    def salmon_share(self) -> float:
        """Winter-run salmon as a share of an estuary bass's food."""
        return float(self.grams["median"][1] / self.grams["median"][0])


def figure(scale: OneScale) -> None:
    grams, chapter, given = scale.grams, scale.study.chapter, scale.given
    order = list(grams["measure"])
    ladder = alt.Chart(grams[grams["lower"] > 0], height=220).encode(
        alt.Y("measure:N", title=None, sort=order).axis(labelExpr="split(datum.label, ': ')"),
        tooltip=[
            alt.Tooltip(f"{column}:Q", title=f"{column.capitalize()} (g a day)", format=".3r")
            for column in ("median", "lower", "upper")
        ],
    )
    axis: dict[str, Any] = {
        "title": "Eaten by one bass (g a day, log scale)",
        "scale": alt.Scale(type="log"),
        "axis": alt.Axis(format="~g", values=[100.0**power for power in range(-5, 3)]),
    }
    stated = chapter.whose("the herring paper's statements", given.statements_file)
    described = (f"{row['measure']}, {number(row['median'], 2)}" for _, row in grams.iterrows())
    chapter.figure(
        ladder.mark_rule(strokeWidth=2).encode(alt.X("lower:Q", **axis), alt.X2("upper:Q"))
        + ladder.mark_point(size=60).encode(alt.X("median:Q", **axis)),
        f"""**Three ways of measuring predation.** The estuary's values are means over the year.
        Connecticut's are for spring, with sizes and stomachs reconstructed from {stated}. We assume
        herring of {given.herring_g:g} g, a river at {given.river_temperature:g} °C, a fork length
        {given.fork_ratio:g} of the total, and {number(given.young_salmon)} young salmon of
        {given.young_salmon_g:g} g a year. Lines are 90% intervals, which leave those assumptions
        out, and the Connecticut budgets have none. Herring make up
        {percent(scale.connecticut["share"])} of the ration there.""",
        f"In grams a day: {'; '.join(described)}.",
    )
