"""Each shortcut taken for speed, against the exact thing that it stands for."""

import subprocess
import sys
from itertools import islice

import numpy as np
import pandas as pd
import pytest
from arviz_stats.base import array_stats
from benchmarks.plain_viability import BASS_LEVELS, RECENT_RUNS
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal, stats

from stripedbass.viability import _rough_exp, project
from stripedbass.viability._diagnostics import convergence
from stripedbass.viability._shocks import BEST_LUCK, _deck, standard_normals
from stripedbass.viability.lognormal_sum import log_density_of_log_sum


@given(
    seed=st.integers(0, 10**6),
    memory=st.floats(-0.5, 0.99),
    length=st.integers(63, 300),
    bits=st.sampled_from([0, 30]),
)
def test_diagnostics_equal_those_of_arviz(seed, memory, length, bits):
    """On whole numbers, ArviZ's distances from the median have no rounding error."""
    noise = np.random.default_rng(seed).standard_normal((8, length))
    chains = np.round(2**bits * signal.lfilter([1], [1, -memory], noise))
    expected = [float(array_stats.rhat(chains)), float(array_stats.ess(chains))]
    assert convergence(chains) == pytest.approx(expected, rel=1e-9)


@given(seed=st.integers(0, 10**6), unit=st.floats(1e-7, 1e3))
def test_diagnostics_do_not_depend_on_how_the_median_is_rounded(seed, unit):
    """Processors round differently, and an R-hat that crosses its limit changes every draw."""
    chains = np.random.default_rng(seed).normal(3, np.linspace(0.5, 1.5, 8)[:, None], (8, 64))
    assert convergence(unit * chains) == convergence(chains)


@given(seed=st.integers(0, 10**6), sigma=st.floats(0.02, 4), gap=st.floats(-6, 6))
def test_the_samplers_single_precision_density_is_within_1e_4(seed, sigma, gap):
    scores = np.random.default_rng(seed).uniform(-5, 5, 20)
    cells = [np.logaddexp(0, side) + scores * sigma for side in (gap, -gap)] + [np.full(20, sigma)]
    exact = log_density_of_log_sum(*cells)
    assert log_density_of_log_sum(*cells, np.float32) == pytest.approx(exact, abs=1e-4)


def test_dealt_shocks_are_normal_and_independent():
    shocks = np.array(list(islice(standard_normals(np.random.default_rng(1), (500,)), 400)), float)
    assert _deck().max() < BEST_LUCK
    assert stats.kstest(shocks.ravel(), "norm").pvalue > 0.01
    assert abs((shocks[1:] * shocks[:-1]).mean()) < 0.01
    # If trajectories shared their luck, the years' means would scatter more than this.
    assert shocks.mean(axis=1).std() == pytest.approx(500**-0.5, rel=0.15)


@given(mean=st.floats(-20, 20), sigma=st.floats(_rough_exp.SMALLEST_SIGMA, 3))
def test_the_rough_exponential_keeps_a_broods_log_mean_and_spread(mean, sigma):
    normal = stats.norm.ppf((np.arange(50_000) + 0.5) / 50_000)
    logs = mean + np.sqrt(sigma**2 - _rough_exp.RIPPLE_VARIANCE) * normal
    scaled = (_rough_exp.SCALE * (logs + _rough_exp.OFFSET)).astype(np.float32)
    _rough_exp.in_place(scaled)()
    found = np.log(scaled.astype(float))
    assert np.abs(found - logs).max() < 0.04
    assert found.mean() == pytest.approx(mean, abs=1e-4)
    assert found.std() == pytest.approx(sigma, rel=5e-4)


@pytest.mark.parametrize(
    ("mu", "sigma", "model"),
    [
        (0.1, 1.2, {}),
        (0.1, 0.4, {"density_dependence": "beverton-holt"}),
        (0.1, 0.4, {"density_dependence": "none", "maturation": {2: 1.0}}),
        # The hardest case: one age, the least luck, and a threshold amid the runs.
        (1.0, 0.4, {"maturation": {3: 1.0}, "recovery_threshold": 1e5, "recovery_runs": 1}),
    ],
)
def test_the_rough_exponential_moves_no_chance_by_more_than_0_002(mu, sigma, model, monkeypatch):
    draws = pd.DataFrame([{"mu": mu, "delta": 0, "alpha": 2e-7, "beta": 1e-5, "sigma": sigma}] * 8)
    arguments = (draws, RECENT_RUNS, BASS_LEVELS, 50, 20_000)
    rough = project(*arguments, **model).probabilities
    monkeypatch.setattr(_rough_exp, "SMALLEST_SIGMA", np.inf)
    exact = project(*arguments, **model).probabilities
    assert 0 < (rough - exact).abs().max(axis=None) < 0.002


def test_importing_the_model_loads_no_slow_package():
    code = "import sys, stripedbass.viability; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    assert b"stripedbass.viability" in loaded.split()
    assert not {b"arviz_stats", b"scipy.stats", b"scipy.optimize"} & set(loaded.split())
