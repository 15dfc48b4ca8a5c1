"""Formulas, assumptions and sources, for the page and the report."""

METHOD = [
    "Forty candidates run from the mean + 2 standard deviations of the wet days to the median annual maximum. The "
    "scan stops where fewer than 15 peaks remain, and a choice needs five candidates from itself upward.",
    "MRL (mean residual life): a weighted line is fitted to the mean excess from each candidate upward; the choice is "
    "the first local minimum of its error.",
    "TC (threshold choice): the lowest candidate whose GPD shape lies within the 95% interval of every higher one.",
    "DI (dispersion index): the candidate whose yearly counts are closest to Poisson, with variance over mean of 1.",
    "CPOT is the mean of those three. p95 and p99 are percentiles of the wet days. ForwardStop rises through "
    "Anderson-Darling tests of the GPD until they no longer reject it.",
    "The study reads the plots by eye; these rules are Farin's own way to read them alike at every station.",
    "Surfaces interpolate the stations' results, never the daily rain, which would smooth the extremes away. They "
    "know nothing of elevation.",
    "Sources: Mozafari, Mazidi and Shafie (2017), on thresholds of extreme precipitation in western Iran; Coles "
    "(2001); Bader, Yan and Zhang (2018) for ForwardStop.",
]
