from tests.farin.driving import opened, ran, widget


def test_another_variable_keeps_the_station():
    app = opened("indices", link={"data": "colorado"})
    station = widget(app.selectbox, "Station").value
    app = ran(widget(app.selectbox, "Variable").select("Maximum temperature").run())
    assert widget(app.selectbox, "Station").value == station
