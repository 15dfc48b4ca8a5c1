"""What Short storms shows."""
