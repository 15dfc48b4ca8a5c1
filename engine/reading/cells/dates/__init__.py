"""Dates and times of day in any spelling."""
