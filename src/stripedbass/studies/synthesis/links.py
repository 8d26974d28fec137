"""The chain's inputs, and the draws of each of its links."""

from dataclasses import replace
from functools import cached_property

import pandas as pd

from stripedbass import bioenergetics, flow, synthesis, tagging, viability
from stripedbass.book.errors import BookError
from stripedbass.book.reuse import reused
from stripedbass.studies.base import BaseStudy
from stripedbass.studies.flow.study import SERIES as FLOW_FILES
from stripedbass.studies.flow.study import Study as FlowStudy
from stripedbass.studies.salmon.study import RECONSTRUCTED, REFIT
from stripedbass.studies.synthesis.parameters import rules

_PAPERS_LAST_RUN, _PAPERS_CHANGE = 1996, 1989
_PREY_YEARS = range(1969, 2005)
_FEWEST_POSTERIOR_DRAWS = 10_000  # The salmon lesson's, so that the two share a posterior.


class Links(BaseStudy):
    rules = rules

    @cached_property
    def water(self) -> FlowStudy:
        """The flow lesson's study, which reads the same four files."""
        return FlowStudy(self.chapter, {name: getattr(self.given, name) for name in FLOW_FILES})

    @property
    def record(self) -> flow.Record:
        return self.water.record

    @property
    def abundance(self) -> pd.DataFrame:
        return self.water.tables["abundance"]

    @cached_property
    def ranges(self) -> pd.DataFrame:
        """The lowest and highest parents and flows that the flow model was fitted to."""
        return flow.fitted_ranges(self.record, self.given.last_index_year)

    def fitted_range(self, name: str) -> tuple[float, float]:
        return self.ranges["lowest"][name], self.ranges["highest"][name]

    @cached_property
    def bass_by_age(self) -> pd.DataFrame:
        given = self.given
        recoveries = self.chapter.load("adult_tag_recoveries", given.recoveries_file)
        bass = tagging.abundance_by_age(self.abundance, recoveries)
        continued = (bass["source"] == "petersen").any()
        if given.abundance_file and not given.recoveries_file and continued:
            self.chapter.warn(
                f"abundance_file ends in {self.abundance['year'].max()}. Later years come from the "
                "book's tag returns for the San Francisco Estuary. If your bass live elsewhere, "
                "give recoveries_file."
            )
        return bass

    @cached_property
    def demand(self) -> bioenergetics.PreyDemand:
        given, load = self.given, self.chapter.load
        own_years = given.temperature_file or given.adult_lengths_file or self._own_bass
        return reused(bioenergetics.prey_demand)(
            load("water_temperature_monthly", given.temperature_file),
            load("adult_length_frequency", given.adult_lengths_file),
            None,
            load("published/loboschefsky_table_2", given.diet_file),
            self.bass_by_age,
            years=None if own_years else _PREY_YEARS,
        )

    @property
    def _own_bass(self) -> bool:
        return bool(self.given.abundance_file or self.given.recoveries_file)

    @cached_property
    def salmon(self) -> viability.PaperInputs:
        file = self.given.escapement_file
        inputs = viability.paper_inputs(
            self.chapter.load("winter_run_escapement", file),
            self.bass_by_age,
            self.given.last_year or (None if file else _PAPERS_LAST_RUN),
        )
        last_run, last_bass = inputs.spawners.index[-1], inputs.predators.index[-1]
        if last_run > last_bass + 2:
            raise BookError(
                f"The salmon runs go on to {last_run}, but the bass end in {last_bass}. Set "
                "last_year to at most 2 years after that, or give later bass in abundance_file or "
                "recoveries_file."
            )
        return inputs

    @property
    def most_bass(self) -> float:
        return float(self.salmon.predators.max())

    @cached_property
    def posterior(self) -> viability.Posterior:
        given = self.given
        return reused(viability.fit)(
            self.salmon.spawners,
            self.salmon.predators,
            change_year=given.change_year if given.growth_change else None,
            draws=max(given.draws, _FEWEST_POSTERIOR_DRAWS),
            seed=given.seed,
        )

    @property
    def salmon_draws(self) -> pd.DataFrame:
        return self.posterior.draws[: self.given.draws]

    def _risk_curves(self, draws: pd.DataFrame, start: pd.Series) -> pd.DataFrame:
        given = self.given
        return reused(synthesis.risk_curves)(
            draws[: given.draws],
            start,
            self.most_bass,
            years=given.report_year,
            report_year=given.report_year,
            trajectories=given.trajectories,
            seed=given.seed,
            progress=self.chapter.progress("Projecting the salmon"),
        )

    @cached_property
    def chain(self) -> synthesis.Chain:
        size = {"draws": self.given.draws, "seed": self.given.seed}
        last = self.given.last_index_year
        return synthesis.Chain(
            flow.refit(self.record, last_index_year=last),
            flow.bootstrap(self.record, last_index_year=last, **size),
            synthesis.age_draws(self.record.by_age, **size),
            reused(synthesis.ration_draws)(self.demand, **size),
            self._risk_curves(self.posterior.draws, self.salmon.spawners),
        )

    @cached_property
    def chains(self) -> dict[str, synthesis.Chain]:
        """The salmon paper's posterior stands beside the refit only for its river and model."""
        given = self.given
        model = given.last_year or _PAPERS_LAST_RUN, given.growth_change, given.change_year
        own_series = given.escapement_file or self._own_bass
        if own_series or model != (_PAPERS_LAST_RUN, True, _PAPERS_CHANGE):
            if given.table_1_file:
                self.chapter.warn(
                    "table_1_file is not used: this run has other salmon, bass or years than the "
                    "paper."
                )
            return {REFIT: self.chain}
        table_1 = self.chapter.load("published/lindley_table_1", given.table_1_file)
        stretched = viability.stretch(self.posterior.draws, table_1)
        curves = self._risk_curves(stretched, self.salmon.nmfs_spawners)
        return {REFIT: self.chain, RECONSTRUCTED: replace(self.chain, risks=curves)}
