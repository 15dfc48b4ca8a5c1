import json

from tests.reference.cases import DIFFERENCES


def pytest_generate_tests(metafunc):
    """A test that takes `case` runs once for every case in its module's TOPIC or CASES file."""
    if "case" in metafunc.fixturenames:
        shared = metafunc.config.getoption("--shared")
        topic = getattr(metafunc.module, "TOPIC", None)
        path = shared / (f"reference/{topic}.json" if topic else metafunc.module.CASES)
        cases = [case | {"topic": topic} for case in json.loads(path.read_text(encoding="utf-8"))]
        metafunc.parametrize("case", cases, ids=[case["id"] for case in cases])


def pytest_terminal_summary(terminalreporter):
    """The figures of docs/verification.md."""
    for topic, found in DIFFERENCES.items():
        _, gap, allowed, value, case, name = max(found)
        terminalreporter.line(
            f"{topic}: nearest its tolerance is {case} {name}, {value:.4g}, off by {gap:.1e} of {allowed:.1e}"
        )
