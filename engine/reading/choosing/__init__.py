"""The few plausible readings of a grid, their coherence, and the choice or the question."""
