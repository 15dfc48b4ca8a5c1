"""Formulas, assumptions and sources, for the page and the report."""

METHOD = [
    "The T-year level is passed with a chance of 1/T in any year. It is no schedule: it can come twice running.",
    "The largest value of each complete year follows, in the limit, the generalized extreme value distribution (GEV): "
    "F(x) = exp(−[1 + ξ (x − μ)/σ]^(−1/ξ)), with location μ, scale σ and shape ξ. The level is μ + σ/ξ [(−ln(1 − "
    "1/T))^(−ξ) − 1]. A shape above 0 is a heavy tail; 0 is the Gumbel. The generalized normal is the three-parameter "
    "lognormal in a form that also takes negative skew.",
    "The recommended value is a Bayesian GEV. A few decades cannot fix the shape, so it starts from a prior that "
    "suits the variable. The level is the posterior median, and the limits are its percentiles.",
    "In a network with coordinates, up to 50 neighbours also inform the shape and the spread. Unlike stations count "
    "for little, and so do stations that share their storms. Rain of 2 to 10 days is the daily curve times the growth "
    "of the mean annual maximum, so durations cannot cross.",
    "Where there is no gauge, the GEV's location, spread and shape are kriged, each gauge weighted by its sampling "
    "error. Elevation is used where it predicts left-out gauges better. The limits join the errors of all three.",
    "Excesses over a high threshold u follow the generalized Pareto distribution. With λ peaks per observed year, the "
    "level is u + σ/ξ [(λT)^ξ − 1]. The Tabriz preset takes u from the GEV's location, and sets ξ to 0 unless a test "
    "rejects that. Its limits are the GPD's either way, since the test may have missed a shape.",
    "Maximum likelihood finds the parameters that make the sample most probable. L-moments match weighted averages of "
    "the ordered values, and are steadier on short records.",
    "Profile-likelihood, fiducial and studentised intervals hold the true level about as often as they claim. "
    "Percentile-bootstrap and delta intervals are narrower than they should be, above all at the top. No interval "
    "allows for a wrong family, for picking one from many, or for a changing climate.",
    "The fit assumes independent values from one unchanging distribution. Observed points are drawn at Gringorten's "
    "positions.",
    "Sources: Coles (2001), An Introduction to Statistical Modeling of Extreme Values; Hosking and Wallis (1997), "
    "Regional Frequency Analysis; Martins and Stedinger (2000) and Papalexiou and Koutsoyiannis (2013) for the prior "
    "of rain and floods; Heydari's study of the extremes of Tabriz.",
]
