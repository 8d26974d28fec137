from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stripedbass import data, flow
from stripedbass.book import Chapter
from stripedbass.book.errors import BookError
from stripedbass.studies.synthesis import checks, tables
from stripedbass.studies.synthesis.one_scale import OneScale
from stripedbass.studies.synthesis.study import Study

SMALL = {"draws": 200, "trajectories": 50}


class Listening(Chapter):
    def __init__(self):
        super().__init__("synthesis")
        self.heard = []

    def warn(self, message):
        self.heard.append(message)


@pytest.fixture(scope="module")
def study():
    return Study(Listening(), SMALL)


@pytest.fixture
def changed(study):
    """A study with other parameters, on the same draws."""

    def make(**values):
        other = Study(Listening(), SMALL | values)
        other.chain, other.demand, other.posterior = study.chain, study.demand, study.posterior
        return other

    return make


def test_the_regression_makes_adults_from_no_parents(study):
    at_estimate = study.chain.varying()
    settled = [study.fished(rate, at_estimate).legal_adults.item() for rate in (0, 1)]
    assert study.offspring(0) == pytest.approx(876_000, abs=500)
    assert settled == pytest.approx([1_014_000, 465_000], abs=500)
    assert study.ranges["lowest"]["initial_adults"] == pytest.approx(567_000, abs=500)


def test_the_flow_lessons_adults_convert_to_these_bass(study):
    assert study.fished(0, study.as_printed).legal_adults.item() == pytest.approx(1_002_209, abs=1)
    unfished = study.fished(0, study.chain.varying())
    assert unfished.bass / unfished.legal_adults == pytest.approx(study.bass_per_adult, rel=0.005)


def test_only_harvests_that_leave_a_fitted_stock_count_as_inside(changed):
    study = changed(risk_cuts=[0.9, 0.05])
    found = study.harvests("Refit")
    assert found["outside"].to_dict() == {0.05: False, 0.9: True}
    assert found["outcome"][0.05].risk.mean() == pytest.approx(0.95 * study.outcome.risk.mean())
    rows = tables.harvest_rows(study, "Refit", found)
    assert list(rows[tables.FITTED]) == ["inside", "outside"]
    assert rows["Harvest (% a year)"][1] == "out of reach"


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.floats(0, 1), st.integers(6000, 50_000), st.integers(1500, 10_000))
def test_the_example_draw_passes_through_the_models_as_its_row_does(study, rate, outflow, exports):
    draw = study.example
    policy = replace(
        study.policy, harvest_rate=rate, spring_outflow=outflow, fall_winter_exports=exports
    )
    found, counts, escaped = study.chain.run(policy), draw.counts.copy(), 1
    for age in range(4, 8):
        escaped *= 1 - (rate / 2 if age == 4 else rate)
        counts[age] *= escaped
    legal, legal_before = (each.sum() - each[3] / 2 for each in (counts, draw.counts))
    adults = found.legal_adults[draw.number]
    flows = list(vars(policy).values())[:4]
    offspring = flow.predict_adults(adults, *flows, legal / legal_before, draw.fit).adults
    assert max(offspring, 0) == pytest.approx(adults, rel=1e-6, abs=0.01)
    prey = (draw.rations * counts).sum() * adults / legal
    assert found.prey_kg[draw.number] == pytest.approx(prey)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({}, []),
        ({"harvest_rate": 0.9}, ["Its outcome is not a finding"]),
        (
            {"spring_outflow": 1000, "fall_winter_exports": 15_000},
            [
                "spring_outflow is outside",
                "fall_winter_exports is outside",
                "not a find",
                "no bass",
            ],
        ),
    ],
)
def test_a_policy_beyond_the_data_is_run_with_warnings(changed, values, expected):
    study = changed(**values)
    assert study.outside_fit(study.outcome) == bool(expected)
    for words, warning in zip(expected, study.chapter.heard, strict=True):
        assert words in warning


def test_the_sliders_include_a_policy_beyond_the_fitted_flows(changed):
    study = changed(spring_outflow=90_000, spring_exports=0)
    assert all(study.flows[name] in stops for name, stops in study.stops.items())


def test_the_papers_posterior_is_left_out_for_other_years(changed, tmp_path):
    data.load("published/lindley_table_1").to_csv(tmp_path / "table.csv", index=False)
    study = changed(last_year=1999, table_1_file=str(tmp_path / "table.csv"))
    assert list(study.chains) == ["Refit"]
    assert "table_1_file is not used" in study.chapter.heard[0]


def test_salmon_counts_that_outrun_the_bass_are_refused(tmp_path):
    data.load("winter_run_escapement").to_csv(tmp_path / "runs.csv", index=False)
    with pytest.raises(BookError, match="the bass end in 2008"):
        _ = Study(Listening(), {"escapement_file": str(tmp_path / "runs.csv")}).salmon


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"draws": 20_000, "trajectories": 10_000}, "may not exceed 1 billion"),
        ({"last_year": 2020}, "Red Bluff counts end"),
        ({"change_year": 1995}, "change_year must be"),
        ({"harvest_rate": 20}, "harvest_rate must be"),
    ],
)
def test_impossible_parameters_are_refused(values, message):
    with pytest.raises(BookError, match=message):
        Study(Listening(), values)


def test_shares_of_the_ration_are_in_proportion_to_the_assumed_weights(study, changed):
    usual = OneScale(study)
    heavier = OneScale(changed(herring_g=900, young_salmon_g=20, young_salmon=330_000))
    assert heavier.connecticut["share"] == pytest.approx(6 * usual.connecticut["share"])
    assert heavier.salmon_share == pytest.approx(4 * usual.salmon_share)
    # The paper's 370,582 herring, over its 125,536 bass and 40 days.
    assert usual.connecticut["herring_g"] == pytest.approx(150 * 370_582 / 125_536 / 40, rel=0.01)


def test_the_printed_models_later_record_is_the_flow_lessons(study):
    trial = checks.later_trials(study, "Printed")[checks.TOWNET]
    assert trial.scores["ratio"]["model"] == pytest.approx(study.water.overprediction, rel=0.01)
    assert checks.better_forecast(trial) == "persistence"
    assert np.all(trial.scored.index > 1991)
