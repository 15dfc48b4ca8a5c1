"""Questions of design that take more than one fit: which model, how sound, for which durations, at which stations."""
