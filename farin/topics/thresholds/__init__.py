"""Threshold maps: where extreme rain starts."""
