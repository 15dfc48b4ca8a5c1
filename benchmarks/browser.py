"""Seconds by the clock in Chromium: from the command to the first chart, and from a click to each tab fully drawn.

Every tab is seen for the first time, on simulated networks that are dropped on Upload as CSV files.
"""

import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Locator, Page, sync_playwright

from benchmarks.measuring import Row
from benchmarks.scaling import write_network
from benchmarks.serving import QUIET_BROWSER, farin_server
from farin.documents.pictures import browser as installed_browser
from farin.topics import TOPICS

FIRST_CHART_SECONDS = 5
# Stations and years, and the seconds that a tab may take.
NETWORKS = {(69, 50): 2.0, (1500, 50): None}

# A page is drawn at its last change before the server is idle and nothing has moved for a second.
_WATCH = """() => {
  window.began = window.changed = performance.now();
  window.watcher ??= new MutationObserver(() => { window.changed = performance.now(); });
  window.watcher.observe(document.querySelector("[data-testid=stMain]"), { childList: true, subtree: true });
  addEventListener("click", () => { window.began = performance.now(); }, { capture: true, once: true });
}"""
_AT_REST = """() => document.querySelector("[data-test-script-state=notRunning]")
  && !document.querySelector("[data-stale=true]") && performance.now() - window.changed > 1000"""


def seconds_until_drawn(page: Page) -> float:
    page.wait_for_function(_AT_REST, polling=200)
    if page.get_by_test_id("stException").count():
        raise RuntimeError(page.get_by_test_id("stException").first.inner_text())
    return page.evaluate("(window.changed - window.began) / 1000")


def after_a_click(page: Page, target: Locator) -> float:
    page.evaluate(_WATCH)
    target.click()
    return seconds_until_drawn(page)


def every_tab(page: Page) -> Iterator[tuple[str, float]]:
    for topic in TOPICS.values():
        yield topic.title, after_a_click(page, page.get_by_test_id("stSidebarNav").get_by_text(topic.title, exact=True))
        for name in page.get_by_role("tab").all_inner_texts()[1:]:
            yield f"{topic.title}: {name}", after_a_click(page, page.get_by_role("tab", name=name, exact=True))


def upload(page: Page, stations: int, years: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        write_network(stations, years, folder)
        page.evaluate(_WATCH)
        page.locator("input[type=file]").first.set_input_files(sorted(Path(folder).iterdir()))
        page.get_by_text(f"{stations:,} stations").first.wait_for()
        return seconds_until_drawn(page)


def row(data: str, view: str, seconds: float, most: float | None) -> Row:
    return {"data": data, "view": view, "seconds": f"{seconds:.1f}", "met": seconds <= most if most else ""}


def run() -> Iterator[Row]:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=installed_browser(), args=QUIET_BROWSER)
        for (stations, years), most in NETWORKS.items():
            page = browser.new_page(viewport={"width": 1280, "height": 720})
            page.set_default_timeout(300_000)
            began = time.perf_counter()
            with farin_server() as (address, _):
                page.goto(address)
                page.locator(".js-plotly-plot .main-svg").first.wait_for()
                yield row("first demo", "command to first chart", time.perf_counter() - began, FIRST_CHART_SECONDS)
                after_a_click(page, page.get_by_test_id("stSidebarNav").get_by_text("Upload", exact=True))
                data = f"{stations:,} stations x {years} years"
                yield row(data, "reading the files", upload(page, stations, years), None)
                for view, seconds in every_tab(page):
                    yield row(data, view, seconds, most)
            page.close()
