"""Formulas, assumptions and sources, for the page and the report."""

METHOD = [
    "Hershfield: PMP = interval factor × area factor × (mean × f1 × f3 + Km × deviation × f2 × f4), on the annual "
    "maxima of daily rain. f1 and f2 damp a single outlier; f3 and f4 allow for a short record.",
    "Multi-station: each station gets a Gumbel with location m and scale a, by the estimator with the smallest "
    "Kolmogorov-Smirnov (KS) distance. With P5 = m + 1.5 a and Ci = a / P5, its PMP is P5 (1 + Ci (y limit − 1.5)). "
    "The regional PMP takes the largest P5 and the largest Ci.",
    "The pooled maxima z = (x − m) / a should bend down toward the y limit. The transformed Gumbel is F(z) = "
    "exp(−exp(−z + K / (y limit − z))), with K fitted to the top tenth.",
    "The method assumes one homogeneous region of independent stations. Discordancy D finds odd stations; H compares "
    "the spread of their L-moments with that of simulated homogeneous regions; Z tests each family's L-kurtosis.",
    "Sources: WMO-No. 1045 (2009); Hershfield (1961, 1965); Eliasson (1997); Rezaee-Pazhand and Ghahraman, on North "
    "Khorasan; Hosking and Wallis (1997).",
]
