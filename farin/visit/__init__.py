"""A visitor's work: their files, corrections and choices. Nothing here knows Streamlit."""
