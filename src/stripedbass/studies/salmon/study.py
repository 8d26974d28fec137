"""The fits and projections that the lesson, its appendix and the replication page share."""

import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from stripedbass import viability
from stripedbass._locations import APPENDIX_VARIABLE, REUSE_VARIABLE
from stripedbass.book.chapter import Chapter
from stripedbass.book.reuse import reused
from stripedbass.studies.base import BaseStudy
from stripedbass.studies.salmon import series
from stripedbass.studies.salmon.parameters import rules

REFIT, RECONSTRUCTED = "Refit", "Reconstructed"
PAPER_FORMS = ("ricker", "none")
PAPER_LEVELS = [0, 512_000, 700_000, 3_000_000]
UNSTOCKED = 512_000
FORM_NAMES = {"ricker": "Ricker", "none": "density-independent", "beverton-holt": "Beverton–Holt"}
SYMBOLS = {"mu": "μ", "delta": "Δ", "alpha": "α", "beta": "β", "sigma": "σ"}
QUANTILES = {"lower": 0.05, "q1": 0.25, "median": 0.5, "q3": 0.75, "upper": 0.95}
_OUTCOMES = (
    "extinction_threshold", "extinction_runs", "recovery_threshold", "recovery_runs", "ever",
    "report_year",
)  # fmt: skip
_SLIDER_STEPS = 12


class Study(BaseStudy):
    """A posterior has a ``source``, refit or reconstructed, and a ``form`` of density dependence.

    Where a method is given no form, it takes the run's own.
    """

    rules = rules

    def __init__(self, chapter: Chapter, values: Mapping[str, Any] | None = None) -> None:
        super().__init__(chapter, values)
        given = self.given
        self.series = series.read(chapter, given)
        self.spawners, self.bass = self.series.spawners, self.series.bass
        self.first_run, self.last_run = map(int, self.spawners.index[[0, -1]])
        self.form: str = given.density_dependence
        self.form_name = FORM_NAMES[self.form]
        self.levels = sorted(given.bass_levels)
        usual = UNSTOCKED if UNSTOCKED in self.levels else self.levels[0]
        self.baseline = usual if given.baseline_bass is None else given.baseline_bass
        self.when = f"{'by' if given.ever else 'in'} year {given.report_year}"
        self.salmon_files = [file for file in (given.spawners_file, given.escapement_file) if file]
        files = given.predators_file, given.bass_by_age_file, given.tag_recoveries_file
        self.bass_files = [file for file in files if file]
        self.whose = chapter.whose("the substitute series", *self.salmon_files, *self.bass_files)
        self.model: dict[str, Any] = {
            "change_year": given.change_year if given.growth_change else None,
            "maturation": {3: given.age_3_share, 4: 1 - given.age_3_share},
            "seed": given.seed,
        }
        # A variant has fewer draws, if it is fitted afresh, and fewer trajectories.
        self.variant_draws = max(given.draws * 2 // 5, 1000)
        self.variant_trajectories = max(given.trajectories // 20, 1)
        self.slider_trajectories = max(given.trajectories // 50, 1)
        self._outcomes = {name: getattr(given, name) for name in _OUTCOMES}
        self._fits: dict[str, viability.Posterior] = {}
        self._projections: dict[tuple[str, str], viability.Projection] = {}

    @property
    def papers_setting(self) -> bool:
        """Whether the river, the years and the change in growth are the paper's."""
        return (
            not self.salmon_files + self.bass_files
            and (self.first_run, self.last_run) == series.PAPERS_YEARS
            and self.model["change_year"] == 1989
        )

    @property
    def papers_question(self) -> bool:
        """Whether the numbers of bass and the year are also those of Table 2."""
        asked = self.levels, self.given.report_year
        return self.papers_setting and asked == (PAPER_LEVELS, 50)

    def sources(self, form: str = "") -> list[str]:
        """Table 1 can stand beside the refit only in the paper's setting, and for its models."""
        printed = self.papers_setting and (form or self.form) in PAPER_FORMS
        return [REFIT, RECONSTRUCTED] if printed else [REFIT]

    def fit(self, form: str = "") -> viability.Posterior:
        form = form or self.form
        if form not in self._fits:
            draws = max(self.given.draws, 2000)
            self._fits[form] = reused(viability.fit)(
                self.spawners, self.bass, form, draws=draws, **self.model
            )
        return self._fits[form]

    @property
    def fits(self) -> dict[str, viability.Posterior]:
        """The run's own form and the paper's two."""
        return {form: self.fit(form) for form in (self.form, *PAPER_FORMS)}

    @cached_property
    def table_1(self) -> pd.DataFrame:
        return self.chapter.load("published/lindley_table_1", self.given.table_1_file)

    def draws(self, source: str, form: str = "") -> pd.DataFrame:
        refitted = self.fit(form).draws
        return refitted if source == REFIT else viability.stretch(refitted, self.table_1)

    def start(self, source: str) -> pd.Series:
        return self.spawners if source == REFIT else self.series.nmfs_spawners

    def projection(self, source: str, form: str = "", years: int = 0) -> viability.Projection:
        """At full size, to the report year at least. A longer one begins with the same years."""
        key, years = (source, form or self.form), years or self.given.report_year
        # The appendix or the replication page will ask for every year, so project only once.
        if key[1] == self.form and any(map(os.environ.get, [APPENDIX_VARIABLE, REUSE_VARIABLE])):
            years = self.given.years
        kept = self._projections.get(key)
        if kept is None or kept.probabilities["year"].max() < years:
            label = f"Projecting ({source.lower()}, {FORM_NAMES[key[1]]})"
            self._projections[key] = self._project(
                self.draws(*key)[: self.given.draws],
                self.start(source),
                self.levels,
                years,
                self.given.trajectories,
                progress=self.chapter.progress(label),
            )
        return self._projections[key]

    def chances(self, source: str, form: str = "") -> pd.DataFrame:
        """Extinction and recovery in the report year, by number of bass."""
        return self.projection(source, form).in_year()

    def risk(self, source: str, form: str = "") -> pd.Series:
        return self.chances(source, form)["extinction"]

    def curves(self, years: int) -> pd.DataFrame:
        """Both chances by source, year and number of bass."""
        each = {name: self.projection(name, years=years).probabilities for name in self.sources()}
        curves = pd.concat(each, names=["source"]).reset_index("source")
        return curves[curves["year"] <= years]

    def added_risk(self, source: str) -> pd.DataFrame:
        return self.projection(source).added_risk(self.baseline)

    def variant_fit(
        self, spawners: pd.Series, bass: pd.Series, form: str = "", **changes: Any
    ) -> pd.DataFrame:
        options: dict[str, Any] = self.model | {"draws": self.variant_draws} | changes
        return reused(viability.fit)(spawners, bass, form or self.form, **options).draws

    def variant_chances(
        self, draws: pd.DataFrame, start: pd.Series, levels: Sequence[float] = (), **changes: Any
    ) -> pd.DataFrame:
        """As ``chances``, from a smaller simulation."""
        size = self.given.report_year, self.variant_trajectories
        return self._project(draws, start, levels or self.levels, *size, **changes).in_year()

    @cached_property
    def slider_risks(self) -> pd.DataFrame:
        """The risk by year at evenly spaced numbers of bass, with a column for each source."""
        step = float(f"{(self.levels[-1] or self.bass.max() or 1) / _SLIDER_STEPS:.2g}")
        levels = list(step * np.arange(_SLIDER_STEPS + 1))
        size = self.given.years, self.slider_trajectories
        risks = {}
        for source in self.sources():
            draws = self.draws(source)[: self.given.draws]
            found = self._project(draws, self.start(source), levels, *size).probabilities
            risks[source] = found.set_index(["predators", "year"])["extinction"]
        return pd.concat(risks, axis=1).reset_index()

    @cached_property
    def predictions(self) -> pd.DataFrame:
        """By year: quantiles of the predicted run, the count, and the share predicted below it."""
        draws = self.fit().predict(self.given.seed)
        table = draws.quantile(list(QUANTILES.values())).set_axis(list(QUANTILES)).T
        observed = self.spawners[table.index]
        return table.assign(observed=observed, below=(draws < observed).mean())

    @property
    def surprises(self) -> tuple[pd.Index, pd.Index]:
        """The years whose counts lie below, and above, the middle 90% of their predictions."""
        table = self.predictions
        return table.query("observed < lower").index, table.query("observed > upper").index

    def headlines(self) -> dict[str, float]:
        """The results that a brief run records."""
        results = {"first_year": self.first_run, "last_year": self.last_run}
        found = {"recovery": self.chances(REFIT)["recovery"][self.baseline]}
        for source, prefix in zip(self.sources(), ("", "reconstructed_"), strict=False):
            found[f"{prefix}extinction"] = self.risk(source)[self.baseline]
            found[f"{prefix}extinction_most_bass"] = self.risk(source).iloc[-1]
        return found | dict(self.fit().summary()["median"].add_suffix("_median")) | results

    def _project(self, *arguments: Any, **changes: Any) -> viability.Projection:
        options = self._outcomes | changes | {"seed": self.given.seed}
        return reused(viability.project)(*arguments, **options)
