"""Short storms: intensity-duration-frequency curves and design storms."""
