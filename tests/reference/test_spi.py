import engine
from tests.reference.cases import assert_matches, table_of

TOPIC = "spi"


def test_matches_spei_and_climate_indices(case, shared):
    options = case["input"]["options"]
    rows = table_of(case, shared)[["year", "month", case["input"]["column"]]]
    data = engine.read(rows.to_csv(index=False).encode(), variable="prcp", units="mm")
    fit = {"ub_pwm": "pwm"}.get(options["fit"], options["fit"])
    found = engine.spi(data, options["scale"], fit=fit, calibration=tuple(options["calibration"]), clip=options["clip"])
    fitted = found.parameters.rename(columns={"shape": "gamma_shape", "scale": "gamma_scale"})
    assert_matches(case, {**dict(fitted.items()), "spi": found.table.iloc[:, 0]})
