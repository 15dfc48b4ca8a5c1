"""Short storms: IDF curves and design storms."""
