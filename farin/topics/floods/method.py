"""Formulas, assumptions and sources, for the page and the report."""

METHOD = [
    "Each year has a range in which its flood lay, and a threshold above which any flood would be known. A gauged peak "
    "is exact. A year of the historical period without a known flood lay under its threshold.",
    "Bulletin 17C fits a Pearson III to the logarithms by the expected moments algorithm, as the USGS program PeakFQ "
    "does. Zeros, and small floods that the multiple Grubbs-Beck test finds, count only as less than the smallest "
    "flood kept. A regional skew is weighted with the station's by their mean square errors.",
    "The Bayesian GEV is that of Distribution fitting. It uses the same ranges and thresholds, with no outlier test.",
    "Peak codes 4 and 8 make a peak a bound, and 7 makes it historical. Peaks with code 3 or O are left out, and so by "
    "default are regulated and urbanised ones (6 and C).",
    "Low flows are the lowest n-day means of complete years, by default April to March. A log-Pearson III is fitted by "
    "moments to those above zero, and dry years count by conditional probability.",
    "Sources: England and others (2019), Bulletin 17C; Cohn, Lane and Baier (1997); Cohn, Lane and Stedinger (2001); "
    "Cohn and others (2013); Hirsch and Stedinger (1987); Stedinger and Cohn (1986); Riggs (1972).",
]
