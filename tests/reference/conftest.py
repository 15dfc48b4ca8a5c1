import json

from tests.reference.cases import DIFFERENCES


def pytest_generate_tests(metafunc):
    """A test that takes `case` runs once for every case in its module's TOPIC file."""
    if "case" in metafunc.fixturenames:
        shared = metafunc.config.getoption("--shared")
        cases = json.loads((shared / "reference" / f"{metafunc.module.TOPIC}.json").read_text(encoding="utf-8"))
        cases = [case | {"topic": metafunc.module.TOPIC} for case in cases]
        metafunc.parametrize("case", cases, ids=[case["id"] for case in cases])


def pytest_terminal_summary(terminalreporter):
    """The figures of docs/verification.md."""
    for topic, found in DIFFERENCES.items():
        _, gap, allowed, value, case, name = max(found)
        terminalreporter.line(
            f"{topic}: nearest its tolerance is {case} {name}, {value:.4g}, off by {gap:.1e} of {allowed:.1e}"
        )
