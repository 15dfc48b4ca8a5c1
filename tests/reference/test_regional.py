import numpy as np

from engine.distributions.registry import FAMILIES
from engine.regional.growth import growth_params
from engine.regional.homogeneity import discordancy, homogeneity
from engine.regional.region import regional_ratios, site_ratios
from tests.reference.cases import assert_matches, table_of

TOPIC = "regional"


def sites_of(case, shared):
    table, options = table_of(case, shared), case["input"]["options"]
    site = options["site_column"]
    if options["layout"] == "site_lmoments":
        return table.set_index(site)
    wide = table.assign(row=table.groupby(site).cumcount()).pivot(
        index="row", columns=site, values=case["input"]["column"]
    )
    return site_ratios(wide[table[site].unique()])


def test_matches_lmomrfa(case, shared):
    sites, options = sites_of(case, shared), case["input"]["options"]
    if options["kind"] == "discordancy":
        d, critical = discordancy(sites)
        got = {"sites": list(sites.index), "D": d, "D_critical": critical}
        got |= dict(zip(("regional_t", "regional_t3", "regional_t4"), regional_ratios(sites), strict=True))
    elif options["kind"] == "heterogeneity":
        found = homogeneity(sites, simulations=options["nsim"])
        got = {"V": found.v, **dict(zip(("H1", "H2", "H3"), found.h, strict=True))}
        got |= {**found.z.add_prefix("Z_"), **found.tau4.add_prefix("tau4_")}
        got |= dict(zip(("kappa_loc", "kappa_scale", "kappa_shape", "kappa_h"), found.kappa, strict=True))
    else:
        family, params = FAMILIES[options["distribution"]], growth_params(sites, options["distribution"])
        growth = family.quantile(1 - 1 / np.array(options["return_periods"]), *params)
        got = dict(zip(family.parameters, params, strict=True)) | {
            "growth": growth,
            "first_site_quantiles": growth * sites["mean"].iloc[0],
        }
    assert_matches(case, got)
