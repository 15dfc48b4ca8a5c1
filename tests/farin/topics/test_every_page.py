"""Every page and tab opens with every kind of data, and shows no traceback, code name or invalid chart."""

import re

import plotly.graph_objects as go
import pytest

from farin.screen import show
from farin.topics import TOPICS
from tests.farin.driving import on_tab, opened, words
from tests.farin.kinds import KINDS, data_of

pytestmark = pytest.mark.slow

CODE_WORDS = re.compile(r"\b(nan|NaN|None|NaT|inf|np\.\w+|mle|lmom|gev|gpd|[a-z]+_[a-z_]+)\b")


@pytest.fixture(autouse=True)
def validate_charts(monkeypatch):
    """Figures are built unvalidated for speed, so Plotly's own check runs here, once for each title."""
    draw = show.chart

    def checked(block):
        if block.title not in VALIDATED:
            VALIDATED.add(block.title)
            go.Figure(block.figure.to_dict())
        draw(block)

    monkeypatch.setattr(show, "chart", checked)


VALIDATED = set()


def walk(app):
    for label in [tab.label for tab in app.tabs] or [None]:
        app = on_tab(app, label) if label else app
        cells = " ".join(
            str(cell)
            for table in app.dataframe
            for cell in table.value.select_dtypes(exclude="number").to_numpy().ravel()
        )
        assert not CODE_WORDS.findall(words(app) + " " + cells), label
        assert words(app)


@pytest.mark.parametrize("page", TOPICS)
@pytest.mark.parametrize("kind", KINDS)
def test_page_opens(page, kind):
    walk(opened(page, data_of(kind)))


@pytest.mark.parametrize("page", TOPICS)
@pytest.mark.parametrize("station", ["desert", "dry", "brief"])
def test_page_opens_at_a_hopeless_station(page, station):
    walk(opened(page, data_of("bad stations"), station=station))


@pytest.mark.parametrize(
    "settings",
    [
        {"sample": "peaks"},
        {"sample": "peaks", "method": "epm", "duration": 3, "season_first": 11, "season_last": 3, "period": 1.1},
        {"sample": "tabriz", "variable": "tmin"},
        {"family": "lp3", "method": "lmom", "calendar": "solar_hijri", "year_start": 7},
        {"family": "weibull2", "extreme": "min", "duration": 90, "interval": "delta", "changing": "both"},
        {"family": "kappa", "confidence": 0.8, "period": 10_000},
    ],
    ids=str,
)
def test_fitting_options(settings):
    walk(opened("fitting", **settings))
