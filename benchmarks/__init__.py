"""Measurements of speed, interval coverage and error rates. `python -m benchmarks --help` lists them."""
