"""CPU time of each page on 69 stations x 50 years, through Streamlit itself: first view, then a change of option."""

import logging
from collections.abc import Iterator
from typing import Any

from streamlit.testing.v1 import AppTest

from benchmarks.measuring import Row, cpu_time
from engine.simulation import simulate_network
from farin.paths import SHELL
from farin.ui.pages import PAGES, script
from farin.ui.state import OWN, Session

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


def run() -> Iterator[Row]:
    logging.disable(logging.WARNING)
    data = simulate_network().data
    # Streamlit's own start is paid once, by the server.
    AppTest.from_file(SHELL, default_timeout=120).run().switch_page(str(script("upload"))).run()
    for page, changes in CHANGES.items():
        app = AppTest.from_file(SHELL, default_timeout=120).run().switch_page(str(script(page)))
        session = app.session_state["session"] = Session(OWN, loaded={OWN: data})
        first, later = cpu_time(app.run)[0], {}
        for change in changes:
            session.change(**change)
            later[next(iter(change))] = cpu_time(app.run)[0]
        slowest = max(later, key=later.__getitem__)
        yield {
            "page": PAGES[page][0],
            "first view (s)": f"{first:.2f}",
            "slowest change (s)": f"{later[slowest]:.2f}",
            "that change": slowest,
            "met": first <= 2 and later[slowest] <= 0.5 and not app.exception,
        }
