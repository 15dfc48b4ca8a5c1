"""A second look at a result: what else the data say about it, and what other methods would give."""
