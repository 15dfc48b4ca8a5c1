"""Formulas, assumptions and sources, for the page and the report."""

METHOD = [
    "The annual maxima are of windows that slide step by step. A window with a missing step is skipped. Storms do not "
    "start on the clock, so a maximum of n steps is raised by 1 / (1 − 1/(8n)). An agency's maxima are used as given.",
    "By default one GEV serves all durations. At d hours the intensity has scale σ / (d + θ)^η, a location in "
    "proportion to that, and one shape, so the curves cannot cross. The shape has the prior of the recommended design "
    "value.",
    "One storm often sets a year's maxima at several durations. So the limits come from 1,000 simulated records whose "
    "durations correlate as the observed ones do, each with a shape drawn from the prior. They do not allow for a law "
    "that misses some duration; a warning says if it does.",
    "An alternating-block storm sorts the curve's increments around its peak. A Chicago storm follows the formula on "
    "both sides of the peak. Either holds the design depth of every shorter duration at once, which real storms "
    "seldom do.",
    "Sources: Koutsoyiannis, Kozonis and Manetas (1998); Weiss (1964); Keifer and Chu (1957); Chow, Maidment and Mays "
    "(1988).",
]
