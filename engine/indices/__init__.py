"""Yearly indices of extremes, and how they have changed."""
