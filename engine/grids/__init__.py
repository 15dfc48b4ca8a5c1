"""The engine's analyses for every cell of a grid, a block of cells at a time."""
