"""Thirty visitors at once on a local server. Each opens every page once, on a demo and a station of its own."""

import asyncio
import time
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from benchmarks.measuring import Row
from benchmarks.serving import farin_server
from farin.demos import DEMOS, load_demo
from farin.topics import TOPICS

VISITORS, MOST_SECONDS = 30, 600


async def open_page(socket: Any, page: str, link: str) -> tuple[float, int]:
    """Seconds until the page is complete, and its errors."""
    request, start, errors, titled = BackMsg(), time.perf_counter(), 0, False
    request.rerun_script.page_name, request.rerun_script.query_string = "" if page == "overview" else page, link
    await socket.send(request.SerializeToString())
    while True:
        message = ForwardMsg.FromString(await socket.recv())
        errors += message.delta.new_element.HasField("exception")
        titled |= message.delta.new_element.heading.body == TOPICS[page].title or page == "overview"
        if message.WhichOneof("type") == "script_finished":
            return time.perf_counter() - start, errors + (not titled)


async def visit(address: str, number: int) -> tuple[Any, list[tuple[float, int]]]:
    from websockets.asyncio.client import connect

    demo = list(DEMOS)[number % len(DEMOS)]
    stations = load_demo(demo).stations.index
    link = urlencode({"data": demo, "station": stations[number // len(DEMOS) % len(stations)], "period": 20 + number})
    socket = await connect(
        f"{address.replace('http', 'ws')}/_stcore/stream",
        max_size=None,
        proxy=None,
        ping_interval=None,
        open_timeout=120,
    )
    return socket, [await open_page(socket, page, link) for page in TOPICS]


async def workshop(address: str, pid: int) -> Row:
    import psutil

    for number in range(len(DEMOS)):
        await (await visit(address, number))[0].close()
    before = psutil.Process(pid).memory_info().rss / 1e6
    visits = await asyncio.gather(*(visit(address, len(DEMOS) + number) for number in range(VISITORS)))
    after = psutil.Process(pid).memory_info().rss / 1e6
    for socket, _ in visits:
        await socket.close()
    seconds, errors = np.array([page for _, pages in visits for page in pages]).T
    return {
        "visitors": VISITORS,
        "pages opened": len(seconds),
        "errors": int(errors.sum()),
        "median wait (s)": f"{np.median(seconds):.1f}",
        "longest wait (s)": f"{seconds.max():.1f}",
        "server before (MB)": f"{before:.0f}",
        "per visitor (MB)": f"{(after - before) / VISITORS:.1f}",
        "met": not errors.any() and np.median(seconds) <= 2 and seconds.max() <= 10,
    }


def run() -> Iterator[Row]:
    with farin_server() as (address, pid):
        yield asyncio.run(asyncio.wait_for(workshop(address, pid), MOST_SECONDS))
