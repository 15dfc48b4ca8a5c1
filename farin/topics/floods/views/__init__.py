"""What Floods shows."""
