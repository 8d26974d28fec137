"""The charts of the lesson and of the page of checks. Each comes with its description."""

from typing import Any

import altair as alt
import numpy as np
import pandas as pd

from stripedbass.book import chance, charts, number, percent, span
from stripedbass.studies import maps
from stripedbass.studies.salmon.study import REFIT
from stripedbass.studies.synthesis.study import LINK_NAMES, Study, limits

_SLIDERS = {
    "spring_outflow": "Apr–Jul outflow (cfs)",
    "spring_exports": "Apr–Jul exports (cfs)",
    "fall_winter_exports": "Aug–Mar exports (cfs)",
}
_OMITTED = "Omits the direct effects of flow and exports on salmon"
_CURVES_DRAWN = 60


def _bass() -> alt.X:
    return alt.X("bass:Q", title="Bass of ages 3–7 (millions)", scale=alt.Scale(nice=False))


def _risk(study: Study, field: str = "risk") -> alt.Y:
    title = f"Risk in year {study.given.report_year} (%)"
    return alt.Y(f"{field}:Q", title=title, axis=alt.Axis(format=".0%"))


def estuary(study: Study) -> None:
    places = {
        "State pumps": ("Pumps", "left"),
        "Federal pumps": ("Pumps", "below"),
        "Sacramento": ("On the salmon's way", "left"),
        "Rio Vista": ("On the salmon's way", "left"),
        "Chipps Island": ("On the salmon's way", "below"),
        "Golden Gate": ("On the salmon's way", "above"),
    }
    unnamed = ("American River", "Mokelumne River")
    study.chapter.figure(
        maps.draw(study.chapter.data_folder, "estuary", places, unnamed=unnamed, height=400),
        f"**Where the three studies meet.** {maps.CREDIT['estuary']}",
        """The San Francisco Estuary. Young salmon pass Sacramento, Rio Vista, Chipps Island and the
        Golden Gate. The two pumping plants are in the south of the Delta.""",
    )


def three_series(study: Study) -> None:
    series = {
        "Aug–Mar exports (cfs)": study.record.years["fall_winter_exports"].dropna(),
        "Bass, ages 3–7 (millions)": study.salmon.predators / 1e6,
        "Salmon (thousands)": study.salmon.spawners.dropna() / 1e3,
    }
    first, last = map(int, study.salmon.spawners.index[[0, -1]])
    series = {name: values.loc[first:last] for name, values in series.items()}
    years = charts.year().scale(domain=[first, last], padding=8)
    study.chapter.figure(
        alt.vconcat(
            *(
                alt.Chart(pd.DataFrame({"year": values.index, "value": values}), height=130)
                .mark_line(point=True)
                .encode(years, alt.Y("value:Q", title=name))
                for name, values in series.items()
            )
        ),
        f"""**Water, bass and salmon,** in the years of the salmon's fit ({span([first, last])}). A
        year with no estimate of bass is filled in from its neighbours.""",
        " ".join(
            f"{name}: from {number(values.iloc[0])} to {number(values.iloc[-1])}."
            for name, values in series.items()
            if len(values)
        ),
    )


def risk_by_bass(study: Study) -> tuple[Any, str]:
    """The opening's chart, and its description."""
    low, high = limits(study.outcome.bass)
    levels = np.linspace(0, max(study.most_bass, min(high, 4 * study.most_bass)), 21)
    curves = pd.DataFrame(
        [
            (source, level / 1e6, risk.mean(), *limits(risk))
            for source, chain in study.chains.items()
            for level, risk in zip(levels, map(chain.risk, levels), strict=True)
        ],
        columns=["source", "bass", "risk", "lower", "upper"],
    )
    refit, sources = curves[curves["source"] == REFIT], list(study.chains)
    shades = dict(zip(sources, [charts.BLUE, charts.GREEN], strict=False))
    chart = alt.layer(
        alt.Chart(refit)
        .mark_area(opacity=0.15, tooltip=None)
        .encode(_bass(), _risk(study, "lower"), alt.Y2("upper:Q")),
        alt.Chart(curves)
        .mark_line()
        .encode(
            _bass(),
            _risk(study),
            charts.colors("source", shades, "Salmon model"),
            alt.StrokeDash("source:N", title="Salmon model", scale=alt.Scale(domain=sources)),
        ),
        *(charts.guide(x=min(edge, levels[-1]) / 1e6) for edge in (low, high)),
    )
    none, most = map(chance, refit["risk"].iloc[[0, -1]])
    return chart, (
        f"In the refit, the mean risk is {none} with no bass and {most} with {number(levels[-1])}."
    )


def single_draws(study: Study, caption: str) -> None:
    risks = study.chain.risks.truncate(after=int(study.most_bass), axis="columns")
    risks = risks.rename(columns=lambda bass: bass / 1e6)

    def lines(rows: pd.DataFrame, **style: Any) -> alt.Chart:
        long = rows.reset_index(names="draw").melt("draw", None, "bass", "risk")
        return alt.Chart(long).mark_line(**style).encode(_bass(), _risk(study), detail="draw:N")

    first = risks[:_CURVES_DRAWN]
    study.chapter.figure(
        lines(first, color=charts.GREY, strokeWidth=1, opacity=0.6)
        + lines(risks.iloc[[study.example.number]], color=charts.RED, strokeDash=[6, 3])
        + lines(risks.mean().to_frame().T, strokeWidth=3),
        f"""{caption} The first {len(first)} draws are grey, the one that we followed is dashed red,
        and the mean of all is blue.""",
        f"""Of {len(first)} curves, {(first.iloc[:, -1] < 0.05).sum()} stay under 5% up to the most
        bass ever counted, and {(first.iloc[:, -1] > 0.5).sum()} pass 50%.""",
    )


def link_widths(study: Study, caption: str) -> None:
    widths = study.widths
    long = widths.rename_axis("measure").reset_index().melt("measure", None, "link", "width")
    study.chapter.export("link_widths", long)
    widest = (
        f"{measure}: the {str(row.idxmax()).lower()} ({percent(row.max())})."
        for measure, row in widths.iterrows()
    )
    study.chapter.figure(
        alt.Chart(long, height=100)
        .mark_bar()
        .encode(
            alt.X("width:Q", title="Width (% of the whole chain's)", axis=alt.Axis(format=".0%")),
            alt.Y("link:N", title=None, sort=list(LINK_NAMES.values())),
            tooltip=[alt.Tooltip("width:Q", title="Width", format=".0%")],
        )
        .facet(alt.Facet("measure:N", title=None, sort=list(widths.index)), columns=2),
        caption,
        f"Bars by link, of which these are the widest. {' '.join(widest)}",
    )


def parents_and_offspring(study: Study, caption: str) -> None:
    low, high = study.fitted_range("initial_adults")
    parents = np.linspace(0, 1.1 * high, 45)
    lines = {"Flow model": study.offspring(parents), "As many as their parents": parents}
    long = (pd.DataFrame(lines, pd.Index(parents / 1e6, name="parents")) / 1e6).reset_index()
    title = "Parents (millions of legal-sized bass)"
    study.chapter.figure(
        alt.Chart(pd.DataFrame({"low": [low / 1e6], "high": [high / 1e6]}))
        .mark_rect(color=charts.GREY, opacity=0.15, tooltip=None)
        .encode(alt.X("low:Q", title=title), alt.X2("high:Q"))
        + alt.Chart(long.melt("parents", None, "line", "adults"))
        .mark_line()
        .encode(
            alt.X("parents:Q", title=title, scale=alt.Scale(nice=False)),
            alt.Y("adults:Q", title="Next generation (millions)"),
            charts.colors("line", dict(zip(lines, [charts.BLUE, charts.GREY], strict=True))),
            alt.StrokeDash("line:N", title=None, scale=alt.Scale(domain=list(lines))),
        ),
        caption,
        f"""No parents give {number(study.offspring(0))} adults, and {number(high)} parents give
        {number(study.offspring(high))}. The smallest stock fitted is {number(low)}.""",
    )


def choose_a_policy(study: Study) -> None:
    policies, given = study.policies, study.given
    study.chapter.export("policies", policies)
    # A runaway draw must not flatten every other policy.
    ceilings = {"bass": 2 * study.most_bass / 1e6, "prey": 3 * policies["prey"].median()}

    def panel(name: str, title: str, axis_title: str) -> Any:
        """One outcome against harvest, on an axis that stays still as the sliders move."""
        ceiling = max(ceilings.get(name, 100), policies[name].max())
        top = min(policies[f"{name}_upper"].max(), ceiling)
        domain = [min(float(policies[f"{name}_lower"].min()), 0), float(top)]
        y: dict[str, Any] = {"title": axis_title, "scale": alt.Scale(domain=domain)}
        base = alt.Chart().encode(
            alt.X("harvest_rate:Q", title="Extra harvest (% a year)", axis=alt.Axis(format=".0%")),
            alt.Y(f"{name}:Q", **y),
            tooltip=[
                alt.Tooltip(f"{name}:Q", title=axis_title),
                alt.Tooltip(f"{name}_lower:Q", title="Lower limit"),
                alt.Tooltip(f"{name}_upper:Q", title="Upper limit"),
            ],
        )
        band = base.mark_area(opacity=0.2, clip=True).encode(
            alt.Y(f"{name}_lower:Q", **y), alt.Y2(f"{name}_upper:Q")
        )
        fill = alt.ExprRef(f"datum.outside_fitted_range ? 'white' : '{charts.BLUE}'")
        points = base.mark_point(size=70, opacity=1, stroke=charts.BLUE, fill=fill)
        return alt.layer(band, base.mark_line(), points, title=title, height=150)

    sliders = [
        charts.slider(name, _SLIDERS[name], stops[0], stops[-1], stops.step, study.flows[name])
        for name, stops in study.stops.items()
    ]
    study.chapter.figure(
        alt.concat(
            panel("bass", "Bass of ages 3–7", "Bass (millions)"),
            panel("prey", "Prey eaten by ages 3–6", "Prey (million kg a year)"),
            panel("risk", f"Salmon risk. {_OMITTED}", "Risk (%)"),
            panel("change", f"Change from the starting policy. {_OMITTED}", "Change (points)"),
            data=policies,
            columns=2,
        )
        .transform_filter(" && ".join(f"datum.{name} == {name}" for name in _SLIDERS))
        .add_params(*sliders),
        f"""Bass, prey and the risk in year {given.report_year}, with 90% intervals. A hollow point
        has a stock outside the fitted range, and is not a finding. August–December outflow stays at
        {given.fall_outflow:,} cfs. **The chart cannot rank water policies for salmon.**""",
        f"""Four panels against the harvest, for {len(policies)} policies. The bass run from
        {number(policies["bass"].min())} to {number(policies["bass"].max())} million, and the risk
        by way of bass from {policies["risk"].min():.0f}% to {policies["risk"].max():.0f}%.""",
    )
