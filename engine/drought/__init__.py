"""Drought: the standardized precipitation index, its events and their distributions."""
