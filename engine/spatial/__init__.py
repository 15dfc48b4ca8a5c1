"""Stations on the map, and surfaces between them."""
