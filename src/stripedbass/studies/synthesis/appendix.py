"""The tables and results of a whole run that the lesson does not show."""

import numpy as np
import pandas as pd

from stripedbass.studies.salmon.study import REFIT
from stripedbass.studies.synthesis import one_scale, tables
from stripedbass.studies.synthesis.study import Study


def write(study: Study) -> None:
    chapter = study.chapter
    chapter.export("draws", pd.DataFrame(vars(study.outcome)))
    tables.links_alone(study)

    first, heaviest = tables.every_harvest(study)[REFIT].iloc[0], study.fished(1)
    if not np.isnan(first["rate"]):
        chapter.record(bass_taken_for_first_cut=np.median(first["outcome"].harvested))
    chapter.record(
        harvest_rate_for_first_cut=first["rate"],
        first_cut_outside_fitted_range=first["outside"],
        extinction_at_full_harvest=heaviest.risk.mean(),
        full_harvest_outside_fitted_range=study.outside_fit(heaviest),
    )

    tables.later_record(study)
    scale = one_scale.OneScale(study)
    one_scale.figure(scale)
    chapter.export("one_scale", scale.grams)
    chapter.record(
        herring_share_of_ration=scale.connecticut["share"],
        salmon_share_of_ration=scale.salmon_share,
    )
