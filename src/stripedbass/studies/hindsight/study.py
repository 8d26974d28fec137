"""One run of the study: both forecasts, and the prey demand carried on."""

import warnings
from functools import cached_property

import pandas as pd

from stripedbass import bioenergetics
from stripedbass.book import joined
from stripedbass.book.errors import BookError
from stripedbass.book.reuse import reused
from stripedbass.studies.hindsight.salmon import SalmonForecasts, score_row
from stripedbass.studies.hindsight.steps import Steps

PAPERS_LAST_YEAR = {"adults": 2004, "sub-adults": 2003}  # of Loboschefsky et al. (2012)


class Study(Steps, SalmonForecasts):
    def require_series(self) -> None:
        """Read the main series, so that a bad file stops the run before any analysis."""
        series = {
            "flows": self.flows,
            "young bass in summer": self.townet,
            "young bass in autumn": self.trawl,
            "adult bass": self.adults,
            "salmon": self.spawners,
            "predators of salmon": self.predators,
        }
        if empty := [name for name, values in series.items() if values.empty]:
            raise BookError(f"These series have no complete year: {joined(empty)}.")

    def headline_results(self) -> dict[str, float | None]:
        if not self.trials and not self.posteriors:
            reasons = " ".join(self.chapter.left_out)
            raise BookError(f"Neither model's forecast can be scored. {reasons}")
        results: dict[str, float | None] = {}
        for name, trial in self.trials.items():
            results |= {f"{name}_{kind}_error": e for kind, e in trial.scores["error"].items()}
            results[f"{name}_ratio"] = trial.scores["ratio"]["model"]
            results[f"{name}_failed_from"] = trial.failed_from(self.given.miss_factor)
        for name, step in self.steps.items():
            results |= {f"{name}_step_year": step.year, f"{name}_step_factor": step.factor}
        for name, scores in self.scores.items() if self.posteriors else ():
            key, row = f"salmon_{name.lower().replace(' ', '_')}", score_row(scores)
            results |= {f"{key}_crps": row["CRPS"], f"{key}_coverage": row["In 90% interval"]}
        return results

    @cached_property
    def prey_demand(self) -> pd.DataFrame:
        """Yearly totals for adults and sub-adults, or no rows if the data give none."""
        given, load = self.given, self.chapter.load
        temperature = load("water_temperature_monthly", given.temperature_file)
        adults = load("adult_length_frequency", given.adult_lengths_file)
        juveniles = load("juvenile_length_frequency", given.juvenile_lengths_file)
        diets = load("published/loboschefsky_table_2", given.diet_file)
        with self.chapter.if_data_allow("The estimate of prey demand"), warnings.catch_warnings():
            if not given.diet_file:  # One printed diet sums to less than 100%.
                warnings.filterwarnings("ignore", "the diet's shares")
            tables = temperature, adults, juveniles, diets, self.bass_by_age
            return reused(bioenergetics.prey_demand)(*tables).totals
        return pd.DataFrame()
