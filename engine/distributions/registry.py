"""Every family that Farin can fit. A new one is a module and a line here."""

from engine.distributions import (
    crovelli,
    exponential,
    gamma,
    generalized_gamma,
    gev,
    glo,
    gno,
    gpd,
    gumbel,
    kappa,
    lognormal,
    pareto,
    pearson3,
    rayleigh,
    weibull,
)
from engine.distributions.family import METHOD_NAMES, Family
from engine.errors import InputError, require_one_of
from engine.words import listed

# For annual values. The three-parameter lognormal is the generalized normal of positive skew, so only one competes.
FOR_BLOCKS = (
    gev.FAMILY,
    gumbel.FAMILY,
    glo.FAMILY,
    gno.FAMILY,
    pearson3.FAMILY,
    pearson3.LOGARITHMIC,
    lognormal.FAMILY,
    gamma.FAMILY,
    weibull.FAMILY,
    weibull.BOUNDED,
    exponential.FAMILY,
    exponential.SHIFTED,
    rayleigh.FAMILY,
    pareto.FAMILY,
)
FOR_EXCESSES = (gpd.FAMILY, exponential.FAMILY, gamma.FAMILY, weibull.FAMILY, lognormal.FAMILY)
# The located GPD ends at the smallest value, which would flatter it in a ranking.
ON_REQUEST = (lognormal.BOUNDED, gpd.LOCATED, kappa.FAMILY, crovelli.FAMILY, generalized_gamma.FAMILY)
# The seven of the Gilan study.
FOR_DROUGHTS = (
    gamma.FAMILY,
    crovelli.FAMILY,
    rayleigh.FAMILY,
    weibull.FAMILY,
    pareto.FAMILY,
    exponential.FAMILY,
    generalized_gamma.FAMILY,
)

FAMILIES = {family.key: family for family in (*FOR_BLOCKS, *FOR_EXCESSES, *ON_REQUEST)}
PENALTIES = {("gev", "penalised"): gev.geophysical_prior}

_FAMILY_ALIASES = {"weibull": "weibull2", "pareto": "pareto1"}
_METHOD_ALIASES = {"pwm": "lmom", "pwmu": "lmom", "penalized": "penalised"}


def look_up(name: str, method: str) -> tuple[Family, str]:
    """The family and the estimator's key, or an error that lists the choices."""
    name, method = _FAMILY_ALIASES.get(name, name), _METHOD_ALIASES.get(method, method)
    require_one_of("family", name, FAMILIES)
    family = FAMILIES[name]
    if method not in family.estimators:
        known = listed(f"{key!r} ({METHOD_NAMES[key]})" for key in family.estimators)
        raise InputError(f"{family.label} has no estimator {method!r}. It has {known}.")
    return family, method
