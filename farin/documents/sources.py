"""The works that design notes cite."""

CHOW = "Chow, V. T., Maidment, D. R. and Mays, L. W. (1988). Applied Hydrology. McGraw-Hill."
COHN_1997 = (
    "Cohn, T. A., Lane, W. L. and Baier, W. G. (1997). An algorithm for computing moments-based flood quantile "
    "estimates when historical flood information is available. Water Resources Research 33(9)."
)
COHN_2013 = (
    "Cohn, T. A. and others (2013). A generalized Grubbs-Beck test statistic for detecting multiple potentially "
    "influential low outliers in flood series. Water Resources Research 49(8)."
)
COLES = "Coles, S. (2001). An Introduction to Statistical Modeling of Extreme Values. Springer."
CRESSIE = "Cressie, N. (1993). Statistics for Spatial Data. Wiley."
ENGLAND = (
    "England, J. F. and others (2019). Guidelines for Determining Flood Flow Frequency, Bulletin 17C. US Geological "
    "Survey Techniques and Methods 4-B5."
)
HOSKING = "Hosking, J. R. M. and Wallis, J. R. (1997). Regional Frequency Analysis. Cambridge University Press."
KOUTSOYIANNIS = (
    "Koutsoyiannis, D., Kozonis, D. and Manetas, A. (1998). A mathematical framework for studying rainfall "
    "intensity-duration-frequency relationships. Journal of Hydrology 206."
)
MARTINS = (
    "Martins, E. S. and Stedinger, J. R. (2000). Generalized maximum-likelihood generalized extreme-value quantile "
    "estimators for hydrologic data. Water Resources Research 36(3)."
)
PAPALEXIOU = (
    "Papalexiou, S. M. and Koutsoyiannis, D. (2013). Battle of extreme value distributions: a global survey on extreme "
    "daily rainfall. Water Resources Research 49(1)."
)
STEDINGER = (
    "Stedinger, J. R. and Cohn, T. A. (1986). Flood frequency analysis with historical and paleoflood information. "
    "Water Resources Research 22(5)."
)
WEISS = (
    "Weiss, L. L. (1964). Ratio of true to fixed-interval maximum rainfall. Journal of the Hydraulics Division 90(1)."
)
