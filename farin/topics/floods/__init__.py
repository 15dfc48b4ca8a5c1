"""Floods: Bulletin 17C, historical floods and low flows."""
