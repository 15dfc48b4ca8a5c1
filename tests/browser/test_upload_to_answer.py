import gzip

import docx
from PIL import Image
from playwright.sync_api import expect
from scipy import stats

from tests.browser.driving import download, lead, point_at, settle
from tests.builders import rainy_record


def test_upload_a_record_and_read_the_100_year_rainfall(visit):
    rain = rainy_record(40).values
    shape, loc, scale = stats.genextreme.fit(rain.resample("YS").max(), 0, loc=40, scale=9)
    page = visit()
    expect(page.get_by_text("Brussels at a glance")).to_be_visible()
    page.get_by_test_id("stSidebarNav").get_by_text("Upload", exact=True).click()
    expect(page.get_by_text("Loaded: Champion")).to_be_visible()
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


def test_from_a_dropped_file_to_a_design_note_in_two_clicks(visit, tmp_path):
    page, rain = visit(), rainy_record(40).values.rename("rain (mm)")
    file = {"name": "Mill lane.csv", "mimeType": "text/csv", "buffer": rain.to_csv().encode()}
    expect(page.get_by_text("Brussels at a glance")).to_be_visible()
    page.locator("input[type=file]").set_input_files(file)
    expect(page.get_by_text("Mill lane at a glance")).to_be_visible()
    page.get_by_text("Write the design note").click()
    expect(page.get_by_text("Verdict:")).to_be_visible()
    settle(page)
    word = docx.Document(download(page, "Design note (Word)", tmp_path))
    assert (word.paragraphs[0].text, len(word.inline_shapes)) == ("Daily rainfall at Mill lane: design values", 2)

    printed = visit(download(page, "Design note (HTML)", tmp_path).as_uri())
    expect(printed.locator("body")).to_have_attribute("data-drawn", "yes")
    assert 2 <= printed.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") <= 6


def test_a_figure_is_saved_with_its_title_and_its_station(visit, tmp_path):
    page = visit("fitting?station=Tunis")
    expect(page.locator(".js-plotly-plot .scatterlayer .js-line").first).to_be_attached()
    settle(page)
    svg, png, csv = (download(page, kind, tmp_path) for kind in ("SVG", "PNG", "CSV"))
    assert [svg.name, csv.name] == ["tunis-return-levels.svg", "tunis-return-levels-data.csv"]
    assert all(words in svg.read_text("utf-8") for words in ("Return levels", "station: Tunis", "Daily rainfall (mm)"))
    with Image.open(png) as picture:
        assert picture.width > 2100
    assert csv.read_text("utf-8-sig").count("\nObserved,") == 23


def test_a_link_reopens_a_demo_view_and_a_click_on_the_map_selects_a_station(visit):
    page = visit("fitting?station=Tunis&period=50&view=Network")
    expect(lead(page)).to_contain_text("The 50-year daily rainfall at Tunis")
    settle(page)
    point_at(page, 0, "Champion").click(force=True, delay=100)
    expect(lead(page)).to_contain_text("The 50-year daily rainfall at Champion")
