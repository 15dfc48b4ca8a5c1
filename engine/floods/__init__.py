"""Floods by Bulletin 17C, and low flows."""
