import gzip

from playwright.sync_api import expect
from scipy import stats

from tests.browser.driving import lead, point_at, settle
from tests.builders import rainy_record


def test_upload_a_record_and_read_the_100_year_rainfall(visit):
    rain = rainy_record(40).values
    shape, loc, scale = stats.genextreme.fit(rain.resample("YS").max(), 0, loc=40, scale=9)
    page = visit()
    expect(page.locator(".js-plotly-plot")).to_contain_text("Brussels")
    page.get_by_test_id("stSidebarNav").get_by_text("Upload", exact=True).click()
    file = {
        "name": "My gauge.csv.gz",
        "mimeType": "application/gzip",
        "buffer": gzip.compress(rain.rename("rain").to_csv().encode()),
    }
    page.locator("input[type=file]").first.set_input_files(file)
    expect(page.get_by_text("Loaded: My gauge")).to_be_visible()
    page.get_by_text("Go on to Distribution fitting").click()
    expect(page.get_by_text("Bayesian GEV, fitted to 40 years")).to_be_visible()
    settle(page)
    page.get_by_role("button", name="Model").click()
    page.get_by_role("combobox", name="Estimator").click()
    page.get_by_role("option", name="Maximum likelihood").click()
    level = stats.genextreme.ppf(0.99, shape, loc, scale)
    expect(page.get_by_text(f"The 100-year daily rainfall at My gauge is {level:.0f} mm, 95% interval")).to_be_visible()
    expect(page.locator(".js-plotly-plot")).to_have_count(3)
    expect(page.get_by_test_id("stException")).to_have_count(0)


def test_a_link_reopens_a_demo_view_and_a_click_on_the_map_selects_a_station(visit):
    page = visit("fitting?station=Tunis&period=50&view=Network")
    expect(lead(page)).to_contain_text("The 50-year daily rainfall at Tunis")
    settle(page)
    point_at(page, 0, "Champion").click(force=True, delay=100)
    expect(lead(page)).to_contain_text("The 50-year daily rainfall at Champion")
