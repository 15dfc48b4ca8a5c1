import json


def pytest_generate_tests(metafunc):
    """A test that takes `case` runs once for every case in its module's TOPIC file."""
    if "case" in metafunc.fixturenames:
        shared = metafunc.config.getoption("--shared")
        cases = json.loads((shared / "reference" / f"{metafunc.module.TOPIC}.json").read_text(encoding="utf-8"))
        metafunc.parametrize("case", cases, ids=[case["id"] for case in cases])
