"""Formula, assumptions and sources of each page, for teaching and for the report."""

from farin.blocks import Details, bullets

_METHODS = {
    "fitting": [
        "The T-year level is passed with a chance of 1/T in any year. It is no schedule: it can come twice running.",
        "The largest value of each complete year follows, in the limit, the generalized extreme value "
        "distribution (GEV): "
        "F(x) = exp(−[1 + ξ (x − μ)/σ]^(−1/ξ)), with location μ, scale σ and shape ξ. The level is "
        "μ + σ/ξ [(−ln(1 − 1/T))^(−ξ) − 1]. A shape above 0 is a heavy tail; 0 is the Gumbel. The generalized "
        "normal is the three-parameter lognormal in a form that also takes negative skew.",
        "The recommended value is a Bayesian GEV. A few decades cannot fix the shape, so it starts from a prior that "
        "suits the variable. The level is the posterior median, and the limits are its percentiles.",
        "In a network with coordinates, up to 50 neighbours also inform the shape and the spread. Unlike stations "
        "count for little, and so do stations that share their storms. Rain of 2 to 10 days is the daily curve times "
        "the growth of the mean annual maximum, so durations cannot cross.",
        "Excesses over a high threshold u follow the generalized Pareto distribution. With λ peaks per "
        "observed year, the "
        "level is u + σ/ξ [(λT)^ξ − 1]. The Tabriz preset takes u from the GEV's location, and sets ξ to 0 unless "
        "a test rejects that.",
        "Maximum likelihood finds the parameters that make the sample most probable. L-moments match weighted "
        "averages of the "
        "ordered values, and are steadier on short records.",
        "Profile-likelihood and fiducial intervals hold the true level about as often as they claim. Bootstrap and "
        "delta intervals "
        "are narrower than they should be, above all at the top. No interval allows for a wrong family or a "
        "changing climate.",
        "The fit assumes independent values from one unchanging distribution. Observed points are drawn at "
        "Gringorten's positions.",
        "Sources: Coles (2001), An Introduction to Statistical Modeling of Extreme Values; Hosking and Wallis "
        "(1997), Regional "
        "Frequency Analysis; Martins and Stedinger (2000) and Papalexiou and Koutsoyiannis (2013) for the prior of "
        "rain and floods; Heydari's study of the extremes of Tabriz.",
    ],
    "indices": [
        "The Zanjan indices are the wettest day, the sum of the five wettest days, and the sums of the lightest "
        "and heaviest 5% of wet days, each also as a share of the year's rain. The others follow the Expert Team "
        "on Climate Change Detection and Indices (ETCCDI).",
        "The trend is Sen's slope, the median of the slopes between all pairs of years. The plain Mann-Kendall "
        "test decides. Hamed and Rao's version allows for serial correlation, but raises too many false alarms to "
        "decide. A map holds the false discovery rate at 5%.",
        "A jump is judged by Pettitt's rank statistic, with its p-value from shuffling the years. A jump poses as "
        "a trend, so each side is tested too.",
        "Cycles are peaks of the detrended series' periodogram above red noise with the same lag-one correlation. "
        "The verdict allows for having looked at every period.",
        "Two parts are compared by fitting a GEV to each by L-moments, and shuffling the years between them.",
        "The tests take the years as independent, and a record under 20 years as too short to show that "
        "nothing changed.",
        "Sources: Asakereh, Frequency distribution change of extreme precipitation in Zanjan city; Zhang et al. "
        "(2011) for the ETCCDI indices; Sen (1968); Hamed and Rao (1998); Pettitt (1979); Benjamini and "
        "Hochberg (1995).",
    ],
    "thresholds": [
        "Forty candidates run from the mean + 2 standard deviations of the wet days to the median annual maximum. "
        "The scan stops where fewer than 15 peaks remain, and a choice needs five candidates from itself upward.",
        "MRL (mean residual life): a weighted line is fitted to the mean excess from each candidate upward; the "
        "choice is the first local minimum of its error.",
        "TC (threshold choice): the lowest candidate whose GPD shape lies within the 95% interval of every higher one.",
        "DI (dispersion index): the candidate whose yearly counts are closest to Poisson, with variance "
        "over mean of 1.",
        "CPOT is the mean of those three. p95 and p99 are percentiles of the wet days. ForwardStop rises through "
        "Anderson-Darling tests of the GPD until they no longer reject it.",
        "The study reads the plots by eye; these rules are Farin's own way to read them alike at every station.",
        "Surfaces interpolate the stations' results, never the daily rain, which would smooth the extremes away. "
        "They know nothing of elevation.",
        "Sources: Mozafari, Mazidi and Shafie (2017), on thresholds of extreme precipitation in western Iran; "
        "Coles (2001); Bader, Yan and Zhang (2018) for ForwardStop.",
    ],
    "pmp": [
        "Hershfield: PMP = interval factor × area factor × (mean × f1 × f3 + Km × deviation × f2 × f4), on the "
        "annual maxima of daily rain. f1 and f2 damp a single outlier; f3 and f4 allow for a short record.",
        "Multi-station: each station gets a Gumbel with location m and scale a, by the estimator with the smallest "
        "Kolmogorov-Smirnov (KS) distance. With P5 = m + 1.5 a and Ci = a / P5, its PMP is P5 (1 + Ci (y limit − "
        "1.5)). The regional PMP takes the largest P5 and the largest Ci.",
        "The pooled maxima z = (x − m) / a should bend down toward the y limit. The transformed Gumbel is F(z) = "
        "exp(−exp(−z + K / (y limit − z))), with K fitted to the top tenth.",
        "The method assumes one homogeneous region of independent stations. Discordancy D finds odd stations; H "
        "compares the spread of their L-moments with that of simulated homogeneous regions; Z tests each "
        "family's L-kurtosis.",
        "Sources: WMO-No. 1045 (2009); Hershfield (1961, 1965); Eliasson (1997); Rezaee-Pazhand and Ghahraman, on "
        "North Khorasan; Hosking and Wallis (1997).",
    ],
    "drought": [
        "The standardized precipitation index (SPI) says how unusual the rain of the last so many months is for "
        "that time of year, in standard deviations: SPI = Φ⁻¹(p₀ + (1 − p₀) G(total)), where p₀ is the share of "
        "rainless years and G a gamma fitted to the others.",
        "Each calendar month has its own fit. It needs four years with rain, and should have 30. A total that "
        "includes a missing month is blank. Monthly data stay in the calendar they were summed in.",
        "A drought is a run of negative SPI that reaches −1. Its severity is the sum of the SPI without its sign.",
        "A joint return period is the mean time between events over the chance that an event is both longer and "
        "more severe, or either. It has no interval here, and beyond the length of the record it is a rough guide.",
        "Sources: McKee, Doesken and Kleist (1993); Stagge et al. (2015) for the centred rule; Nadarajah and Gupta "
        "(2007); Shiau (2006); Abdollahi Nanvapisheh, on the drought data of Gilan.",
    ],
}


def method(page: str) -> Details:
    return Details("Method", [bullets(_METHODS[page])])
