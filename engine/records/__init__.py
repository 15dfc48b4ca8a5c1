"""Station records that know their calendar and their gaps."""
