"""The table in a grid: where it starts, its header and its titles."""
