"""Indices: yearly indices of extremes, and how they have changed."""
