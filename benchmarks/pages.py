"""CPU time of each page on 69 stations x 50 years, through Streamlit itself: first view, then a change of option."""

import logging
from collections.abc import Iterator
from typing import Any

import numpy as np
from streamlit.testing.v1 import AppTest

from benchmarks.measuring import Row, cpu_time
from engine import Dataset
from engine.simulation import simulate_network
from farin.paths import SHELL
from farin.screen.pages import script
from farin.screen.state import OWN, Session
from farin.topics import TOPICS

CHANGES: dict[str, list[dict[str, Any]]] = {
    "overview": [{"station": "SIM-07"}, {"year_start": 10}],
    "upload": [{"station": "SIM-07"}],
    "indices": [{"station": "SIM-07"}, {"wet_day": 2}, {"index_season_first": 11, "index_season_last": 4}],
    "fitting": [{"station": "SIM-07"}, {"period": 50}, {"method": "lmom"}, {"family": "lp3"}, {"sample": "peaks"}],
    "thresholds": [
        {"station": "SIM-07"},
        {"threshold_method": "mrl"},
        {"surface": "kriging"},
        {"run_length": 2},
        {"threshold_map": "level"},
    ],
    "pmp": [{"station": "SIM-07"}, {"km_source": "envelope"}, {"year_start": 10}],
    "drought": [{"station": "SIM-07"}, {"scale": 12}, {"spi_fit": "mle"}, {"calendar": "solar_hijri"}],
    "report": [{"report_scope": "both"}],
}


def visit(page: str, data: Dataset) -> list[float]:
    """A new visitor's seconds for the first view, and then for each change."""
    app = AppTest.from_file(SHELL, default_timeout=120).run().switch_page(str(script(page)))
    session = app.session_state["session"] = Session(OWN, loaded={OWN: data})
    seconds = []
    for change in [{}, *CHANGES[page]]:
        session.change(**change)
        seconds.append(cpu_time(app.run)[0])
        if app.exception:
            raise RuntimeError(f"{page} failed after {change}: {app.exception[0].message}")
    return seconds


def run() -> Iterator[Row]:
    """The first view is the very first visitor's. A change takes the median of five visitors, who share no results."""
    logging.disable(logging.WARNING)
    data = simulate_network().data
    # Streamlit's own start is paid once, by the server.
    AppTest.from_file(SHELL, default_timeout=120).run().switch_page(str(script("upload"))).run()
    for page, changes in CHANGES.items():
        seconds = np.array([visit(page, data) for _ in range(5)])
        first, later = seconds[0, 0], np.median(seconds[:, 1:], axis=0)
        yield {
            "page": TOPICS[page].title,
            "first view (s)": f"{first:.2f}",
            "slowest change (s)": f"{later.max():.2f}",
            "that change": next(iter(changes[later.argmax()])),
            "met": first <= 2 and later.max() <= 0.5,
        }
