"""Formulas, assumptions and sources, for the page and the report."""

METHOD = [
    "The standardized precipitation index (SPI) says how unusual the rain of the last so many months is for that time "
    "of year, in standard deviations: SPI = Φ⁻¹(p₀ + (1 − p₀) G(total)), where p₀ is the share of rainless years and "
    "G a gamma fitted to the others.",
    "The standardized precipitation evapotranspiration index (SPEI) rates rain less potential evapotranspiration in "
    "the same way, by a generalized logistic fitted with L-moments. Evapotranspiration is your own, or by Hargreaves "
    "from the daily range of temperature, or by Thornthwaite from its mean, which overstates the effect of warming.",
    "Each calendar month has its own fit. It needs four years with rain, and should have 30. A total that includes a "
    "missing month is blank. Monthly data stay in the calendar they were summed in.",
    "A drought is a run of a negative index that reaches −1. Its severity is the index's sum without its sign.",
    "A joint return period is the mean time between events over the chance that an event is both longer and more "
    "severe, or either. It has no interval here, and beyond the length of the record it is a rough guide.",
    "Sources: McKee, Doesken and Kleist (1993); Vicente-Serrano et al. (2010); "
    "Stagge et al. (2015) for the centred rule; Nadarajah and Gupta "
    "(2007); Shiau (2006); Abdollahi Nanvapisheh, on the drought data of Gilan.",
]
