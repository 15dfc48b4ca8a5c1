"""One answer and one verdict, wherever a design value shows; and the figures that older links and studies keep."""

import io
import json
import zipfile

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import engine
from benchmarks.storms import as_dataset
from farin.blocks import Chart, Judgement, Table
from farin.cli import main
from farin.demos import load_demo
from farin.paths import DATA
from farin.report import contents
from farin.saved import open_study, save_study
from farin.settings import Settings
from farin.study import Study
from farin.views import comparison, design, extensions, pmp, thresholds
from farin.views.alternatives import other_methods
from farin.views.model import Model
from tests.app.driving import on_tab, opened, ran, widget, words
from tests.app.kinds import data_of
from tests.builders import gev_sample, rainy_record
from tests.frequency.test_recommended import annual
from tests.reading.files import read
from tests.reading.test_agencies import usgs_peaks

STEADY = gev_sample(50, 0.1, seed=12)


def verdict_on(data, view=design.answer, **settings):
    (found,) = (block for block in view(Study(data, Settings(**settings))) if isinstance(block, Judgement))
    return found.grade, " ".join(found.points)


def test_a_clean_record_is_sound():
    assert verdict_on(annual(STEADY)) == ("sound", "")


@pytest.mark.parametrize("settings", [{}, {"method": "lmom"}], ids=["recommended", "L-moments"])
@pytest.mark.parametrize(
    ("values", "finding"),
    [
        (np.where(np.arange(50) == 20, 1.7 * STEADY.max(), STEADY), "(1921) stands far above all others, at 1.7"),
        (np.r_[STEADY[:48], [2 * STEADY.max()] * 2], "stand far above all others"),
        (STEADY + 25 * (np.arange(50) >= 25), "jumps from"),
        (STEADY[:12], "Only 12 years"),
    ],
    ids=["storm", "two storms", "jump", "short"],
)
def test_evidence_against_a_level_is_in_its_verdict(values, finding, settings):
    grade, points = verdict_on(annual(values), **settings)
    assert grade != "sound"
    assert finding in points


def test_a_record_far_beyond_the_curve_is_named():
    maxima = np.column_stack([gev_sample(40, -0.05, seed) for seed in range(12)])
    maxima[5, 0] = 1.45 * maxima[:, 0].max()
    _, points = verdict_on(as_dataset(maxima, np.arange(12) / 20, np.zeros(12)), station="S0")
    assert "(1966), lies far beyond the curve" in points


def test_a_fit_far_from_the_recommended_value_is_told_so():
    assert "outside the 95% interval of the recommended" in verdict_on(annual(STEADY), family="exponential")[1]


def test_no_tick_stands_beside_an_objection():
    app = opened("fitting", annual(np.where(np.arange(50) == 20, 300, STEADY)))
    assert not app.success
    assert not any("check_circle" in each.value for each in app.markdown)


def test_regulated_peaks_are_not_fit_for_design_at_their_own_site():
    data = usgs_peaks({"01": ["6"] * 30, "02": [""] * 30})
    grade, points = verdict_on(data, station="01")
    assert grade == "unsafe"
    assert "regulation" in points
    assert "regulation" not in verdict_on(data, station="02")[1]


def test_a_suspect_value_counts_only_against_its_own_station():
    rain = pd.DataFrame({"A": rainy_record(40).values, "B": rainy_record(40, seed=5).values})
    rain.iloc[500:510, 0] = 12.5
    data = read(rain.to_csv())
    assert "repeated value" in verdict_on(data, station="A")[1]
    assert "suspect" not in verdict_on(data, station="B")[1]


def test_a_useless_interval_is_called_so():
    heavy = annual(stats.genextreme.ppf((np.random.default_rng(3).permutation(20) + 0.5) / 20, -0.35, 40, 12))
    grade, points = verdict_on(heavy, method="mle")
    assert grade == "unsafe"
    assert "times the level. Use the recommended value" in points


def test_a_pmp_under_the_100_year_rain_or_inside_its_interval_is_refused():
    for km, place in ((1.5, "below the 100-year rainfall"), (4, "inside the 95% interval")):
        assert place in " ".join(engine.hershfield(STEADY, km=km).notes)
        grade, points = verdict_on(annual(STEADY), pmp.hershfield_sheet, km_source="typed", km=km)
        assert grade == "unsafe"
        assert place in points
    assert not engine.hershfield(STEADY).notes
    assert verdict_on(annual(STEADY), pmp.hershfield_sheet) == ("sound", "")
    grade, points = verdict_on(data_of("annual maxima"), pmp.multistation_sheet, y_lim=3)
    assert grade == "unsafe"
    assert "below the 100-year rainfall at 6 stations" in points


def test_the_comparison_does_not_argue_with_itself():
    lead, text = comparison.verdict(Study(load_demo("daily")))
    assert lead.text.startswith("The GEV describes this sample")
    assert "The Gamma scores best" in text.text
    assert "no reason to switch" in text.text


def test_the_100_year_level_is_one_figure_everywhere():
    study = Study(data_of("date line"), Settings(threshold_map="level"))
    table = engine.design_values(study.data, periods=[100]).table.droplevel("period")
    level = table.at[study.station, "level"]

    def frame(view, title):
        return next(
            each.frame for each in contents.flattened(view(study)) if isinstance(each, Table) and title in each.title
        )

    assert f"is {level:.0f} mm" in design.answer(study)[0].text
    assert f"100-year daily rainfall is {level:.0f} mm" in pmp.hershfield_sheet(study)[1].text
    assert f"recommended design value is {level:.0f} mm" in thresholds.trial(study)[0].text
    others = frame(design.design_values, "other methods").set_index("Method")["Level (mm)"]
    assert len(others) == 7
    np.testing.assert_allclose(
        [others["Recommended"], frame(extensions.durations, "by duration").at[0, "100 years (mm)"]], level, rtol=1e-4
    )
    np.testing.assert_allclose(frame(extensions.network, "by station")["Level (mm)"], table["level"], rtol=1e-4)
    np.testing.assert_allclose(
        frame(pmp.hershfield_for_all, "every station")["100-year day (mm)"], table["level"], rtol=1e-4
    )
    drawn = next(each for each in thresholds.threshold_map(study) if isinstance(each, Chart)).figure
    assert f"{study.name_of(study.station)}: {level:.0f} mm" in str(drawn.data)


def test_each_alternative_is_the_figure_that_choosing_it_gives():
    data = data_of("date line")
    table = other_methods(Model(Study(data)))[0].frame.set_index("Method")["Level (mm)"]
    choices = {
        "This station alone": {"pool": False},
        "GEV by likelihood": {"method": "mle"},
        "GEV by L-moments": {"method": "lmom"},
        "Peaks over a threshold": {"sample": "peaks"},
        "Gumbel by likelihood": {"family": "gumbel"},
    }
    for name, settings in choices.items():
        assert table[name] == pytest.approx(Model(Study(data, Settings(**settings))).answer.levels(100)[0], rel=1e-4)


def test_regional_lmoments_of_copies_of_a_record_are_its_own_lmoment_fit():
    data = as_dataset(STEADY[:, None] * [1, 2, 3], np.array([0, 0.1, 0.2]), np.zeros(3))
    table = other_methods(Model(Study(data)))[0].frame.set_index("Method")["Level (mm)"]
    assert table["Regional L-moments"] == pytest.approx(table["GEV by L-moments"])


@pytest.fixture(scope="module")
def by_likelihood():
    maxima = load_demo("daily").table()["Champion"].dropna().resample("YS").max()
    level = stats.genextreme.ppf(0.99, *stats.genextreme.fit(maxima, 0, loc=38, scale=13))
    return f"at Champion is {level:.0f} mm"


@pytest.mark.parametrize("named", [("sample", "blocks"), ("family", "gev"), ("method", "mle"), ("interval", "profile")])
def test_a_link_or_option_that_names_a_fit_keeps_its_figure(named, by_likelihood, tmp_path):
    app = opened("fitting", link=dict([named]))
    assert by_likelihood in words(app)
    assert by_likelihood in words(opened("fitting", link=dict(app.query_params)))
    options = ["--sections", "fitting", "--scope", "station", "--set", "=".join(named), "-o", str(tmp_path), "-q"]
    assert main(["report", str(DATA / "daily/records.csv.gz"), *options]) == 0
    assert by_likelihood in (tmp_path / "report.html").read_text("utf-8")


def test_a_version_1_study_keeps_its_figure_and_a_new_one_its_own(by_likelihood):
    new, old = save_study(Study(load_demo("daily"))), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(new)) as source, zipfile.ZipFile(old, "w") as target:
        for name in source.namelist():
            content = source.read(name)
            if name == "study.json":
                content = json.dumps(json.loads(content) | {"version": 1, "settings": {}})
            target.writestr(name, content)
    assert by_likelihood in design.answer(open_study(old.getvalue()))[0].text
    assert "Bayesian GEV" in design.answer(open_study(new))[1].text


def test_leaving_the_recommended_method_and_coming_back(by_likelihood):
    app = ran(widget(opened("fitting").selectbox, "Estimator").select("Maximum likelihood"))
    assert by_likelihood in words(app)
    app = ran(widget(app.button, "Back to recommended").click())
    app = ran(widget(app.selectbox, "Sample").select("An index"))
    assert "Bayesian GEV" in words(opened("fitting", link=dict(app.query_params)))


def test_a_typed_prior_stays_with_its_variable():
    app = ran(widget(opened("fitting").number_input, "Prior shape").set_value(0.2))
    assert "Prior: shape 0.2 ± 0.12, typed by you" in words(app)
    app = ran(widget(app.selectbox, "Variable").select("Maximum temperature"))
    assert "for extremes of temperature" in words(app)


def test_regional_lmoments_stay_one_click_away():
    app = opened("fitting", data_of("date line"))
    assert "By regional L-moments" not in words(on_tab(app, "Network"))
    app.session_state["regional"] = True
    assert "By regional L-moments" in words(on_tab(app, "Network"))


def test_the_summary_of_a_report_holds_the_verdict():
    study = Study(annual(STEADY + 25 * (np.arange(50) >= 25)), Settings(sections=("fitting",)))
    assert "Use this figure with care" in contents.build(study).sections[1].summary
