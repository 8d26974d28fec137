"""Checks on the chain: each link alone, and the flow model's later record."""

import warnings

import pandas as pd

from stripedbass import flow, hindsight
from stripedbass.studies.bioenergetics.study import Study as PreyStudy
from stripedbass.studies.flow.study import Study as FlowStudy
from stripedbass.studies.salmon.study import REFIT, UNSTOCKED
from stripedbass.studies.salmon.study import Study as SalmonStudy
from stripedbass.studies.synthesis.study import Study

ADULTS, TOWNET = "Legal-sized adults", "Townet index"
_PRINTED_UNTIL = 1991


def prey_years(study: Study) -> pd.Series:
    return study.demand.totals.query("group == 'adults'")["year"]


def links_alone(study: Study) -> dict[str, float]:
    """Each link, with the others held at the values that its own lesson uses."""
    bass = study.bass_by_age[study.bass_by_age["year"].isin(prey_years(study))]
    mean_bass = bass.groupby("age")["abundance"].mean()
    return {
        "flow_link_adults": study.fished(0, study.as_printed).legal_adults.item(),
        "prey_link_million_kg": study.chain.prey(mean_bass).mean() / 1e6,
        "salmon_link_extinction": study.chain.risk(UNSTOCKED).mean(),
    }


def own_lessons(study: Study) -> dict[str, float]:
    """What the three lessons themselves give for ``links_alone``, with the book's own inputs."""
    water = FlowStudy(study.chapter, {"adjustment": study.as_printed.adjustment})
    with warnings.catch_warnings():  # The printed diet that falls short of 100% is not an adult's.
        warnings.filterwarnings("ignore", "the diet's shares")
        adults = PreyStudy(study.chapter).totals.query("group == 'adults'")
    salmon = SalmonStudy(study.chapter, {"bass_levels": [UNSTOCKED]})
    return {
        "flow_link_adults": water.settled(),
        "prey_link_million_kg": adults["consumption_kg"].mean() / 1e6,
        "salmon_link_extinction": salmon.risk(REFIT)[UNSTOCKED],
    }


def later_trials(study: Study, source: str) -> dict[str, hindsight.Trial]:
    """The "Printed" or "Refit" flow model on each series, after the last year that it has seen."""
    start, fit = _PRINTED_UNTIL, flow.PUBLISHED
    if source != "Printed":
        last = study.given.last_index_year
        fitted = (flow.fitted_rows(study.record, name, last) for name in flow.fitting.EQUATIONS)
        start, fit = max(int(rows.index.max()) for rows in fitted), study.chain.flow_estimate
    surveyed = flow.legal_adults(study.bass_by_age.query("source != 'interpolated'"))
    seasons, trials = flow.seasonal_flows(study.water.tables["monthly"]), {}
    townet = study.chapter.load("townet_index", study.given.townet_file).set_index("year")["total"]
    for name in (ADULTS, TOWNET):
        test = f"The {source.lower()} model's test on the {name.lower()}"
        with study.chapter.if_data_allow(test, flow.NotEnoughDataError):
            run = hindsight.flow_trials(seasons, surveyed, start, fit=fit)
            trials[name] = run.adults(surveyed) if name == ADULTS else run.townet(townet)
    return trials


def better_forecast(trial: hindsight.Trial) -> str:
    for first, second in [("model", "persistence"), ("persistence", "model")]:
        if hindsight.clearly_lower(trial.errors[first], trial.errors[second]):
            return first
    return "cannot tell"
