"""Regional frequency analysis after Hosking and Wallis (1997)."""
