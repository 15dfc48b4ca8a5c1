"""What the address holds."""

from farin.screen.pages import script
from tests.farin.driving import opened, ran, widget, words
from tests.farin.kinds import data_of


def test_choices_survive_a_change_of_page_and_a_link_reopens_them():
    app = opened("fitting")
    widget(app.selectbox, "Station").select("Tunis")
    app = ran(widget(ran(app).selectbox, "Family").select("Gumbel"))
    link = dict(app.query_params)
    app = ran(ran(app.switch_page(str(script("overview")))).switch_page(str(script("fitting"))))
    for view in (app, opened("fitting", link=link | {"period": "-4"})):
        assert "100-year daily rainfall at Tunis" in words(view)
        assert "Gumbel by maximum likelihood" in words(view)


def test_the_address_says_nothing_about_own_data():
    link = opened("fitting", data_of("awkward names"), station="../x").query_params
    assert "station" not in link
    assert link["data"] in ("own", ["own"])
