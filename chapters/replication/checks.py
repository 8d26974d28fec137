# ---
# jupyter:
#   jupytext:
#     cell_metadata_filter: tags,-all
#     formats: ipynb,py:percent
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Checks on the book's own analysis
#
# The lessons on [hindsight](../hindsight.py) and [synthesis](../synthesis.py) rebuild no paper, so
# there are no printed numbers to hold them to. This page tests them in the other way that is open
# to us. It changes our choices of data and method, and shows which findings survive.

# %% tags=["remove-input"]
import numpy as np
import pandas as pd

from stripedbass.book import Chapter, chance, joined, number, percent, say, span

chapter = Chapter("checks")

# %% [markdown]
# ## Hindsight
#
# **What survives.** The flow model's failure on young bass appears in both surveys and in every
# type of year. The slope on flow stays above zero however the decline is described. The salmon's
# counts stay mostly inside the forecast's wide interval, whichever counts or bass we use.
#
# **What does not.** The flow model's win over the trend for adults is lost under each of four
# small changes. The year of the step depends on where the record ends, and a steady decline fits as
# well. The hatchery's effect on the rise in growth rests largely on two runs. The later estimates
# of predation rest on bass that we only assume.

# %% tags=["remove-input"]
from stripedbass.studies.hindsight import appendix, figures, flow_figures, steps, wording
from stripedbass.studies.hindsight.bass import NAMES
from stripedbass.studies.hindsight.salmon import interval, limits
from stripedbass.studies.hindsight.study import Study

study = Study(chapter)

# %% [markdown]
# ### When the flow model failed, and in what kind of year
#
# One bad year proves little. We date a failure from the first of a run of misses that lasts to the
# end of the record, and ask for at least three of them.

# %% tags=["remove-input"]
appendix.flow_failures(study)
townet, lowered = study.trials["townet"], study.papers_adjustment
adjusted = study.run(lowered).townet(study.townet)
first = townet.failed_from(2)
ratio, lower_ratio = (
    t.years["model"][first] / t.years["observed"][first] for t in (townet, adjusted)
)
official = study.run(1).townet(study.official_townet)
say(f"""The date of {first} for the townet is a near thing. That year's forecast is {ratio:.3f}
times the index, and {lower_ratio:.2f} times with the report's own adjustment of {lowered} to its
adults, which moves the date to {adjusted.failed_from(2)}. So the lesson gives the date of the
larger misses.

The failure does not rest on our recomputed years. On the official index alone
{wording.overshoot(official, "townet index")}, and with our years
{number(townet.scores["ratio"]["model"], 2)} times.""")

# %% [markdown]
# The model is too high in every [type of water year](../glossary.md#water-year-type), so the fault
# is not confined to droughts. Each mean rests on few years, and the types are not spread evenly in
# time.

# %% tags=["remove-input"]
appendix.by_year_type(study)

# %% [markdown]
# ### The adults are a blunt test
#
# The later adults are not the report's adults. Its Table 3 counts wild fish of ages 3 to 7. Our
# estimates after 1991 take in older fish, and do not separate the hatchery bass that were stocked
# from 1980 to 2001. They are not the state's official series. A year without a survey is not
# scored.

# %% tags=["remove-input"]
adults = study.trials["adults"]
chapter.figure(
    flow_figures.against_baselines(study, "adults"),
    """**Legal-sized adults (points), a substitute series, and the forecasts from 1991.** Bars reach
    one standard error each way.""",
    f"On average {wording.overshoot(adults, 'adults')}.",
)
both, blind = study.tags_over_table, study.years_without_recaptures
age_3 = study.bass_by_age.query("age == 3").set_index("year")["abundance"] / 2
say(f"""On average {wording.overshoot(adults, "adults")}. Its mean error is
{number(adults.scores["error"]["model"])} fish, beside a median standard error of
{number(study.adults_error.median())} in the estimates themselves.

We can check our method where the tags overlap Table 3, in {span(both.index)}. There it gives a
median of {(both["tags"] / both["printed"]).median():.2f} times the table's adults. The ratio of the
means is {both["tags"].mean() / both["printed"].mean():.2f}, and the correlation only
{both["tags"].corr(both["printed"]):.2f}. The last years are the weakest. In {joined(blind)} no tag
of age 3 was recaptured, yet that age supplies
{joined(map(percent, age_3[blind] / study.adults[blind]))} of the adults.""")
chapter.table(
    pd.DataFrame(
        {"Variant": label}
        | {f"Error of {kind}": error for kind, error in each.scores["error"].items()}
        | {"The model…": wording.contest(each.errors)}
        for label, each in study.adult_variants().items()
    ),
    "Mean absolute errors in adults (fish), under small changes to the test.",
    name="adult_variants",
)

# %% [markdown]
# The surveys of young bass may have changed their meaning too. Loboschefsky et al. mention a
# possible shift in where sub-adult bass live, and doubt that the trawls can give their numbers.
#
# ### Is it a step?
#
# The table sets the lesson's one step beside other shapes for the level. A second step is bound to
# fit better, since it chooses another year and another size. In the trawl it puts the two drops
# near the clam's arrival and the pelagic decline, but the townet does not agree.

# %% tags=["remove-input"]
shapes = pd.concat({NAMES[n]: steps.shapes(study.logs(n)) for n in study.indices}, names=["Series"])
labels = {
    "shape": "Level",
    "steps": "Years",
    "slope": "Slope on flow",
    "unexplained": "Unexplained",
}
chapter.table(
    shapes.assign(steps=[joined(each) if each else "–" for each in shapes["steps"]])
    .reset_index()
    .rename(columns=labels),
    "Log index on log outflow, with several shapes for the level.",
    name="step_shapes",
    formats={"Slope on flow": ".2f", "Unexplained": ".0%"},
)
for name in study.indices:
    chosen = [f"{year} (with data to {end})" for year, end in study.best_years(name).items()]
    logs = study.logs(name)
    changes = (logs - logs.set_axis(logs.index + 1)).dropna()
    say(f"""**{NAMES[name]}.** As the record grows, the best step moves through {joined(chosen)}.
    Changes from one year to the next, which a slow decline hardly touches, give a slope on flow of
    {"{:.2f} ± {:.2f}".format(*steps.slope_with_error(changes))}.""")

# %% [markdown]
# Shorter records choose earlier steps, as they would if the decline came in stages. The size of
# the slope also depends on the shape chosen, though its sign does not. All these standard errors
# treat the years as independent, so they are rough.
#
# An absolute error is ruled by the years with the most fish. On logarithms, every year counts
# alike.

# %% tags=["remove-input"]
chapter.table(
    study.step_scores(logarithms=True),
    """The lesson's forecasts of young bass, scored by the typical factor of a miss (a geometric
    mean). A perfect forecast scores 1.""",
    name="step_factors",
    formats=dict.fromkeys([NAMES["townet"], NAMES["trawl"]], ".1f"),
)
for name in study.indices:
    errors = study.step_errors(name, logarithms=True)[steps.YEARLY].rename(columns=str.lower)
    rank = wording.contest(errors[["flow and a step", "flow alone", "persistence"]])
    say(f"Remade every year on the {NAMES[name].lower()}, the step {rank}.")

# %% [markdown]
# ### Other counts of salmon, and other bass
#
# The official count moved from the dam at Red Bluff to a survey of carcasses in 2001. The dam count
# went on until 2008, so we can score against each. We can also leave out
# [jacks](../glossary.md#jack) where they are known, and swap the assumed bass for others. Counts
# from 2009 are preliminary, and that of 2025 has one source.

# %% tags=["remove-input"]
appendix.salmon_variants(study)
ratio = study.both_counts["total_escapement"] / study.both_counts["red_bluff_count"]
since = study.spawners.loc[study.given.salmon_start - 1 :]
say(f"""In {span(ratio.index)} the carcass survey gives from {number(ratio.min(), 2)} to
{number(ratio.max(), 2)} times the dam count, with a geometric mean of
{number(np.exp(np.log(ratio).mean()), 2)}. We apply no correction. The model takes every count as
exact, so it reads such disagreement as real swings in the run.

The paper's concern is [quasi-extinction](../glossary.md#quasi-extinction): three runs in a row
below 200. The reconstructed forecast puts the chance of that at some time by {study.last_run} at
{chance(study.risk_so_far)}. (The paper's own risks are for the state in year 50.) The smallest run
since the start was {since.min():,.0f}. One outcome cannot tell us whether the chance was right.""")

# %% [markdown]
# The test is not quite blind. The paper does not state its last year of data, and was accepted in
# 2002; we infer 1996 from its Table 1. Also, each estimate of bass uses tags returned over the next
# few years, so it was not final in the year that it describes. And since our counts include jacks,
# the reconstructed forecast looks too low by more than it is.
#
# ### What each new run would have taught
#
# Here we refit the salmon model in every year, each time with only the counts and estimates up to
# that year. We follow the predation rate $\alpha$, the change in growth $\Delta$, and the risk of
# quasi-extinction 50 years on.

# %% tags=["remove-input"]
alpha, delta, risks = study.track("alpha"), study.track("delta"), study.risks
first, last = risks.index[[0, -1]]
tracks, risk_lines = figures.refit_tracks(study)
assumed = f"Past the upright line, the fits assume the bass of {study.predators.index[-1]}."
changes = " ".join(
    f"{title} is {interval(track.loc[first])} in {first} and {interval(track.loc[last])} in {last}."
    for title, track in {"Per million bass, α": alpha * 1e6, "Δ": delta}.items()
)
chapter.figure(tracks, f"**Medians and 90% intervals from each refit.** {assumed}", changes)
say(f"""{changes} In {(alpha["maximum_likelihood"] == 0).sum()} of the {len(alpha)} refits the
likelihood is highest with no predation at all.""")

# %% [markdown]
# The prior forbids a negative $\alpha$, so an interval above zero is no evidence that bass matter.
# Nor is a move in $\alpha$ a finding about bass: the estimates for 2005–08 rest on few tags, and
# after them we only assume a number. Read the risks for their movement and not their level, since
# the [salmon lesson](../salmon.py) shows that our substitute counts give a lower risk than the
# paper's.

# %% tags=["remove-input"]
courses = " ".join(
    f"""With {level}, the risk is {chance(risk[first])} in the refit of {first} and
    {chance(risk[last])} in that of {last}. It ranges from {chance(risk.min())} to
    {chance(risk.max())}."""
    for level, risk in risks.items()
)
chapter.figure(risk_lines, f"**The risk of quasi-extinction from each refit.** {assumed}", courses)
say(courses)
appendix.last_refit_variants(study)

# %% [markdown]
# The refits allow a sharper test than one long forecast. Each predicts the run three years after
# its own start, one generation on.

# %% tags=["remove-input"]
appendix.generation_ahead(study)
ahead = study.generation_ahead
yearly, model = pd.DataFrame({name: each["crps"] for name, each in ahead.items()}), ahead["model"]
say(f"""A generation ahead, the model {wording.contest(yearly)}. The count falls below its 90%
interval in {joined(model.query("observed < lower").index)}, and above it in
{joined(model.query("observed > upper").index)}.""")
chapter.figure(
    figures.fan_with_slider(study),
    """**The forecast that a reader in each year would have been given**: the median, the 50% and
    90% intervals, and the counts. Move the start to see which forecasts miss the next few runs.""",
    f"A slider picks one of {len(risks)} simulated forecasts, started in {span(risks.index)}.",
)

# %% [markdown]
# ### The hatchery, without its two largest shares
#
# Hatchery fish made up most of the runs of 2017 and 2018, and far less of any earlier one. Here we
# repeat the lesson's comparison with the fit ended just before them.

# %% tags=["remove-input"]
every, wild = (limits(study.growth(2016, share)) for share in (None, study.hatchery_share))
say(f"""With the runs to 2016, Δ is {interval(every)} for all returns, and {interval(wild)} for
those born in the river.""")

# %% [markdown]
# Both intervals exclude zero, so it is those two runs that reopen the question. We have no shares
# after 2018, and cannot say whether they were exceptions. The share is of the spawners in the
# river, and we apply it to a total that also holds the fish taken into the hatchery.
#
# ### The tagged smolts, with other numbers of bass
#
# The estimates of bass end in 2008 and the tags begin in 2013, so the lesson has to assume a number
# of bass. Causes of death multiply survivals, and so add their logarithms. On that scale bass make
# up $\alpha S / (-\ln s)$ of the mortality of a release whose survival is $s$.

# %% tags=["remove-input"]
survival, alphas = 1 - study.smolts["died"], study.posteriors[study.main][0]["alpha"]
chapter.table(
    pd.DataFrame(
        {
            "Bass": bass,
            "Eaten (%), with 90% interval": interval(study.share_eaten(bass) * 100),
            "Bass's part of the mortality": alphas.median() * bass / -np.log(survival.median()),
            "Draws that exceed the best release's deaths": (
                np.exp(-alphas * bass) < survival.max()
            ).mean(),
        }
        for bass in sorted([study.assumed_bass, *study.given.bass_levels])
    ),
    f"""The reconstructed posterior against {len(survival)} estimates of survival, whose median is
    {percent(survival.median())} and whose best is {percent(survival.max())}. Bass's part is for the
    median α and the median release.""",
    name="smolts_and_bass",
    formats={
        "Bass's part of the mortality": ".0%",
        "Draws that exceed the best release's deaths": ".1%",
    },
)

# %% [markdown]
# So the tags trim only the top of the posterior, and only if bass are very many. Even that assumes
# that $\alpha$ is the same in every year and that all of it acts above Benicia. The estimates for
# 2013–23 are preliminary, and do not allow for failed tags or for tags that travel on inside a
# predator. Those for 2024–25 are minimum survivals over a whole season.
#
# ### How much did the bass eat afterwards?
#
# [Loboschefsky et al. (2012)](../references.md#loboschefsky2012) made no forecast, so there is
# nothing to score. They stopped at 2004 for adults and 2003 for
# [sub-adults](../glossary.md#sub-adult). We run the model of the
# [bioenergetics lesson](../bioenergetics.py), with its substitute inputs, for as long as the
# lengths and the numbers of fish allow.

# %% tags=["remove-input"]
chapter.figure(
    figures.prey_demand(study.prey_demand),
    """**[Prey demand](../glossary.md#prey-demand), carried on** past the end of the paper (upright
    line). The 95% bands reflect only errors in the numbers of fish.""",
    f"Yearly prey eaten by adult and by sub-adult bass in {span(study.prey_demand['year'])}.",
)
appendix.prey_demand(study)
recent = study.recoveries.query("year > 2004 and age == '3'")
say(f"""Do not read a trend into the added years. Their estimates of age-3 bass rest on
{joined(f"{count:.0f}" for count in recent["recaptured"])} recaptured tags, in
{joined(recent["year"])}, and the sub-adults are worked back from those estimates. The last listed
diet is assumed to go on.""")

# %% [markdown]
# ## Synthesis
#
# **What survives.** Joining the three models changes none of them. Stomachs and the energy budget
# do not conflict, under either reconstruction of the herring study.
#
# **What does not.** The stock's resilience to a heavy harvest comes from the form of a regression.
# The harm that bass do to salmon comes from a prior. And the refitted flow model fails on later
# young bass as the printed one does.

# %% tags=["remove-input"]
from stripedbass import flow
from stripedbass.studies.herring.study import Study as HerringStudy
from stripedbass.studies.salmon.predation import unbounded_alpha
from stripedbass.studies.salmon.study import Study as SalmonStudy
from stripedbass.studies.synthesis import checks, figures, one_scale, tables
from stripedbass.studies.synthesis.study import Study, with_interval

study = Study(chapter)

# %% [markdown]
# ### Does each link give its own lesson's result?
#
# We hold the other links at the values that a lesson uses, and set the chain's answer beside that
# lesson's. The two risks come from separate simulations, and so can differ a little. Agreement
# tests our joins, and says nothing for the models themselves.

# %% tags=["remove-input"]
tables.links_alone(study, checks.own_lessons(study))
yearly = study.record.by_age.dropna().sum(axis=1) / flow.legal_adults(study.abundance)
say(f"""The one conversion between the links is from legal-sized bass to all those of ages 3 to 7.
It multiplies by {study.bass_per_adult:.2f}, and by {yearly.min():.2f} to {yearly.max():.2f} in
single years. Without it the salmon model would miss {percent(1 - 1 / study.bass_per_adult)} of the
bass.""")

# %% [markdown]
# ### Heavy harvests
#
# The lesson gives only the harvests that leave a stock like those that the flow model was fitted
# to. Here are the rest, and the same search under the reconstructed salmon model.

# %% tags=["remove-input"]
tables.every_harvest(study)
at_estimate = study.chain.varying()
unfished, fished = (study.fished(rate, at_estimate).legal_adults.item() for rate in (0, 1))
spared = fished / study.offspring(fished)
say(f"""At the refit's estimate the stock settles at {number(unfished)} adults, and no parents at
all would give {number(study.offspring(0))}. If anglers take every legal-sized bass, it settles at
{number(fished)}, and no parents would give {number(spared * study.offspring(0))} of those. So
**the stock cannot collapse, and its resilience is an artefact**. The smallest stock fitted is
{number(study.ranges["lowest"]["initial_adults"])}. In particular, "out of reach" does not show that
no real harvest could make such a cut.""")

# %% [markdown]
# ### How much of the bass's effect is the prior?
#
# Every gain in that table assumes that bass harm salmon, because the prior allows only a positive
# predation rate $\alpha$. We can take the bound away and find the peak of the likelihood again.

# %% tags=["remove-input"]
free, drawn = unbounded_alpha(SalmonStudy(chapter)), 1e6 * study.posterior.draws["alpha"]
say(f"""The chain's draws put $\\alpha$ at {with_interval(drawn, "{:.2f}".format)} per million bass.
Without the bound the peak is at {number(1e6 * free.value)}, with a standard error of
{number(1e6 * free.standard_error, 2)}. So the draws are the tail of a likelihood that the prior has
cut at zero, and their upper limit is no ceiling set by the data. A negative value suggests that
bass are standing in for something else that changed in those years, and not that they help
salmon.""")

# %% [markdown]
# ### Does the refit forecast any better than the printed model?
#
# Each runs on from the last year that any of its equations has seen, with the flows that came. The
# townet index here is the agency's, without our extension.

# %% tags=["remove-input"]
young = tables.later_record(study)["Refit", checks.TOWNET]
say(f"""The refit misses the townet index by more than a factor of two in every year scored from
{young.failed_from(2)}, and of five from {young.failed_from(5)}. None of this error is in the
chain's intervals.""")

# %% [markdown]
# ### Do three ways of measuring predation agree?
#
# The studies open stomachs, balance an energy budget, or fit a time series. We put all three on one
# scale, the grams that one bass eats in a day.
#
# A stomach is taken to hold one day's meals. For the same Connecticut bass, the budget gives the
# upkeep that just pays for respiration, and the ration at the feeding level $p$ of the estuary's
# adults. The time series gives $J\,(1 - e^{-\alpha S})/S$ salmon for each bass in a year, where $J$
# is the number of young salmon and $S$ the number of bass in the last year fitted.
#
# That needs five quantities from outside the papers, which the caption lists and a rerun of the
# lesson can change. Four are **assumptions, not measurements**. The fifth, $J$, is close to the
# National Marine Fisheries Service's estimate of young winter-run entering the Delta from the 1996
# [brood](../references.md#sacpas). Other broods differ more than tenfold, and fish eaten
# upstream are not in it.

# %% tags=["remove-input"]
scale = one_scale.OneScale(study)
one_scale.figure(scale)
average, main = scale.connecticut, scale.average_bass(scale.smooth.classes, main_eaters=True)
ensemble = HerringStudy(chapter).classes
say(f"""
    **Stomachs and budget.** The average Connecticut bass holds {number(average["herring_g"], 2)} g
    of herring, against a ration of {number(average["ration_g"], 2)} g. So herring supply
    {percent(average["share"])} of the ration, and {percent(main["share"])} for the main eaters, of
    650–999 mm. That is with one smooth reconstruction. The mean of the herring lesson's ensemble
    gives {percent(scale.average_bass(ensemble)["share"])} and
    {percent(scale.average_bass(ensemble, main_eaters=True)["share"])}. All these shares are in
    proportion to the herring's assumed weight, and borrow $p$ from bass of ages 3 to 6 on another
    coast.

    **Time series and budget.** The draws of $\\alpha$ mean
    {with_interval(scale.salmon_per_bass, lambda salmon: number(salmon, 2))} winter-run salmon for
    each bass in a year, though the prior shapes both ends of that interval. The median is 1 part in
    {number(1 / scale.salmon_share, 2)} of a bass's food by weight. Stomachs opened evenly through
    the year would show one such salmon in every
    {number(365 / np.median(scale.salmon_per_bass), 2)}.
""")

# %% [markdown]
# One prey cannot exceed the whole ration, so the budget could have conflicted with the other two
# methods, and it does not. That is a weak test, and it confirms neither. The rarer the prey, the
# less it says: a share of the diet too small to see can be a large share of the prey's population.
