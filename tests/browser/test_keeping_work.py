"""A visitor's work outlasts a reload, a lost connection and a restart, and nobody else gets it."""

from pathlib import Path
from urllib.parse import urlsplit

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from benchmarks.serving import farin_server
from tests.browser.driving import go_to, lead, settle
from tests.builders import rainy_record

IS_STORED = """async () => {
  const digest = JSON.parse(sessionStorage.getItem("farin-state"))?.digest;
  if (!digest) return false;
  const database = await new Promise((done) => (indexedDB.open("farin").onsuccess = (e) => done(e.target.result)));
  const count = database.transaction("data").objectStore("data").count(digest);
  return new Promise((done) => (count.onsuccess = () => (database.close(), done(count.result > 0))));
}"""


def drop(page, name="Alta", seed=1):
    content = rainy_record(30, seed).values.rename("rain").to_csv().encode()
    page.locator("input[type=file]").first.set_input_files(
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": content}
    )


def wait_until_stored(page):
    for _ in range(600):
        if page.evaluate(IS_STORED):
            return
        page.wait_for_timeout(100)
    raise AssertionError("The browser did not store the data.")


def work_on(page):
    """From Upload to a 50-year level, whose headline is returned."""
    drop(page)
    expect(page.get_by_text("Loaded: Alta")).to_be_visible()
    go_to(page, "Distribution fitting")
    page.get_by_label("Return period (years)").fill("50")
    page.keyboard.press("Enter")
    expect(lead(page)).to_contain_text("The 50-year daily rainfall at Alta")
    settle(page)
    wait_until_stored(page)
    return lead(page).inner_text()


def reload_watching_for_the_demo(page):
    page.add_init_script(
        "new MutationObserver(() => { window.sawDemo ||= document.body?.innerText.includes('Champion') })"
        ".observe(document, {childList: true, subtree: true})"
    )
    page.reload()


def assert_still_working(page, headline):
    """A page that merely still shows the old figures would not answer."""
    expect(page.get_by_label("Return period (years)")).to_be_enabled()
    expect(lead(page)).to_have_text(headline)
    go_to(page, "PMP")
    expect(lead(page)).to_contain_text("PMP at Alta")
    go_to(page, "Distribution fitting")
    expect(lead(page)).to_have_text(headline)


def test_a_reload_a_new_tab_another_visitor_and_forgetting(visit):
    page = visit("upload")
    headline = work_on(page)
    reload_watching_for_the_demo(page)
    expect(lead(page)).to_have_text(headline)
    assert not page.evaluate("window.sawDemo")

    stranger = visit(f"fitting?{urlsplit(page.url).query}")
    expect(stranger.get_by_text("This address is for someone's own data")).to_be_visible()
    expect(stranger.locator("body")).not_to_contain_text("Alta")
    expect(stranger.locator("body")).not_to_contain_text("Champion")

    tab = page.context.new_page()
    tab.goto(page.url.split("/fitting")[0] + "/upload")
    expect(tab.get_by_text("Please confirm: Rainfall is read in millimetres")).to_be_visible()
    drop(tab, "Baja", seed=2)
    tab.get_by_role("button", name="Replace my data").click()
    expect(tab.get_by_text("Loaded: Baja")).to_be_visible()
    wait_until_stored(tab)
    tab.close()
    page.reload()
    expect(lead(page)).to_have_text(headline)

    page.get_by_role("button", name="Forget my data").click()
    page.get_by_role("button", name="Delete them").click()
    expect(page.get_by_text("Your data are gone from this browser")).to_be_visible()
    page.goto(page.url.split("?")[0] + "?data=own")
    expect(page.get_by_text("this one has none of them")).to_be_visible()


def test_work_that_is_too_large_for_one_message_comes_back(visit):
    """Random digits do not pack, so these values come to some 20 MB."""
    days = pd.date_range("1961-01-01", periods=18_000, name="date")
    rain = pd.DataFrame(np.random.default_rng(1).exponential(3, (len(days), 70)).round(12), days).add_prefix("S")
    page = visit("upload")
    file = {"name": "Large.csv", "mimeType": "text/csv", "buffer": rain.to_csv().encode()}
    page.locator("input[type=file]").first.set_input_files(file)
    expect(page.get_by_text("Loaded: Large")).to_be_visible()
    go_to(page, "Overview")
    wait_until_stored(page)
    page.reload()
    page.get_by_text("These data and their stations").click()
    expect(page.get_by_text("Large.csv. Daily rainfall at 70 stations")).to_be_visible()


@pytest.fixture
def own_page(browser, monkeypatch):
    """For a server of the test's own, which drops a session a second after its connection."""
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    monkeypatch.setenv("STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL", "1")
    with browser.new_context() as context:
        context.set_default_timeout(90_000)
        yield context.new_page()


def test_a_dropped_connection_and_a_restart_of_the_server(own_page):
    page = own_page
    page.add_init_script(
        "const Real = WebSocket; window.WebSocket = class extends Real "
        "{ constructor(...a) { super(...a); window.socket = this } }"
    )
    with farin_server() as (address, _):
        page.goto(f"{address}/upload")
        headline = work_on(page)
        session = page.evaluate("window.farinKeeper.session")
        page.context.set_offline(True)
        page.evaluate("window.socket.close()")
        page.wait_for_timeout(4000)
        page.context.set_offline(False)
        page.wait_for_function("(old) => window.farinKeeper.session !== old", arg=session)
        assert_still_working(page, headline)
        session = page.evaluate("window.farinKeeper.session")
    with farin_server(port=urlsplit(address).port):
        page.wait_for_function("(old) => window.farinKeeper.session !== old", arg=session)
        assert_still_working(page, headline)


def test_a_browser_that_refuses_storage_is_named_beforehand_and_afterwards(visit):
    page = visit("upload")
    page.add_init_script("indexedDB.open = () => { throw new DOMException('No', 'SecurityError') }")
    page.reload()
    drop(page)
    expect(page.get_by_text("This browser refuses to keep your work")).to_be_visible()
    go_to(page, "Distribution fitting")
    reload_watching_for_the_demo(page)
    expect(page.get_by_text("Alta.csv could not be brought back")).to_be_visible()
    assert not page.evaluate("window.sawDemo")
