"""The widgets of Upload."""
