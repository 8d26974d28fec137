"""The notebooks of one build share a calculation only if it would come out the same."""

import os
import sys
import time
from types import ModuleType

import numpy as np
import pandas as pd
import pytest

from stripedbass import viability
from stripedbass._locations import REUSE_VARIABLE
from stripedbass.book import reuse
from stripedbass.book.reuse import reused
from stripedbass.book.running.cache import Cache
from stripedbass.book.running.execute import execute
from stripedbass.book.running.source import Book

MODEL = """
import warnings
calls = []
def model(values, seed=1, progress=None, during=None):
    calls.append(values)
    warnings.warn("too few fish", UserWarning)
    if during:
        during()
    return [values, seed]
"""
pytestmark = pytest.mark.filterwarnings("ignore:too few fish")


@pytest.fixture
def library(tmp_path, monkeypatch):
    """A module that counts the calls to its model, loaded in a build that has just begun."""
    module = ModuleType("stripedbass.counting")
    module.__file__ = str(tmp_path / "counting.py")
    (tmp_path / "counting.py").write_text(MODEL)
    exec(MODEL, vars(module))
    monkeypatch.setitem(sys.modules, module.__name__, module)
    monkeypatch.setenv(REUSE_VARIABLE, str(tmp_path / "build"))
    time.sleep(0.02)  # A file's time is coarser than the clock.
    reuse.begin(tmp_path / "build")
    return module


def test_a_repeat_gets_its_own_copy_and_the_same_warning(library):
    for progress in (print, lambda: None, None):
        with pytest.warns(UserWarning, match="too few fish") as raised:
            found = reused(library.model)([3], seed=2, progress=progress)
        assert (found, len(raised)) == ([[3], 2], 1)
        found[0].append("spoiled")
    assert len(library.calls) == 1


def test_any_difference_in_the_arguments_counts(library):
    frame = pd.DataFrame({"fish": np.arange(5000.0)})
    labelled, nudged = frame.copy(), frame.copy()
    labelled.attrs["life_cycle"] = "none"
    nudged.loc[2500, "fish"] = np.nextafter(2500, 0)
    others = [frame.rename(columns=str.upper), frame.set_axis(frame.index + 1), frame.astype(int)]
    different = [frame, labelled, nudged, *others, frame["fish"], 1, 1.0, True, "1"]
    for values in different * 2:
        reused(library.model)(values)
    reused(library.model)(frame, seed=2)
    assert len(library.calls) == len(different) + 1


def test_a_failure_is_not_kept_and_its_warnings_are_given(library):
    for _ in range(2):
        with pytest.warns(UserWarning, match="too few fish"), pytest.raises(SystemExit):
            reused(library.model)(1, during=sys.exit)
    assert len(library.calls) == 2


def test_nothing_is_taken_or_kept_once_the_library_has_been_edited(library):
    reused(library.model)("before")
    kept = os.listdir(os.environ[REUSE_VARIABLE])
    os.utime(library.__file__, (0, 0))  # As when an old version is copied back with its date.
    for values in ("before", "after"):
        reused(library.model)(values)
    assert library.calls == ["before", "before", "after"]
    assert os.listdir(os.environ[REUSE_VARIABLE]) == kept


def test_a_notebooks_own_function_is_never_shared(library):
    counter = iter(range(2))
    assert [reused(lambda: next(counter))() for _ in range(2)] == [0, 1]


def test_a_real_fit_and_its_projection_come_back_whole(library):
    random, years = np.random.default_rng(1), range(1970, 2000)
    runs = pd.Series(random.lognormal(8, 1, 30), years)
    plain, _, again = (
        fit(runs, None, "none", None, draws=500, maturation={2: 1})
        for fit in (viability.fit, reused(viability.fit), reused(viability.fit))
    )
    assert again.summary().equals(plain.summary())
    assert again.predict().equals(plain.predict())
    assert again.draws.to_csv() == plain.draws.to_csv()


@pytest.mark.book
def test_a_build_shares_among_its_notebooks_but_not_with_a_run_or_the_next_build(tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "chapters").mkdir()
    (tmp_path / "_toc.yml").write_text("chapters:\n- file: chapters/a\n- file: chapters/b\n")
    for name in "ab":
        (tmp_path / "chapters" / f"{name}.py").write_text(
            """# %%
import pandas as pd
from stripedbass import viability
from stripedbass.book import Chapter
from stripedbass.book.reuse import reused

steps, draws = [], pd.DataFrame([dict(mu=0, delta=0, alpha=0, beta=0, sigma=1)])
found = reused(viability.project)(draws, [500] * 4, progress=lambda *done: steps.append(done))
Chapter("any").record(risk=found.in_year()["extinction"][0], computed=bool(steps))
"""
        )
    book = Book(tmp_path)
    for folder in ("first", "second"):
        cache = Cache(book, tmp_path / folder)
        found = [run.record["results"] for run in cache.get_all(jobs=1).values()]
        assert sorted(results["computed"] for results in found) == [False, True]
        first, second = (cache.stored(source).record["dependencies"] for source in book.chapters())
        assert first == second
        assert "library:viability/_trajectories.py" in first
    alone = execute(book.chapter("a"), page=False).record["results"]
    assert alone == {"risk": found[0]["risk"], "computed": True} == found[1] | {"computed": True}
