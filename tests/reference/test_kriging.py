import numpy as np

from engine.spatial.interpolation import InverseDistance, Kriging, Variogram, empirical_variogram
from tests.reference.cases import assert_matches, column_of, table_of

TOPIC = "kriging"


def test_matches_gstat(case, shared):
    options = case["input"]["options"]
    points, values = (
        table_of(case, shared)[["x", "y"]].to_numpy(dtype=float),
        column_of(case, shared).to_numpy(dtype=float),
    )
    if options["kind"] == "empirical_variogram":
        table = empirical_variogram(points, values, options["bin_edges"])
        assert_matches(
            case, {"n_pairs": table["pairs"], "mean_distance": table["distance"], "semivariance": table["semivariance"]}
        )
        return
    if options["kind"] == "idw":
        model = InverseDistance(points, values, options["power"])
    else:
        model = Kriging(
            points, values, Variogram(*(options[name] for name in ("model", "partial_sill", "range", "nugget")))
        )
    prediction, variance = model.predict(np.column_stack([options["x"], options["y"]]).astype(float))
    residuals, spread = model.leave_one_out()
    got = {
        "prediction": prediction,
        "variance": variance,
        "loo_rmse": np.sqrt(np.mean(residuals**2)),
        "loo_mean_residual": residuals.mean(),
        "loo_mean_squared_z": np.mean(residuals**2 / spread),
    }
    assert_matches(case, got)
