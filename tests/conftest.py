from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "farin",
    derandomize=True,
    deadline=None,
    max_examples=40,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("farin")


def pytest_addoption(parser):
    parser.addoption("--shared", type=Path, help="a folder with reference/ and formats/; adds tests/reference")


def pytest_ignore_collect(collection_path, config):
    if collection_path == Path(__file__).parent / "reference" and config.getoption("--shared") is None:
        return True
    return None


def pytest_itemcollected(item):
    if item.path.parent.name in ("browser", "reference"):
        item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def shared(request):
    return request.config.getoption("--shared").resolve()
