import tracemalloc

import numpy as np
import pandas as pd
import pytest
from benchmarks.plain_viability import BASS_LEVELS, RECENT_RUNS, plain_projection
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from stripedbass.viability import project, simulate


def draws_of(count=1, **changes):
    typical = {"mu": -0.5, "delta": 0.7, "alpha": 2e-7, "beta": 1e-5, "sigma": 1.2}
    draws = pd.DataFrame([typical | changes] * count)
    draws.attrs["life_cycle"] = {"density_dependence": "ricker", "maturation": {3: 0.89, 4: 0.11}}
    return draws


def as_array(projection):
    table = projection.probabilities
    return table[["extinction", "recovery"]].to_numpy().T.reshape(2, table["year"].max(), -1)


@pytest.mark.parametrize(
    ("form", "ever"), [("ricker", False), ("ricker", True), ("beverton-holt", False)]
)
def test_agrees_with_a_plain_loop(form, ever):
    draws = pd.concat([draws_of(), draws_of(mu=0.2, sigma=0.8), draws_of(mu=-1, beta=0)])
    arguments = (draws, RECENT_RUNS, [0, 3e6], 50, 6000, 1)
    fast = project(*arguments, density_dependence=form, ever=ever)
    assert as_array(fast) == pytest.approx(plain_projection(*arguments, form, ever), abs=0.015)


@given(
    mu=st.floats(-1, 2),
    beta=st.floats(0, 2e-5),
    recent=st.lists(st.integers(1, 50_000), min_size=4, max_size=4),
    ever=st.booleans(),
)
def test_without_shocks_it_equals_a_plain_loop(mu, beta, recent, ever):
    draws = draws_of(mu=mu, delta=0.013, beta=beta, sigma=0)
    arguments = (draws, recent, [0, 2e6], 25, 3, 1)
    assert (
        as_array(project(*arguments, ever=ever)) == plain_projection(*arguments, ever=ever)
    ).all()


@pytest.mark.parametrize("score", [-3, -1, 0, 2])
def test_one_generation_is_lognormal(score):
    found = project(
        draws_of(20, mu=0, delta=0, beta=0),
        [1000],
        [0],
        1,
        20_000,
        maturation={1: 1.0},
        extinction_threshold=1000 * np.exp(1.2 * score),
        extinction_runs=1,
    )
    chance = stats.norm.cdf(score)
    error = np.sqrt(chance * (1 - chance) / 400_000)
    assert found.in_year()["extinction"][0] == pytest.approx(chance, abs=4 * error)


def test_one_seed_gives_one_result_whatever_the_threads_and_other_levels():
    arguments = {"draws": draws_of(200), "recent_spawners": RECENT_RUNS, "years": 8}
    alone = project(**arguments, predator_levels=[3e6], threads=1).extinction_by_draw
    among = project(**arguments, predator_levels=[0, 1, 2, 3, 4, 3e6], threads=3).extinction_by_draw
    other = project(**arguments, predator_levels=[3e6], seed=2).extinction_by_draw
    assert alone[3e6].equals(among[3e6])
    assert not alone.equals(other)
    assert not np.array_equal(alone[:65], alone[65:130])


def test_a_series_counts_towards_runs_in_a_row_only_since_its_last_gap():
    steady = draws_of(mu=0, delta=0, beta=0, sigma=0)
    runs = pd.Series(30_000.0, index=range(1970, 1997))
    first_years = [
        project(steady, series, [0], 20, 1).probabilities.query("recovery == 1")["year"].min()
        for series in (runs, runs.drop(1990), runs.mask(runs.index == 1990))
    ]
    assert first_years == [1, 7, 7]


def test_each_draw_can_have_its_own_predators():
    draws = draws_of(2)
    shared = project(draws, RECENT_RUNS, [0, 3e6], 30, 301)
    own = project(draws, RECENT_RUNS, pd.DataFrame({"policy": [3e6, 0]}), 30, 301)
    risk = shared.extinction_by_draw
    assert own.extinction_by_draw["policy"].tolist() == [risk[3e6][0], risk[0][1]]
    assert own.in_year().index.tolist() == ["policy"]


def test_added_risk_is_the_difference_of_the_probabilities(winter_run_posterior):
    done = []
    found = project(
        winter_run_posterior.draws[:700],
        RECENT_RUNS,
        BASS_LEVELS,
        60,
        100,
        progress=lambda *counts: done.append(counts),
    )
    risk, added = found.in_year(50)["extinction"], found.added_risk(512_000)
    assert added["mean"].to_numpy() == pytest.approx((risk - risk[512_000]).to_numpy())
    assert added["lower"][3_000_000] < added["mean"][3_000_000] < added["upper"][3_000_000]
    assert len(done) > 1
    assert done[-1] == (700, 700)
    with pytest.raises(ValueError, match="baseline 5"):
        found.added_risk(5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", ["ricker", "beverton-holt", "none"])
@pytest.mark.parametrize("beta", [0, 1e-42])
@pytest.mark.parametrize(
    ("mu", "expected"), [(1000, [0, 1]), (78, [0, 1]), (5, [0, 1]), (-200, [1, 0])]
)
def test_runaway_growth_and_collapse_do_not_overflow(form, beta, mu, expected):
    found = project(draws_of(mu=mu, beta=beta), RECENT_RUNS, [0], 300, 10, density_dependence=form)
    assert found.in_year(300).loc[0].tolist() == expected


@pytest.mark.filterwarnings("error")
def test_a_brood_crowded_to_nothing_is_extinct():
    arguments = (draws_of(beta=1), [1e6] * 4, [0], 12, 100)
    assert as_array(project(*arguments))[0, 2:].min() == 1


def test_the_form_of_the_fit_travels_with_its_draws():
    draws = draws_of(4, mu=2, beta=2e-4)
    arguments = (RECENT_RUNS, [0], 40, 200)
    as_ricker = as_array(project(draws[:2], *arguments))
    as_named = as_array(project(draws[:2], *arguments, density_dependence="beverton-holt"))
    draws.attrs["life_cycle"] = {"density_dependence": "beverton-holt"}
    assert (as_array(project(draws[:2], *arguments)) == as_named).all()
    assert (as_ricker != as_named).any()


def test_memory_does_not_grow_with_the_draws():
    peaks = []
    for count in (65, 650):
        tracemalloc.start()
        project(draws_of(count), RECENT_RUNS, BASS_LEVELS, 5, threads=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


def test_simulate_agrees_with_project_under_constant_predators():
    start = pd.Series(RECENT_RUNS, index=range(1993, 1997))
    runs = simulate(
        draws_of(), start, pd.Series(2e6, index=range(1994, 2030)), 2026, trajectories=20_000
    )
    risk = project(draws_of(), start[::-1], [2e6], 30, 20_000, extinction_runs=1).probabilities
    assert (runs < 200).mean().to_numpy() == pytest.approx(risk["extinction"].to_numpy(), abs=0.02)


def test_simulate_gives_a_brood_the_predators_of_the_next_year():
    draws = draws_of(mu=0, delta=np.log(3), alpha=np.log(2), beta=0, sigma=0)
    start = pd.Series(100.0, index=range(1986, 1990))
    bass = pd.Series([0, 1, 0, 0], index=range(1987, 1991))
    assert simulate(draws, start, bass, 1992).loc[0].tolist() == pytest.approx([55.5, 94.5, 278])
    with pytest.raises(ValueError, match="predators has no value for 1991"):
        simulate(draws, start, bass, 1993)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"draws": draws_of().drop(columns="beta")}, "no column 'beta'"),
        ({"draws": draws_of(sigma=np.nan)}, "missing or infinite sigma"),
        ({"draws": draws_of(alpha=-1)}, "negative alpha"),
        ({"draws": draws_of()[:0]}, "no rows"),
        ({"recent_spawners": [1, 2, 3]}, "last 4 runs"),
        ({"recent_spawners": [1, 2, -1, 4]}, "zero or more"),
        ({"recent_spawners": pd.Series(5, index=[1990, 1991, 1993, 1994])}, "no count for 1992"),
        ({"recent_spawners": [5, 5, 5, 5, None]}, "none missing"),
        ({"recent_spawners": pd.Series(5, index=range(1992, 1995))}, "no count for 1991"),
        ({"predator_levels": [5, 5]}, "none repeated"),
        ({"predator_levels": [-1]}, "zero or more"),
        ({"predator_levels": pd.DataFrame({"policy": [1, 2]})}, "2 rows for 1 draws"),
        ({"years": 0}, "years must"),
        ({"trajectories": 2.5}, "trajectories must"),
        ({"draws": draws_of(30_000), "trajectories": 20_000}, "may not exceed"),
        ({"extinction_threshold": 30_000}, "extinction_threshold"),
        ({"report_year": 101}, "report_year"),
    ],
)
def test_unusable_input_is_refused_by_name(change, cause):
    arguments = {"draws": draws_of(), "recent_spawners": RECENT_RUNS, "predator_levels": [0]}
    with pytest.raises(ValueError, match=cause):
        project(**arguments | change)
