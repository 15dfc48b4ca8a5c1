"""The Streamlit shell, and the widgets that several pages share."""
