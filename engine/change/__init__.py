"""Whether a yearly series has changed: trends, jumps and cycles."""
