"""The workshop, followed on the pages by their labels; and some of its answers worked out without the engine."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from farin.paths import DATA
from farin.screen.pages import script
from tests.documents import DOCS, tables_in
from tests.engine.design.test_recommended import RAIN, metropolis
from tests.farin.driving import on_tab, opened, ran, widget, words

pytestmark = pytest.mark.slow

TEXT = (DOCS / "workshop.md").read_text("utf-8")
ANSWERS = {step.split()[0]: said for step, said in tables_in("workshop.md")[0]["The page says"].items()}
DAILY = "Champion, Brussels, Tunis"


class Participant:
    """Uses only labels that the workshop names, and ticks off each answer that the page gives."""

    def __init__(self):
        self.app, self.tab, self.answered = opened("overview", link={}), None, []

    def go_to(self, page):
        self.app, self.tab = ran(self.app.switch_page(str(script(page)))), None

    def open(self, tab):
        assert tab in [each.label for each in self.app.tabs]
        self.tab = self._named(tab)
        self._run()

    def unfold(self, title, key):
        assert self._named(title) in [each.label for each in self.app.expander]
        self.app.session_state[key] = True
        self._run()

    def choose(self, label, option):
        widget(self.app.selectbox, self._named(label)).select(self._named(option))
        self._run()

    def type(self, label, number):
        widget(self.app.number_input, self._named(label)).set_value(number)
        self._run()

    def press(self, label):
        widget(self.app.button, self._named(label)).click()
        self._run()

    def reads(self, *steps):
        for step in steps:
            assert ANSWERS[step] in words(self.app).replace("\N{NO-BREAK SPACE}", " "), step
        self.answered += steps

    def _run(self):
        self.app = on_tab(self.app, self.tab) if self.tab else ran(self.app)

    @staticmethod
    def _named(label):
        assert f"**{label}**" in TEXT
        return label


def test_the_pages_give_every_answer():
    user = Participant()
    user.reads("1a")
    user.unfold("These data and their stations", "stations")
    user.reads("1b")

    user.go_to("upload")
    user.app.text_area(key="pasted").set_value(re.search(r"```text\n(.*?)```", TEXT, re.DOTALL)[1])
    user.press("Read these values")
    user.reads("2a", "2b")
    user.choose("Data set", DAILY)
    user.choose("Station", "Champion")
    user.open("Quality")
    user.reads("2c")

    user.go_to("fitting")
    user.reads("3a", "3b", "3c")
    user.open("Compare families")
    user.reads("3d")
    user.choose("Estimator", "Maximum likelihood")
    user.reads("3e")
    user.choose("Sample", "Peaks beyond a threshold")
    user.reads("3f")
    user.press("Back to recommended")

    user.go_to("storms")
    user.press("Open the demo: Uccle, short storms")
    user.reads("4a")
    user.open("Design storm")
    user.reads("4b")

    user.go_to("floods")
    user.press("Open the demo: Big Sandy River, floods")
    user.reads("5a")
    user.open("Historical floods")
    user.reads("5b")

    user.go_to("pmp")
    user.choose("Data set", "Simulated network, Iran")
    user.open("Multi-station")
    user.reads("6a")
    user.open("Is it one region?")
    user.reads("6b")
    user.choose("Data set", DAILY)
    user.choose("Station", "Champion")
    user.open("Hershfield")
    user.reads("6c")
    user.choose("Frequency factor Km", "15")
    user.reads("6d")

    user.go_to("indices")
    user.open("All indices")
    user.reads("7a")
    user.open("One index")
    user.reads("7b")
    user.choose("Kind", "Totals")
    user.choose("Index", "Lightest rain")
    user.reads("7c")

    user.go_to("thresholds")
    user.choose("Data set", "Simulated network, Iran")
    user.reads("8a")
    user.open("Map")
    user.reads("8b")
    user.open("At the station")
    user.reads("8c")

    user.go_to("drought")
    user.choose("Data set", "Colorado, monthly")
    user.type("Scale (months)", 12)
    user.reads("9a")
    user.open("SPI and SPEI")
    user.reads("9b")
    user.open("Network")
    user.reads("9c")

    user.go_to("report")
    user.reads("10a")
    user.press("Make the report")
    user.reads("10b")

    assert user.answered == list(ANSWERS) == re.findall(r"\*\*(\d+[a-z])\.\*\*", TEXT)


@pytest.fixture(scope="module")
def records():
    return pd.read_csv(DATA / "daily/records.csv.gz", parse_dates=["date"])


@pytest.fixture(scope="module")
def rain(records):
    return records[records["station"] == "Champion"].set_index("date")["prcp (mm)"]


@pytest.fixture(scope="module")
def maxima(rain):
    return rain.groupby(rain.index.year).max()


def test_the_extent_of_the_demo(records):
    first, last = records["date"].min(), records["date"].max()
    assert ANSWERS["1b"] == f"{records['station'].nunique()} stations, from {first:%Y-%m-%d} to {last:%Y-%m-%d}"


def test_sen_s_slope(maxima):
    assert f"({10 * stats.theilslopes(maxima, maxima.index).slope:+.1f} mm a decade" in ANSWERS["7b"]


def test_whole_millimetres_end_in_2005(rain):
    whole = rain[rain >= 1] % 1 == 0
    assert whole[:"2005"].mean() > 0.7
    assert whole["2006":].mean() < 0.02


def test_the_likelihood_fit(maxima):
    gev = stats.genextreme(*stats.genextreme.fit(maxima, 0, loc=38, scale=13))
    assert ANSWERS["3e"].startswith(f"{gev.ppf(0.99):.0f} mm")
    assert f"{1 - 0.99**50:.0%}" in ANSWERS["3c"]


def test_the_recommended_value(maxima):
    sampled = metropolis(maxima.to_numpy(), RAIN)
    said = [float(each) for each in re.findall(r"\d+", ANSWERS["3a"].replace("95%", ""))]
    assert said == pytest.approx(np.quantile(sampled.ppf(0.99), [0.5, 0.025, 0.975]), rel=0.01)
    period = float(re.search(r"once in (\d+) years", ANSWERS["3b"])[1])
    assert period == pytest.approx(1 / np.median(sampled.sf(maxima.max())), abs=1)


def test_hershfield(maxima):
    def at_this_length(at_30_years, at_50_years):
        return np.interp(len(maxima), [30, 50], [at_30_years, at_50_years])

    rest = maxima.drop(maxima.idxmax())
    f1 = np.interp(rest.mean() / maxima.mean(), [0.7, 1], [at_this_length(0.722, 0.714), at_this_length(1.028, 1.017)])
    f2 = np.interp(rest.std() / maxima.std(), [0.2, 1], [at_this_length(0.225, 0.210), at_this_length(1.121, 1.083)])
    mean, sd = maxima.mean() * f1 * at_this_length(1.008, 1), maxima.std() * f2 * at_this_length(1.038, 1)
    for step, km in (("6c", 20 - 8.6 * np.log(maxima.mean() / 130 + 1)), ("6d", 15)):
        pmp = 1.13 * (mean + km * sd)
        assert ANSWERS[step].startswith(f"{pmp:.0f} mm, {pmp / maxima.max():.1f} times")


def test_the_true_level_of_the_simulation():
    truth = pd.read_csv(DATA / "simulated/truth.csv", index_col="station")
    assert f"true value is {truth.at['SIM-01', 'level_100']:.0f} mm" in TEXT
