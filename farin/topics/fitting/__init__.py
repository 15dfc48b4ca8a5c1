"""Distribution fitting: the design value, and the fits behind it."""
