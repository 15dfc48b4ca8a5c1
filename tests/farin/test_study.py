import runpy
import tempfile
from concurrent.futures import ThreadPoolExecutor

from starlette.formparsers import MultiPartParser

from farin import demos
from farin.paths import ROOT
from farin.screen.state import Session
from farin.study import Memo


def test_visitors_who_arrive_together_share_one_copy_of_a_demo():
    with ThreadPoolExecutor(8) as pool:
        copies = list(pool.map(lambda _: Session("colorado").data, range(8)))
    assert all(each is demos.load_demo("colorado") for each in copies)


def test_results_are_kept_up_to_a_bound_and_the_least_used_go_first():
    memo, computed = Memo(3), []
    for number in (1, 2, 3, 1, 4, 1, 2):
        memo(computed.append, number)
    assert (len(memo), computed) == (3, [1, 2, 3, 4, 2])


def test_a_large_upload_stays_in_memory():
    runpy.run_path(str(ROOT / "app.py"))
    with tempfile.SpooledTemporaryFile(max_size=MultiPartParser.spool_max_size) as upload:
        upload.write(bytes(5_000_000))
        assert upload.name is None
