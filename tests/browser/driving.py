"""Steps that browser tests share."""

from playwright.sync_api import expect

CHARTS = ".js-plotly-plot"


def settle(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
    expect(page.locator("[data-stale=true]")).to_have_count(0)
    expect(page.get_by_test_id("stException")).to_have_count(0)


def go_to(page, title):
    page.get_by_test_id("stSidebarNav").get_by_text(title, exact=True).click()
    if title == "Overview":
        expect(page.get_by_text("at a glance")).to_be_visible()
    else:
        expect(page.get_by_role("heading", level=1)).to_have_text(title)
    settle(page)


def open_tab(page, name):
    page.get_by_role("tab", name=name, exact=True).click()
    expect(page.get_by_role("tabpanel", name=name, exact=True).locator(CHARTS).first).to_be_visible()
    settle(page)


def download(page, label, folder):
    with page.expect_download() as started:
        page.get_by_test_id("stMain").get_by_role("button", name=label).first.click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def lead(page):
    return page.get_by_test_id("stMain").get_by_role("heading", level=3).first


def point_at(page, number, name):
    """Hovers over a station of the map. Plotly drops the label when it redraws, so this may take a second try."""
    marker = page.locator(f"[class*=st-key-figure-] {CHARTS} .points path").nth(number)
    for _ in range(20):
        page.mouse.move(0, 0)
        marker.hover(force=True)
        page.wait_for_timeout(200)
        if any(name in text for text in page.locator(".hovertext").all_text_contents()):
            return marker
    raise AssertionError(f"Station {number} of the map is not labelled {name!r}.")
