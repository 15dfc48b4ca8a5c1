"""Do GEV likelihood fits reach the best regular optimum? Checked by an independent multi-start simplex search."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from scipy.optimize import minimize
from scipy.stats import genextreme

import engine
from benchmarks.measuring import Row
from engine.arrays import Floats

SAMPLES = 1500
KINDS = {"rain-sized": (40, 12), "flow-sized": (30_000, 12_000), "rounded": (40, 12)}


def cost(point: Floats, values: Floats) -> float:
    loc, log_scale, shape = point
    t = 1 + shape * (values - loc) / np.exp(log_scale)
    if t.min() <= 0 or not -1 < shape < 5 or shape == 0:
        return np.inf
    y = np.log1p(shape * (values - loc) / np.exp(log_scale)) / shape
    return float(len(values) * log_scale + np.sum((1 + shape) * y + np.exp(-y)))


def best_regular_loglik(sample: Floats) -> float:
    """Regular: the search came to rest away from the edges of the shape's range, with no slope left."""
    values, best = (sample - sample.mean()) / sample.std(), np.inf
    for shape in (-0.7, -0.35, 0.01, 0.3, 0.7, 1.3):
        start = np.array([-0.4, -0.3, shape])
        while not np.isfinite(cost(start, values)):
            start[1] += 0.3
        found = minimize(cost, start, (values,), "Nelder-Mead", options={"xatol": 1e-7, "fatol": 1e-9, "maxfev": 2000})
        slopes = [(cost(found.x + step, values) - cost(found.x - step, values)) / 2e-6 for step in 1e-6 * np.eye(3)]
        if found.success and -0.99 < found.x[2] < 4.9 and np.max(np.abs(slopes)) < 0.05:
            best = min(best, found.fun)
    return -best - len(sample) * np.log(sample.std())


def run() -> Iterator[Row]:
    rng = np.random.default_rng(4)
    for kind, (loc, scale) in KINDS.items():
        statuses: Counter[str] = Counter()
        worst, missed = 0.0, 0
        for _ in range(SAMPLES // len(KINDS)):
            sample = genextreme.rvs(-rng.uniform(-0.4, 0.4), loc, scale, rng.integers(15, 51), random_state=rng)
            sample = sample.round() if kind == "rounded" else sample
            fit = engine.fit(sample)
            with np.errstate(all="ignore"):
                best = best_regular_loglik(sample)
            statuses[fit.status] += 1
            missed += fit.status == "failed" and bool(np.isfinite(best))
            worst = max(worst, best - fit.loglik if fit.status == "ok" else 0.0)
        yield {
            "samples": kind,
            **{status: statuses[status] for status in ("ok", "doubtful", "failed")},
            "failed, though an optimum exists": missed,
            "largest shortfall of an ok fit": f"{worst:.1e}",
            "met": worst <= 0.01,
        }
