"""The `farin` command."""

import argparse
import sys
from collections.abc import Sequence

from farin import __version__
from farin.paths import ROOT


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="farin", description="Start Farin, a dashboard for climate extremes.")
    parser.add_argument("--version", action="version", version=f"farin {__version__}")
    parser.add_argument("--port", type=int, help="the port to serve on (default: 8501, or the next free one)")
    parser.add_argument("--address", help="the address to listen on (default: localhost; 0.0.0.0 for other machines)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser window")
    options, rest = parser.parse_known_args(arguments)
    unknown = [word for word in rest[:1] if not (word.startswith("--") and "." in word)]
    if unknown:
        parser.error(f"unrecognized arguments: {' '.join(rest)}")
    return _serve(options, rest)


def _serve(options: argparse.Namespace, streamlit_flags: list[str]) -> int:
    from streamlit.web import cli

    given = {
        "server.port": options.port,
        "server.address": options.address,
        "server.headless": options.no_browser or None,
    }
    flags = [f"--{name}={value}" for name, value in given.items() if value is not None]
    sys.argv = ["streamlit", "run", str(ROOT / "app.py"), *flags, *streamlit_flags]
    return int(cli.main(prog_name="farin") or 0)
