"""The Streamlit side: the shell, the visitor's state, widgets, and blocks on screen."""
