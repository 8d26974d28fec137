"""From the paper's statements or a user's field tables, to herring eaten and saved."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from stripedbass import creel, predation, tagging
from stripedbass.book import joined
from stripedbass.book.reuse import reused
from stripedbass.predation import Slot
from stripedbass.predation.ensemble import Ensemble, draw_ensemble
from stripedbass.studies.base import BaseStudy
from stripedbass.studies.herring.parameters import rules

FIELD_TABLES = {
    "abundance": ["tagging_days"],
    "sizes with diets": ["fish", "electrofishing"],
    "the anglers' catch": ["creel_counts", "creel_interviews", "creel_seasons", "angler_catch"],
}
LEGAL = "Legal size"
PERCENTILES = {"lower": 5, "median": 50, "upper": 95}
_PAPERS_HARVEST = 15_000  # The paper quotes its results at this many bass.
_FEWEST_MEMBERS = 100


class Study(BaseStudy):
    rules = rules

    @cached_property
    def statements(self) -> pd.DataFrame:
        return self.chapter.load("published/davis_statements", self.given.statements_file)

    @cached_property
    def smooth(self) -> predation.Reconstruction:
        """One smooth reconstruction. The totals in it are the statements' own."""
        return predation.reconstruct(self.statements)

    @cached_property
    def ensemble(self) -> Ensemble:
        members = reused(draw_ensemble)(self.statements, self.given.seed)
        if len(members) >= _FEWEST_MEMBERS:
            return members
        self.chapter.warn(
            "These statements do not fit the paper's Figure 6, so the reconstructions are smooth "
            "curves that ignore it. They may understate what small bass eat."
        )
        count, seed = self.given.reconstructions, self.given.seed
        return Ensemble.of(predation.other_reconstructions(self.statements, count, seed))

    @cached_property
    def own(self) -> dict[str, pd.DataFrame]:
        """The user's field tables."""
        tables = {}
        for name in (name for names in FIELD_TABLES.values() for name in names):
            if file := getattr(self.given, f"{name}_file"):
                table = tables[name] = self.chapter.load(f"templates/{name}", file)
                if _copies(table, self.chapter.load(f"templates/{name}")):
                    self.chapter.warn(
                        f"{name}_file holds rows of the simulated template, not field data."
                    )
        return tables

    @cached_property
    def borrowed(self) -> list[str]:
        """The parts of the calculation that rest on the reconstruction."""
        return [part for part, names in FIELD_TABLES.items() if names[0] not in self.own]

    @cached_property
    def basis(self) -> str:
        """A sentence on where the inputs come from, for every caption."""
        stated = self.chapter.whose("the paper's statements", self.given.statements_file)
        if not self.own:
            return f"The inputs are reconstructed from {stated}, not observed."
        if not self.borrowed:
            return "The inputs are estimated from your field tables."
        yours = joined(part for part in FIELD_TABLES if part not in self.borrowed)
        self.chapter.warn(
            f"Your field tables give {yours}, but the reconstruction gives "
            f"{joined(self.borrowed)}. Results that combine them may describe no real river."
        )
        return f"Your field tables give {yours}; the rest is reconstructed from {stated}."

    @cached_property
    def classes(self) -> pd.DataFrame:
        if "fish" not in self.own:
            return self.ensemble.classes()
        samples = self.own["fish"], self.own["electrofishing"]
        classes = predation.size_classes(*samples, borrow_diet=self.given.borrow_diet)
        if not classes["proportion"] @ classes["herring_per_day"]:
            raise ValueError("No stomach held herring, so none are eaten and none can be saved.")
        unsampled = classes["length_mm"][(classes["measured"] > 0) & (classes["stomachs"] == 0)]
        if len(unsampled):
            self.chapter.warn(
                f"No stomachs, so a borrowed diet, in the class from {joined(unsampled)} mm."
            )
        return classes

    @cached_property
    def survey(self) -> creel.CreelSurvey | None:
        if "creel_counts" not in self.own:
            return None
        tables = (self.own[f"creel_{name}"] for name in ("counts", "interviews", "seasons"))
        survey = creel.analyse(*tables)
        if days_without := survey.days["rate_borrowed"].sum():
            self.chapter.warn(
                f"{days_without} of the daily counts saw anglers but have no interview. They take "
                "the catch rate of their stratum, and the standard errors do not allow for that."
            )
        return survey

    @cached_property
    def fishery(self) -> predation.Fishery:
        if self.survey:
            return predation.Fishery.from_survey(self.survey, self.own["angler_catch"])
        return replace(self.smooth.fishery, catch_by_class=self.ensemble.catch.mean(axis=0))

    @cached_property
    def tags(self) -> tagging.TaggingStudy | None:
        if "tagging_days" not in self.own:
            return None
        log, rate = self.own["tagging_days"], self.given.reporting_rate
        tags = predation.tagging_with_creel(log, self.survey, self.fishery, reporting=rate)
        if tags.reporting_rate == 1 and rate is None:
            self.chapter.warn(
                "Standard tags came back at least as often as high-reward ones: the rate is 1."
            )
        return tags

    @property
    def reach(self) -> tagging.SchnabelEstimate:
        return self.tags.abundance if self.tags else self.smooth.reach

    @property
    def bass(self) -> tagging.SchnabelEstimate:
        """Bass of 300 mm and over in the whole study area."""
        if self.given.tagged_km:
            return self.reach.expand(self.given.tagged_km, self.given.study_km)
        return self.reach if self.tags else self.smooth.abundance

    @property
    def season(self) -> float:
        return sum(self.given.season_days) / 2

    @property
    def eaten(self) -> float:
        """Herring eaten, with every input at its estimate."""
        return predation.consumption(self.bass.estimate, self.classes, self.season)

    def simulate(self, classes: pd.DataFrame, runs: int, *vary: str) -> predation.Runs:
        options = {"season_days": self.given.season_days, "runs": runs, "seed": self.given.seed}
        return predation.simulate(
            self.bass, classes, vary=vary or predation.eating.SOURCES, **options
        )

    @cached_property
    def draws(self) -> predation.Runs:
        return self.simulate(self.classes, self.given.runs)

    @cached_property
    def interval(self) -> dict[str, float]:
        return percentiles(self.draws.eaten)

    @property
    def quoted_harvest(self) -> int:
        harvests = self.given.harvests
        return _PAPERS_HARVEST if _PAPERS_HARVEST in harvests else max(harvests)

    @cached_property
    def plans(self) -> pd.DataFrame:
        """One row a scenario: its ``slot``, its ``harvest`` and its ``name`` in a chart."""
        asked = list(dict.fromkeys(map(Slot.parse, self.given.slots)))
        legal, catch = Slot(self.given.legal_length), self.fishery.catch_by_class
        unfished = [slot for slot in [*asked, legal] if slot.cover @ catch == 0]
        if unfished:
            self.chapter.warn(
                f"Anglers caught no bass of {joined(unfished, 'or')}, so that is left out."
            )
        slots = [slot for slot in asked if slot not in unfished] or asked
        multiples = [] if legal in unfished else sorted(set(self.given.legal_multiples))
        harvests = sorted(set(self.given.harvests))
        pairs = self.fishery.bonus_harvests(slots, harvests, legal, multiples)
        names = [str(slot) for slot in slots for _ in harvests] + [LEGAL] * len(multiples)
        return pd.DataFrame(pairs, columns=["slot", "harvest"]).assign(name=names)

    @cached_property
    def outcomes(self) -> pd.DataFrame:
        """Every scenario's Monte Carlo result, as from :func:`predation.scenarios`."""
        pairs = zip(self.plans["slot"], self.plans["harvest"], strict=True)
        found = predation.scenarios(self.draws, self.fishery.catch_by_class, pairs)
        return found.assign(slot=self.plans["name"])

    @cached_property
    def quoted(self) -> pd.Series:
        """By name, the row of each slot at the quoted harvest, and of the largest legal harvest."""
        plans = self.plans
        chosen = plans[(plans["harvest"] == self.quoted_harvest) | (plans["name"] == LEGAL)]
        return chosen.reset_index().groupby("name", sort=False)["index"].last()

    @cached_property
    def best(self) -> pd.Series:
        """The slot that saves the most at the quoted harvest."""
        in_slots = self.outcomes.loc[self.quoted.drop(LEGAL, errors="ignore")]
        return in_slots.iloc[int(in_slots["reduction"].argmax())]

    def across(self, members: Ensemble) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The share of herring saved and the harvest index. One row a member, one column a plan.

        Every input is at its estimate, as in :func:`predation.expected_saving`.
        """
        bass, appetite = self.bass.estimate * members.proportion, members.herring_per_day
        savings, indices = {}, {}
        for row, slot, harvest, _ in self.plans.itertuples():
            in_slot = slot.cover * members.catch
            indices[row] = harvest / in_slot.sum(axis=1)
            taken = predation.harvest.removals(slot, indices[row][:, None] * in_slot, bass)
            savings[row] = (taken * appetite).sum(axis=1) / (bass * appetite).sum(axis=1)
        return pd.DataFrame(savings), pd.DataFrame(indices)

    def at_quoted(self, by_plan: pd.DataFrame) -> pd.DataFrame:
        """The columns of the quoted plans, under their names."""
        return by_plan[self.quoted].set_axis(self.quoted.index, axis=1)

    @cached_property
    def savings(self) -> pd.DataFrame:
        """The share of herring that each quoted plan saves in each reconstruction."""
        return self.at_quoted(self.across(self.ensemble)[0])

    def record(self) -> None:
        """Keep the lesson's results."""
        bass, interval, best = self.bass, self.interval, self.best
        legal: Any = self.outcomes.loc[self.quoted[LEGAL]] if LEGAL in self.quoted else {}
        self.chapter.record(
            herring_eaten=interval["median"],
            herring_eaten_lower=interval["lower"],
            herring_eaten_upper=interval["upper"],
            herring_eaten_estimate=self.eaten,
            herring_per_bass_per_day=self.eaten / self.season / bass.estimate,
            bass=bass.estimate,
            bass_lower=bass.lower,
            bass_upper=bass.upper,
            angler_catch=self.fishery.catch,
            inputs=("mixed" if self.borrowed else "field tables") if self.own else "reconstructed",
            best_reduction=best["reduction"],
            best_herring_saved=best["saved"],
            best_harvest_index=best["harvest_index"],
            best_slot=best["slot"],
            quoted_harvest=self.quoted_harvest,
            legal_reduction=legal.get("reduction"),
            legal_herring_saved=legal.get("saved"),
        )


def percentiles(values: np.ndarray | pd.Series) -> dict[str, float]:
    """The median, and the ends of the middle 90%."""
    return dict(zip(PERCENTILES, np.percentile(values, list(PERCENTILES.values())), strict=True))


def _copies(table: pd.DataFrame, template: pd.DataFrame) -> bool:
    """Real lengths may well repeat the template's, so only a whole copy of those is suspect."""
    if table.equals(template) or len(template.columns) == 1:
        return table.equals(template)
    return len(template.merge(table.drop_duplicates())) > len(template) / 2
