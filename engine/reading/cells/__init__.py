"""What one text can mean: a word, a number, a date, a unit, a position."""
