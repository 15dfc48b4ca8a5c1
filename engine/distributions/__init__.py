"""Distribution families. Every kernel takes a (batch, n) array; NaN pads the shorter samples."""
