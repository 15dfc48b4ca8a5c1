"""Start Farin: `streamlit run app.py`."""

import streamlit as st

from farin.paths import SHELL

# A script beside a pages/ folder would be skipped by deep links on a cold server, so the shell lives elsewhere.
app = st.App(SHELL)
