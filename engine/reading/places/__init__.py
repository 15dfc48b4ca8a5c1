"""Stations and where they are."""
