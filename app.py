"""Start Farin: `streamlit run app.py`."""

import streamlit as st
from starlette.formparsers import MultiPartParser

from farin.paths import SHELL

# Starlette would pass any upload over 1 MB through a temporary file. 0 means never.
MultiPartParser.spool_max_size = 0

# A script beside a pages/ folder would be skipped by deep links on a cold server, so the shell lives elsewhere.
app = st.App(SHELL)
