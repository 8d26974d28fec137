"""How prey demand moves with errors in the inputs, with the budget's omissions, and with warmth."""

import warnings
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from stripedbass import bioenergetics
from stripedbass.book.reuse import reused
from stripedbass.studies.bioenergetics.study import Study

SOURCES = ("abundance", "parameters", "diet", "growth")
ALL_SOURCES = "All four"
CASES = ("Fixed growth", "Fixed p")


def refit(study: Study, weights: pd.DataFrame, **options: Any) -> Any:
    """``individual_consumption`` again, without the warnings on diet that the study has given."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the diet")
        return reused(bioenergetics.individual_consumption)(
            weights, study.curves, study.diet, **options
        )


def drawn_totals(study: Study, years: Collection[int], sources: Collection[str]) -> pd.DataFrame:
    given = study.given
    assumed = bioenergetics.Uncertainty(given.parameter_cv, given.prey_energy_cv, given.stomachs)
    options = {"draws": given.draws, "seed": given.seed, "uncertainty": assumed}
    return reused(bioenergetics.draw_consumption)(
        study.demand, years=years, sources=sources, **options
    ).totals


def errors(study: Study, year: int) -> pd.DataFrame:
    """One year's ``cv`` and 95% limits in million kg, by group and source of error."""
    runs = {ALL_SOURCES: SOURCES} | {source.capitalize(): (source,) for source in SOURCES}
    drawn = pd.concat(
        drawn_totals(study, [year], sources).assign(source=name) for name, sources in runs.items()
    )
    food = drawn.groupby(["group", "source"])["consumption_kg"]
    limits = {"lower": food.quantile(0.025) / 1e6, "upper": food.quantile(0.975) / 1e6}
    return pd.DataFrame({"cv": food.std() / food.mean(), **limits})


def ratio_limits(study: Study, high: int, low: int, sources: Collection[str]) -> list[float]:
    """The 95% limits of what adults eat in one year, over what they eat in another."""
    drawn = drawn_totals(study, [high, low], sources).query("group == 'adults'")
    food = drawn.pivot(index="draw", columns="year", values="consumption_kg")
    return (food[high] / food[low]).quantile([0.025, 0.975]).tolist()


def _food_by_age(study: Study, individual: Any, **options: Any) -> pd.Series:
    scaled = bioenergetics.scale_to_population(
        individual, study.demand.abundance, female_share=study.given.female_share, **options
    )
    return study.reported(scaled.population).groupby("age")["consumption_kg"].sum()


def _change(after: pd.Series, before: pd.Series) -> tuple[pd.Series, float]:
    return after / before - 1, after.sum() / before.sum() - 1


def conserving_energy(study: Study) -> tuple[pd.Series, float]:
    """The change in prey demand, as a share, by age and in all, when the body is revalued."""
    conserved = study.conserve_energy
    options = {"years": study.years, "warming": study.given.warming}
    other = refit(study, study.weights, conserve_energy=not conserved, **options)
    as_run, switched = (_food_by_age(study, each) for each in (study.demand.individual, other))
    return _change(as_run, switched) if conserved else _change(switched, as_run)


def deaths(study: Study) -> tuple[pd.Series, float]:
    """The same when fish die through the year, at the rates that their numbers imply."""
    fish, survival = study.demand.individual, bioenergetics.yearly_survival(study.demand.abundance)
    return _change(_food_by_age(study, fish, survival_by_age=survival), _food_by_age(study, fish))


def omissions(study: Study) -> tuple[pd.DataFrame, dict[str, float]]:
    """Both changes as a table by age, and over all ages."""
    by_age, in_all = conserving_energy(study)
    table = pd.DataFrame({"Conserving energy (% change)": 100 * by_age})
    results = {"conserving_energy_change": in_all}
    with study.chapter.if_data_allow("The correction for deaths"):
        by_age, results["deaths_change"] = deaths(study)
        survival = bioenergetics.yearly_survival(study.demand.abundance)
        table["Yearly survival (%)"] = 100 * pd.Series(survival)
        table["Deaths in the year (% change)"] = 100 * by_age
    return table.rename_axis("Age (years)").reset_index(), results


def warmed(study: Study, year: int) -> pd.DataFrame:
    """The % change in a year's food and growth at 0 to 4 °C warmer, in each of the cases."""
    options = {"years": [year], "conserve_energy": study.conserve_energy}
    # Pin both ends of the year, so that a fit over two years carries no warming into it.
    start = refit(study, study.weights, **options).table
    end = start.assign(year=year + 1, age=start["age"] + 1, weight=start["final_weight"])
    pinned = pd.concat([start.assign(weight=start["initial_weight"]), end])
    rows = []
    for case in CASES:
        for extra in range(5):
            table = refit(study, pinned, warming=extra, hold_p=case == "Fixed p", **options).table
            table = table.merge(study.population[["year", "age", "sex", "abundance"]])
            gain = table["final_weight"] - table["initial_weight"]
            rows.append((case, extra, *table["abundance"] @ np.c_[table["consumption_kg"], gain]))
    changes = ["food_change", "growth_change"]
    frame = pd.DataFrame(rows, columns=["case", "warming", *changes])
    frame[changes] = 100 * (frame[changes] / frame[changes].iloc[0] - 1)
    return frame
