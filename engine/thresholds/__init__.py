"""Thresholds of extreme rain: a scan of candidates at each station, rules that choose, and criteria that judge."""
