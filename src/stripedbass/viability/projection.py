"""The chances of quasi-extinction and recovery, by year and predator level."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice, product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from stripedbass._checks import announce, whole_number, year_list
from stripedbass._cores import cores
from stripedbass.viability._shocks import LARGEST_HAND
from stripedbass.viability._slices import slices
from stripedbass.viability._start import Start
from stripedbass.viability._trajectories import future_runs, states_held
from stripedbass.viability.dynamics import LifeCycle, parameter_array

MAX_TRAJECTORIES = 20_000
MAX_LEVELS = 50
MAX_YEARS = 300
MAX_DRAW_LEVELS = 2_000_000
MAX_RUNS = 40_000_000_000
_MAX_THREADS = 4
# A larger block would leave the cache. With a smaller one, threads queue for Python's lock.
_BLOCK_HANDS, _BLOCK_LEVELS = 2, 4
_BLOCKS_QUEUED = 64


@dataclass(frozen=True)
class Projection:
    """What the simulated trajectories did.

    Attributes
    ----------
    probabilities : pandas.DataFrame
        ``year`` (from 1), ``predators``, ``extinction`` and ``recovery``, averaged over draws.
    extinction_by_draw : pandas.DataFrame
        The chance of quasi-extinction in ``report_year``: a row a draw, a column a level.
    report_year : int
        The year of ``extinction_by_draw`` and ``added_risk``.
    """

    probabilities: pd.DataFrame
    extinction_by_draw: pd.DataFrame
    report_year: int

    def in_year(self, year: int | None = None) -> pd.DataFrame:
        """Extinction and recovery by predator level, by default in ``report_year``."""
        table = self.probabilities
        year = self.report_year if year is None else year
        whole_number("year", year, 1, int(table["year"].max()))
        return table[table["year"] == year].set_index("predators")[["extinction", "recovery"]]

    def added_risk(self, baseline: float | str) -> pd.DataFrame:
        """The paper's δ, a level's risk less the baseline's: mean and 90% interval over draws."""
        risk = self.extinction_by_draw
        if baseline not in risk.columns:
            raise ValueError(f"baseline {baseline!r} is not one of the projected predator levels")
        added = risk.sub(risk[baseline], axis=0)
        return pd.DataFrame(
            {"mean": added.mean(), "lower": added.quantile(0.05), "upper": added.quantile(0.95)}
        )


def project(
    draws: pd.DataFrame,
    recent_spawners: ArrayLike,
    predator_levels: Sequence[float] | pd.DataFrame = (0,),
    years: int = 100,
    trajectories: int = 1000,
    seed: int = 1,
    *,
    extinction_threshold: float = 200,
    extinction_runs: int = 3,
    recovery_threshold: float = 20_000,
    recovery_runs: int = 13,
    ever: bool = False,
    report_year: int | None = None,
    density_dependence: str | None = None,
    maturation: Mapping[int, float] | None = None,
    threads: int | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Projection:
    """Simulate the future from every posterior draw: steps 1-6 of Lindley and Mohr (2003).

    Every brood has the change delta, and meets a constant number of predators. All levels share
    the same shocks, so a level's result does not depend on which others are listed.

    Parameters
    ----------
    draws
        Columns ``mu``, ``delta``, ``alpha``, ``beta`` and ``sigma``. Every row is used.
    recent_spawners
        The latest runs, oldest first, at least as many as the oldest age. They count towards the
        first years' runs in a row, and may be zero. A Series indexed by year may also have gaps.
        A missing run that the future depends on is simulated from its parents in each trajectory,
        under the projected predators and with a warning. If the ages and the counts both show a
        run only every second year, as of pink salmon, the years between are not counted as runs.
    predator_levels
        Up to 50 abundances. To give each draw its own, pass a frame with a row for each draw and a
        column for each scenario; the column names then label the results.
    years, trajectories
        Length of a trajectory (up to 300), and number for each draw (up to 20,000). Levels × draws
        may be up to 2 million, and all four multiplied 40 billion.
    extinction_threshold, extinction_runs
        Quasi-extinct means this many runs in a row below the threshold.
    recovery_threshold, recovery_runs
        Recovered means this many runs in a row above the threshold. The paper gives no number;
        13 was chosen to match its Table 2.
    ever
        False asks whether the state holds in year t, and True whether it has held by year t.
    report_year
        The year kept for each draw. By default 50, or the last if that is sooner.
    density_dependence, maturation
        By default, those that ``fit`` recorded on the draws, or else the paper's.
    threads
        Up to 4. The result does not depend on it.
    progress
        Called with the draws done and their total.

    Examples
    --------
    >>> draws = pd.DataFrame([dict(mu=0, delta=0, alpha=1e-6, beta=0, sigma=0)])
    >>> project(draws, [500] * 4, [0, 1_000_000], years=20).in_year()["extinction"].tolist()
    [0.0, 1.0]
    """
    cycle = LifeCycle.of(draws, density_dependence=density_dependence, maturation=maturation)
    parameters = parameter_array(draws)
    start = Start.of(recent_spawners, cycle)
    if start.filled_years:
        gaps = year_list(start.filled_years)
        announce([f"There is no count for {gaps}. The projection simulates it from its parents."])
    labels, predators = _levels(predator_levels, len(parameters))
    years = whole_number("years", years, 1, MAX_YEARS)
    trajectories = whole_number("trajectories", trajectories, 1, MAX_TRAJECTORIES)
    if predators.size * trajectories * years > MAX_RUNS:
        raise ValueError(f"draws × trajectories × years × levels may not exceed {MAX_RUNS:,}")
    kept_year = min(50, years) if report_year is None else report_year
    kept_year = whole_number("report_year", kept_year, 1, years)
    if not 0 < extinction_threshold <= recovery_threshold < 1e20:
        raise ValueError(
            "extinction_threshold must be positive and no more than a finite recovery_threshold"
        )
    states = [
        (np.less, extinction_threshold, whole_number("extinction_runs", extinction_runs, 1, 50)),
        (np.greater, recovery_threshold, whole_number("recovery_runs", recovery_runs, 1, 50)),
    ]
    threads = cores(_MAX_THREADS) if threads is None else threads
    threads = whole_number("threads", threads, 1, _MAX_THREADS)
    hand_draws = max(1, LARGEST_HAND // trajectories)

    def run_block(block: tuple[slice, slice]) -> tuple[NDArray, NDArray]:
        rows = block[0]
        # The stream depends only on the draws, so threads may take blocks in any order.
        hands = [
            (hand, np.random.Generator(np.random.SFC64([seed, rows.start + hand.start])))
            for hand in slices(rows.stop - rows.start, hand_draws)
        ]
        runs = future_runs(start, parameters[rows], predators[block], trajectories, hands)
        shape = (predators[block].shape[1], len(parameters[rows]), trajectories)
        extinct, recovered = states_held(runs, shape, start, states, years, ever)
        counts = [np.bitwise_count(held).sum(axis=-1, dtype=int) for held in (extinct, recovered)]
        kept = np.unpackbits(extinct[kept_year - 1].view(np.uint8), axis=-1)
        return np.array(counts), kept[:, : shape[1] * shape[2]].reshape(shape).mean(axis=-1).T

    totals = np.zeros((2, years, len(labels)), dtype=int)
    by_draw = np.empty(predators.shape)
    block_draws = _BLOCK_HANDS * hand_draws
    blocks = product(slices(len(parameters), block_draws), slices(len(labels), _BLOCK_LEVELS))
    with ThreadPoolExecutor(threads) as pool:
        while queued := list(islice(blocks, _BLOCKS_QUEUED)):
            for (rows, levels), (counts, risk) in zip(
                queued, pool.map(run_block, queued), strict=True
            ):
                totals[:, :, levels] += counts
                by_draw[rows, levels] = risk
                if progress is not None and levels.stop == len(labels):
                    progress(rows.stop, len(parameters))

    extinction, recovery = totals.reshape(2, -1) / (len(parameters) * trajectories)
    cells = pd.MultiIndex.from_product([range(1, years + 1), labels], names=["year", "predators"])
    probabilities = cells.to_frame(index=False).assign(extinction=extinction, recovery=recovery)
    return Projection(probabilities, pd.DataFrame(by_draw, draws.index, labels), kept_year)


def _levels(given: Sequence[float] | pd.DataFrame, draws: int) -> tuple[pd.Index, NDArray]:
    """A label for each level, and the predators with a row for each draw."""
    values = np.asarray(given, dtype=float)
    if isinstance(given, pd.DataFrame):
        if len(given) != draws:
            raise ValueError(f"predator_levels has {len(given)} rows for {draws} draws")
    elif values.ndim != 1:
        raise ValueError("predator_levels must be a list, or a frame with a row for each draw")
    labels = pd.Index(list(given), name="predators")
    if not 1 <= len(labels) <= MAX_LEVELS or labels.has_duplicates:
        raise ValueError(f"predator_levels must have from 1 to {MAX_LEVELS} levels, none repeated")
    if draws * len(labels) > MAX_DRAW_LEVELS:
        raise ValueError(f"draws × levels may not exceed {MAX_DRAW_LEVELS:,}")
    if not (np.isfinite(values) & (values >= 0)).all():
        raise ValueError("predator_levels must be zero or more, with none missing")
    return labels, np.broadcast_to(values, (draws, len(labels)))
