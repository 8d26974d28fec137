"""One run of the study: its inputs, and what one bass and all the bass eat."""

import warnings
from functools import cached_property
from typing import Any

import pandas as pd

from stripedbass import bioenergetics, tagging
from stripedbass.bioenergetics.bass import FIRST_ADULT_AGE
from stripedbass.book.reuse import reused
from stripedbass.studies.base import BaseStudy
from stripedbass.studies.bioenergetics.example import ADULT, Fish, nearest_adult
from stripedbass.studies.bioenergetics.parameters import rules

ADULT_YEARS, SUBADULT_YEARS = range(1969, 2005), range(1981, 2004)  # The paper's.
AMOUNTS = ["consumption_kg", "fish_kg"]
DIETS = "published/loboschefsky_table_2"
_SERIES = {
    "temperature_file": "temperatures",
    "adult_lengths_file": "adult lengths",
    "juvenile_lengths_file": "juvenile lengths",
    "abundance_file": "numbers of adults",
    "recoveries_file": "tag returns",
}


class Study(BaseStudy):
    rules = rules

    @cached_property
    def temperatures(self) -> pd.DataFrame:
        return self.chapter.load("water_temperature_monthly", self.given.temperature_file)

    @cached_property
    def adult_lengths(self) -> pd.DataFrame:
        return self.chapter.load("adult_length_frequency", self.given.adult_lengths_file)

    @cached_property
    def juvenile_lengths(self) -> pd.DataFrame:
        return self.chapter.load("juvenile_length_frequency", self.given.juvenile_lengths_file)

    @cached_property
    def hatchery(self) -> pd.DataFrame | None:
        file = self.given.hatchery_file
        return self.chapter.load("templates/hatchery_survival", file) if file else None

    @property
    def fish_shares(self) -> dict[int, float]:
        """The shares of fish that this run puts in the diets, by the stage's first age."""
        given = self.given
        shares = (given.fish_share_age_1, given.fish_share_age_2, given.fish_share_adults)
        return {age: share for age, share in enumerate(shares, 1) if share is not None}

    @cached_property
    def diet(self) -> pd.DataFrame:
        diet = self.chapter.load(DIETS, self.given.diet_file)
        for stage, share in self.fish_shares.items():
            for age in set(diet["age"][diet["age"].clip(upper=FIRST_ADULT_AGE) == stage]) or [
                stage
            ]:
                diet = bioenergetics.with_fish_share(diet, age, share)
        return diet

    @property
    def uses_tags(self) -> bool:
        """The estuary's tag returns never continue somebody else's table of numbers."""
        return bool(self.given.recoveries_file or not self.given.abundance_file)

    @cached_property
    def adult_numbers(self) -> pd.DataFrame:
        numbers = self.chapter.load("published/kohlhorst_table_3", self.given.abundance_file)
        if not self.uses_tags:
            return numbers
        recoveries = self.chapter.load("adult_tag_recoveries", self.given.recoveries_file)
        return tagging.abundance_by_age(numbers, recoveries)

    @property
    def own_files(self) -> list[str]:
        """The user's files that enter the population's prey demand."""
        names = [*_SERIES, "diet_file", "hatchery_file"]
        return [file for name in names if (file := getattr(self.given, name))]

    @property
    def borrowed(self) -> list[str]:
        """The estuary's inputs that this run uses for want of the user's."""
        inputs = _SERIES | {"diet_file": "diets"}
        if not self.uses_tags:
            del inputs["recoveries_file"]
        borrowed = [text for name, text in inputs.items() if not getattr(self.given, name)]
        survivals = ("survival_1_to_3", "survival_2_to_3")
        printed = any(getattr(self.given, name) == rules[name].default for name in survivals)
        return borrowed + ["survival of young bass"] * printed

    @property
    def in_papers_years(self) -> bool:
        return not any(getattr(self.given, name) for name in ("first_year", "last_year", *_SERIES))

    @property
    def years(self) -> range:
        if self.in_papers_years:
            return ADULT_YEARS
        return range(self.given.first_year or 1800, (self.given.last_year or 2200) + 1)

    @property
    def conserve_energy(self) -> bool:
        return self.given.energy_convention == "conserved"

    @cached_property
    def curves(self) -> pd.DataFrame:
        return bioenergetics.fit_temperature(self.temperatures)

    def weights_with(self, **changes: Any) -> pd.DataFrame:
        """Mean weights by year, age and sex, with other arguments of ``mean_weights``."""
        limit = self.given.legal_size_cm
        legal_size = {1800: limit} if limit else bioenergetics.LEGAL_SIZE
        sizing: dict[str, Any] = {
            "legal_size": legal_size if self.given.size_correction else None,
            "age_1_lengths": (50, self.given.largest_age_1_mm),
        }
        lengths = self.adult_lengths, self.juvenile_lengths
        return bioenergetics.mean_weights(*lengths, **sizing | changes)

    @cached_property
    def weights(self) -> pd.DataFrame:
        return self.weights_with()

    @cached_property
    def fish(self) -> Fish:
        year, age, sex, first, last = nearest_adult(
            self.weights, self.curves.index, self.years, self.given.example_year
        )
        temperature = bioenergetics.daily_temperature(self.curves, year) + self.given.warming
        prey_energy = bioenergetics.diet_energy(self.diet, year, age)
        return Fish(year, age, sex, first, last, temperature, prey_energy)

    @cached_property
    def demand(self) -> bioenergetics.PreyDemand:
        given = self.given
        with warnings.catch_warnings():
            if not given.diet_file:  # Table 2 shows its own sums. A user would think it theirs.
                warnings.filterwarnings("ignore", "the diet's shares sum")
            individual = reused(bioenergetics.individual_consumption)(
                self.weights,
                self.curves,
                self.diet,
                years=self.years,
                conserve_energy=self.conserve_energy,
                warming=given.warming,
            )
        survival = bioenergetics.Survival(given.survival_1_to_3, given.survival_2_to_3)
        bass = bioenergetics.abundance_at_all_ages(
            self.adult_numbers, survival, self.hatchery, unknown_cv=given.abundance_cv
        )
        return bioenergetics.scale_to_population(individual, bass, female_share=given.female_share)

    def reported(self, table: pd.DataFrame) -> pd.DataFrame:
        """The rows to report. The paper follows sub-adults over fewer years than adults."""
        young = table["age"] < FIRST_ADULT_AGE if "age" in table else table["group"] == "sub-adults"
        return table[~(young & ~table["year"].isin(SUBADULT_YEARS) & self.in_papers_years)]

    @cached_property
    def individuals(self) -> pd.DataFrame:
        return self.reported(self.demand.individual.table)

    @cached_property
    def per_fish(self) -> pd.DataFrame:
        return self.reported(self.demand.per_fish)

    @cached_property
    def population(self) -> pd.DataFrame:
        return self.reported(self.demand.population)

    @cached_property
    def totals(self) -> pd.DataFrame:
        return self.reported(self.demand.totals)

    @property
    def one_subadult(self) -> pd.DataFrame:
        """One fish by year and age, averaged over the sexes."""
        return self.per_fish[self.per_fish["age"] < FIRST_ADULT_AGE]

    @property
    def one_adult(self) -> pd.DataFrame:
        """One fish by year, age and sex."""
        return self.individuals[self.individuals["age"] >= FIRST_ADULT_AGE]

    @cached_property
    def all_subadults(self) -> pd.DataFrame:
        """Their number and food by year and age."""
        young = self.population[self.population["age"] < FIRST_ADULT_AGE]
        return young.groupby(["year", "age"], as_index=False)[["abundance", *AMOUNTS]].sum()

    @cached_property
    def millions(self) -> dict[str, pd.DataFrame]:
        """The totals of adults and of sub-adults by year, in millions of fish and of kg."""
        return {
            group: yearly(self.totals, group=group).drop(columns="group") / 1e6
            for group in ("adults", "sub-adults")
        }

    def nearest_year(self, table: pd.DataFrame) -> int:
        """The year nearest the example's, among those with the most rows."""
        rows = table.groupby("year").size()
        fullest = rows.index[rows == rows.max()]
        return int(min(fullest, key=lambda year: abs(year - self.given.example_year)))

    def one_of_each_age(self, year: int) -> pd.DataFrame:
        """What one fish eats, at each age whose number in that year is known."""
        counted = self.per_fish.merge(self.demand.abundance, on=["year", "age"])
        return counted.loc[counted["year"] == year, ["age", "consumption_kg"]]

    @property
    def results(self) -> dict[str, Any]:
        adults, young = self.millions.values()
        food, fish = adults["consumption_kg"], self.fish
        example = bioenergetics.fit_ration(
            ADULT, final_weight=fish.final_weight, **fish.conditions(self.conserve_energy)
        )
        return {
            "adult_mean_million_kg": food.mean(),
            "adult_peak_million_kg": food.max(),
            "adult_peak_year": food.idxmax() if len(food) else None,
            "adult_low_million_kg": food.min(),
            "subadult_mean_million_kg": young["consumption_kg"].mean(),
            "adult_fish_million_kg": adults["fish_kg"].mean(),
            "subadult_fish_million_kg": young["fish_kg"].mean(),
            "example_p": example.p,
            "example_consumption_kg": example.consumption / 1000,
        }


def yearly(table: pd.DataFrame, **where: object) -> pd.DataFrame:
    """The rows with these values, indexed by year."""
    for column, value in where.items():
        table = table[table[column] == value]
    return table.set_index("year")
