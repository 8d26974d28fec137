import io
import re

import numpy as np
import pandas as pd
import pytest

from stripedbass import data, viability

pytestmark = pytest.mark.book
SMALL = {"draws": 500, "trajectories": 5}


def exported(run, name):
    return pd.read_csv(io.StringIO(run.record["tables"][name]))


def saved(table, path):
    table.to_csv(path, index=False)
    return path


def test_the_default_run_scores_every_later_year(default_run):
    run = default_run("hindsight")
    assert exported(run, "flow_scores")["Years scored"].tolist() == [30, 34, 12]
    assert set(exported(run, "salmon_scores")["Runs"]) == {29}
    assert exported(run, "refit_risks")["start"].tolist() == list(range(1996, 2026))
    assert exported(run, "townet_by_year_type")["Years scored"].sum() == 30
    assert run.results["prey_last_year_adults"] == 2008
    assert (run.scorecard, run.warnings) == ([], [])
    assert "cannot be made" not in run.text


def test_the_pages_conclusions_follow_from_its_numbers(default_run):
    run = default_run("hindsight")
    results, text = run.results, " ".join(run.text.split())
    assert results["townet_model_error"] > 5 * results["townet_persistence_error"]
    assert "The flow model failed" in text
    assert "From 1996 it is over five times too high" in text
    assert results["salmon_past_runs_crps"] < results["salmon_reconstructed_crps"]
    assert (
        exported(run, "salmon_scores").set_index("Forecast")["Above median"]["Reconstructed"] > 0.9
    )
    for name in ("townet", "trawl"):
        assert exported(run, f"{name}_by_year_type")["Model ÷ observed"].min() > 2
    assert exported(run, "salmon_variants")["In 90% interval"].min() > 0.8
    assert "conditional on the later estimates of bass" in text
    assert "this book's own analysis" in " ".join(run.page.split())


@pytest.mark.parametrize(
    "sentence",
    [
        r"the trend are out by (.*?)\. The library gives (.*?)\. ",
        r"The best step is in (\d+), .*? The library finds (\d+),",
        r"with a slope of ([\d.]+)\. .*? The library finds \d+, \S+ and ([\d.]+)\.",
        r"scores ([\d.]+) by hand.*? gives ([\d.]+)\.",
    ],
)
def test_the_versions_by_hand_agree_with_the_library(sentence, default_run):
    by_hand, by_library = (
        [float(value) for value in re.findall(r"[\d.]+", part)]
        for part in re.search(sentence, " ".join(default_run("hindsight").text.split())).groups()
    )
    assert by_hand == pytest.approx(by_library, abs=0.011)


def test_a_rerun_uses_a_users_files_and_says_so(default_run, rerun, tmp_path, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")  # So the kernel starts processes for the refits.
    truth = pd.DataFrame([{"mu": 1.5, "delta": 0, "alpha": 0.02, "beta": 1e-4, "sigma": 0.5}])
    pike = pd.Series(np.random.default_rng(1).uniform(10, 90, 46), index=range(1985, 2031))
    first = pd.Series(4000.0, index=range(1985, 1989))
    runs = pd.concat([first, viability.simulate(truth, first, pike, 2030).iloc[0]]).round()
    # An index that the flow model gets right, and flows in a file of the user's.
    fitted = exported(default_run("hindsight"), "townet_forecast").query("1959 <= year <= 2020")

    run = rerun(
        "hindsight",
        townet_file=saved(
            fitted.assign(total=fitted["model"])[["year", "total"]], tmp_path / "a.csv"
        ),
        dayflow_files=[saved(data.load("delta_flow_monthly"), tmp_path / "gauge.csv")],
        spawners_file=saved(
            runs.drop(2024).rename_axis("Year").reset_index(name="Escapement"),
            tmp_path / "<b>creek.csv",
        ),
        predators_file=saved(
            pike.rename_axis("year").reset_index(name="predators"), tmp_path / "pike.csv"
        ),
        salmon_start=2020,
        growth_change=False,
        bass_levels=[20, 120],
        **SMALL,
    )
    assert run.results["townet_ratio"] == pytest.approx(1)
    assert run.results["townet_failed_from"] is None
    assert "flow model failed" not in run.text.lower()
    assert exported(run, "refit_risks")["start"].tolist() == [*range(2020, 2024), 2028, 2029, 2030]
    assert run.results["alpha_last"] == pytest.approx(0.02, rel=0.5)
    assert "your file gauge.csv" in run.text
    assert "your file &#60;b&#62;creek.csv" in run.text
    assert "`viability` worksheet" in run.text.split("\n\n")[0]
    assert "<b>creek" not in run.page
    assert "reconstruct" not in run.text.lower()
    assert "recomputation" not in run.text


def test_an_analysis_that_the_files_cannot_give_is_left_out_with_the_reason(rerun, tmp_path):
    recent = saved(data.load("delta_flow_monthly").query("year >= 1997"), tmp_path / "flows.csv")
    run = rerun("hindsight", dayflow_files=[recent], salmon_start=2023, **SMALL)
    assert "needs complete flows for the year classes of 1985-1989" in run.text
    assert "townet_ratio" not in run.results
    assert run.results["last_refit"] == 2025
