"""Drought: the standardized precipitation index (SPI) and its events."""
