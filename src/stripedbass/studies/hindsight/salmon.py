"""The salmon model's forecast from one year, its scores, and its refits in every later year."""

from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from IPython import get_ipython
from numpy.typing import ArrayLike

from stripedbass import hindsight, viability
from stripedbass._cores import cores
from stripedbass.book import chance, number
from stripedbass.book.reuse import reused
from stripedbass.studies.hindsight.record import Record

LIMITS = ["median", "lower", "upper"]
CARCASS_SURVEY_FROM = 2001
PAPERS_YEARS = (1996, 1989)  # its last run, and its first brood under conservation


def limits(draws: ArrayLike) -> pd.Series:
    """The median and the 90% limits."""
    return pd.Series(np.quantile(np.asarray(draws), [0.5, 0.05, 0.95]), LIMITS)


def interval(row: Any) -> str:
    """A median with its lower and upper limits, for a sentence or a table."""
    return "{} ({} to {})".format(*(number(row[limit], 2) for limit in LIMITS))


def score_row(scores: pd.DataFrame) -> dict[str, Any]:
    """A table from `hindsight.score_paths`, summed up over its counted runs."""
    counted = scores.dropna(subset="observed")
    return {
        "Runs": len(counted),
        "In 50% interval": counted["inside_50"].mean(),
        "In 90% interval": counted["inside_90"].mean(),
        "Above median": (counted["observed"] > counted["median"]).mean(),
        "CRPS": counted["crps"].mean(),
    }


def score_table(scores: dict[str, pd.DataFrame], label: str = "Forecast") -> pd.DataFrame:
    rows = ({label: name[0].upper() + name[1:]} | score_row(each) for name, each in scores.items())
    return pd.DataFrame(rows).query("Runs > 0")


class SalmonForecasts(Record):
    @property
    def model(self) -> dict[str, Any]:
        given = self.given
        return {
            "density_dependence": given.density_dependence,
            "change_year": given.change_year if given.growth_change else None,
            "draws": given.draws,
            "seed": given.seed,
        }

    @property
    def last_run(self) -> int:
        return int(self.spawners.index[-1])

    @property
    def last_run_with_bass(self) -> int:
        """A run meets the bass of two years before."""
        return int(self.predators.index[-1]) + 2

    @property
    def assumed_bass(self) -> float:
        held = self.given.future_bass
        return self.predators.loc[: self.given.salmon_start].iloc[-1] if held is None else held

    @cached_property
    def baselines(self) -> dict[str, pd.DataFrame]:
        start, seed = self.given.salmon_start, self.given.seed
        return hindsight.salmon_baselines(self.spawners, start, self.last_run, seed=seed)

    @cached_property
    def posteriors(self) -> dict[str, tuple[pd.DataFrame, pd.Series]]:
        """Each forecast's draws, and the runs that it starts from. The last is the main one."""
        given, found = self.given, {}
        with self.chapter.if_data_allow("The salmon forecast"):
            if self.baselines:  # They refuse a start with no count, or none after it.
                fit = reused(hindsight.salmon_fit)(
                    self.spawners, self.predators, given.salmon_start, **self.model
                )
                found["Refit"] = fit.draws, self.spawners
        own_data = self.own_salmon or self.own_bass or given.predators_file
        if (
            found
            and not own_data
            and (given.salmon_start, self.model["change_year"]) == PAPERS_YEARS
        ):
            printed = self.chapter.load("published/lindley_table_1", given.table_1_file)
            stretched = viability.stretch(fit.draws, printed)
            found["Reconstructed"] = stretched, self.paper_inputs.nmfs_spawners
        elif given.table_1_file:
            self.chapter.warn(
                "table_1_file is not used, since this run's data or years are not the paper's."
            )
        return found

    @property
    def main(self) -> str:
        return list(self.posteriors)[-1]

    def forecast(self, name: str, bass: float | pd.Series | None) -> pd.DataFrame:
        years = self.given.salmon_start, self.last_run
        return hindsight.salmon_forecast(
            *self.posteriors[name],
            self.predators,
            *years,
            future_predators=bass,
            seed=self.given.seed,
        )

    @cached_property
    def paths(self) -> dict[str, pd.DataFrame]:
        return {name: self.forecast(name, self.given.future_bass) for name in self.posteriors}

    @cached_property
    def scores(self) -> dict[str, pd.DataFrame]:
        """The yearly scores of the model's forecasts, and then of the baselines."""
        forecasts = self.paths | self.baselines
        return {
            name: hindsight.score_paths(runs, self.spawners) for name, runs in forecasts.items()
        }

    def yearly_errors(self, name: str) -> pd.DataFrame:
        rivals = {kind: self.scores[kind]["crps"] for kind in self.baselines}
        return pd.DataFrame({"model": self.scores[name]["crps"]} | rivals)

    @cached_property
    def risk_so_far(self) -> float:
        """The main forecast's chance of quasi-extinction at some time up to the last run."""
        (draws, runs), start = self.posteriors[self.main], self.given.salmon_start
        years = self.last_run - start
        future = viability.project(
            draws, runs.loc[:start], [self.assumed_bass], years, 50, self.given.seed, ever=True
        )
        return future.in_year(years)["extinction"].item()

    @property
    def both_counts(self) -> pd.DataFrame:
        counts = self.escapement.loc[CARCASS_SURVEY_FROM:]
        return counts[["red_bluff_count", "total_escapement"]].dropna()

    def salmon_variants(self) -> pd.DataFrame:
        """The main forecast, scored against other counts and made with other bass."""
        counts = {"As above": self.spawners}
        if not self.given.spawners_file:
            counts |= {
                "Dam count, where both exist": self.both_counts["red_bluff_count"],
                "Carcass survey, the same years": self.both_counts["total_escapement"],
                "Adults only, where known": self.escapement["adults"],
            }
        scores = {n: hindsight.score_paths(self.paths[self.main], c) for n, c in counts.items()}
        levels = {f"Bass held at {level:,.10g}": level for level in self.given.bass_levels}
        for name, bass in (levels | {"The bass that came": self.predators}).items():
            scores[name] = hindsight.score_paths(self.forecast(self.main, bass), self.spawners)
        return score_table(scores, "Variant")

    def growth(self, last_run: int, hatchery_share: pd.Series | None = None) -> pd.Series:
        """Draws of the change in growth, from a fit to the runs up to a year."""
        if not self.given.growth_change:
            raise ValueError("growth_change is false")
        if (last_run, hatchery_share is None) == (
            self.given.salmon_start,
            True,
        ) and self.posteriors:
            return self.posteriors["Refit"][0]["delta"]
        series = self.spawners, self.predators, last_run
        fit = reused(hindsight.salmon_fit)(*series, hatchery_share=hatchery_share, **self.model)
        return fit.draws["delta"]

    @cached_property
    def growth_changes(self) -> pd.DataFrame:
        """The change in growth then and now, and with and without hatchery fish in the returns."""
        share = self.hatchery_share.loc[: self.last_run]
        with_share = [int(share.index[-1])] if len(share) else []
        years = sorted({self.given.salmon_start, *with_share, self.last_run})
        fits = {(year, "All"): self.growth(year) for year in years}
        fits |= {(year, "Born in the river"): self.growth(year, share) for year in with_share}
        table = pd.DataFrame({key: limits(delta) for key, delta in sorted(fits.items())}).T
        return table.rename_axis(["last_run", "returns"])

    def share_eaten(self, bass: float) -> pd.Series:
        """The main forecast's share of young salmon that bass eat: the median and 90% limits."""
        alpha = self.posteriors[self.main][0]["alpha"]
        return limits(-np.expm1(-alpha * bass))

    @cached_property
    def refits(self) -> hindsight.Refits:
        return reused(hindsight.rolling_refits)(
            self.spawners,
            self.predators,
            range(self.given.salmon_start, self.last_run + 1),
            sorted(self.given.bass_levels),
            future_predators=self.given.future_bass,
            trajectories=self.given.trajectories,
            progress=self.chapter.progress("Refitting"),
            # A new process would run a plain script again from the top.
            processes=cores(4) if get_ipython() else 1,
            **self.model,
        )

    @property
    def risks(self) -> pd.DataFrame:
        return self.refits.risks.rename(columns=lambda level: f"{level:,.10g} bass")

    def track(self, parameter: str) -> pd.DataFrame:
        """One parameter's summary, by the last run fitted."""
        return pd.DataFrame(self.refits.parameters.xs(parameter, level="parameter"))

    @property
    def refits_outlast_bass(self) -> bool:
        return bool(self.risks.index[0] <= self.last_run_with_bass < self.risks.index[-1])

    def last_refit_variants(self) -> pd.DataFrame:
        """The last refit under other choices about the years that have no estimate of bass."""
        bass, last, levels = self.predators, self.risks.index[-1], sorted(self.given.bass_levels)
        years, others = {"As above": last}, {}
        if self.refits_outlast_bass:
            if self.last_run_with_bass in self.risks.index:
                years[f"Runs to {self.last_run_with_bass} only"] = self.last_run_with_bass
            for word, factor in [("Half", 0.5), ("Twice", 2)]:
                guessed = pd.concat([bass, pd.Series({bass.index[-1] + 1: factor * bass.iloc[-1]})])
                others[f"{word} the bass after {bass.index[-1]}"] = self.spawners, guessed
        if not self.given.spawners_file and not self.spawners.equals(self.dam_counts):
            others["Dam counts while they last"] = self.dam_counts, bass

        def refit(series: tuple[pd.Series, pd.Series]) -> hindsight.Refits:
            size = self.given.trajectories
            return reused(hindsight.rolling_refits)(
                *series, [last], levels, trajectories=size, **self.model
            )

        def row(label: str, refits: hindsight.Refits, year: int) -> dict[str, str]:
            alpha = refits.parameters.loc[year].loc["alpha"] * 1e6
            risks = zip(self.risks, np.ravel(refits.risks.loc[year]), strict=True)
            return {"Variant": label, "α (per million bass)": interval(alpha)} | {
                f"Risk with {level}": chance(risk) for level, risk in risks
            }

        rows = [row(label, self.refits, year) for label, year in years.items()]
        for label, series in others.items():
            with self.chapter.if_data_allow(f"The variant “{label}”"):
                rows.append(row(label, refit(series), last))
        return pd.DataFrame(rows)

    @cached_property
    def generation_ahead(self) -> dict[str, pd.DataFrame]:
        """The scores three years after each refit, by forecast and then year."""
        ahead = self.refits.generation_ahead.set_index("year")
        if ahead.empty:
            raise ValueError("no refit has a count three years after it")
        return {str(name): scores for name, scores in ahead.groupby("forecast", sort=False)}
