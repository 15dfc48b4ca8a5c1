"""Formulas, assumptions and sources, for the page and the report."""

METHOD = [
    "The Zanjan indices are the wettest day, the sum of the five wettest days, and the sums of the lightest and "
    "heaviest 5% of wet days, each also as a share of the year's rain. The others follow the Expert Team on Climate "
    "Change Detection and Indices (ETCCDI).",
    "A percentile of temperature comes from the five days around each date in the base period, and for heat waves from "
    "fifteen. A year of that period is judged by the other years alone, or it would show too few extremes.",
    "The trend is Sen's slope, the median of the slopes between all pairs of years. The plain Mann-Kendall test "
    "decides. Hamed and Rao's version allows for serial correlation, but raises too many false alarms to decide. A "
    "map holds the false discovery rate at 5%.",
    "A jump is judged by Pettitt's rank statistic, with its p-value from shuffling the years. A jump poses as a "
    "trend, so each side is tested too.",
    "Cycles are peaks of the detrended series' periodogram above red noise with the same lag-one correlation. The "
    "verdict allows for having looked at every period.",
    "Two parts are compared by fitting a GEV to each by L-moments, and shuffling the years between them.",
    "The tests take the years as independent, and a record under 20 years as too short to show that nothing changed.",
    "Sources: Asakereh, Frequency distribution change of extreme precipitation in Zanjan city; Zhang et al. (2011) "
    "for the ETCCDI indices; Perkins and Alexander (2013) for heat waves; Sen (1968); "
    " Hamed and Rao (1998); Pettitt (1979); Benjamini and Hochberg (1995).",
]
