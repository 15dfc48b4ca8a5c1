"""From a record to a sample of extremes, a fitted distribution and its design values."""
