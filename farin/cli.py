"""The `farin` command."""

import argparse
import socket
import sys
from collections.abc import Sequence
from pathlib import Path

from farin import __version__
from farin.paths import ROOT
from farin.topics import SECTIONS

_EXIT_CODES = (
    "exit codes: 0 done, 1 the input cannot be read or the output written, 2 wrong usage, 3 with --strict if a "
    "station failed"
)


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="farin", description="Farin, a dashboard for climate extremes. Without a command, it starts the app."
    )
    top.add_argument("--version", action="version", version=f"farin {__version__}")
    top.add_argument("--port", type=int, help="the port to serve on (default: 8501, or the next free one)")
    top.add_argument("--address", help="the address to listen on (default: localhost; 0.0.0.0 for other machines)")
    top.add_argument("--no-browser", action="store_true", help="do not open a browser window")
    report = top.add_subparsers(dest="command", metavar="COMMAND").add_parser(
        "report",
        help="write the report, the workbook and CSV files, without a browser",
        description="Run the app's analyses on data files or a saved study. Writes report.html, tables.xlsx and csv/.",
        epilog=_EXIT_CODES,
    )
    report.add_argument(
        "files",
        nargs="+",
        type=Path,
        metavar="FILE",
        help="data files, with any stations table or boundary; or one saved study",
    )
    report.add_argument("-o", "--output", type=Path, required=True, metavar="DIR", help="the folder to write to")
    report.add_argument("--stations", type=Path, metavar="FILE", help="a stations table or a map file of points")
    report.add_argument("--station", metavar="ID", help="the station to report on (default: the longest record)")
    report.add_argument(
        "--scope", choices=["station", "network", "both"], help="default: both, or as the study was saved"
    )
    report.add_argument("--sections", metavar="A,B", help=f"of {', '.join(SECTIONS)} (default: all)")
    report.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="any setting that a report lists, such as period=50",
    )
    report.add_argument(
        "--read",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="any keyword of engine.read, such as date_order=dmy",
    )
    report.add_argument("--strict", action="store_true", help="exit with 3 if any station has no result")
    report.add_argument("-q", "--quiet", action="store_true", help="show no progress bar")
    return top


def main(arguments: Sequence[str] | None = None) -> int:
    commands = parser()
    options = commands.parse_args(arguments)
    if options.command == "report":
        from farin.documents.command import UsageError, run

        try:
            return run(options)
        except UsageError as error:
            commands.error(str(error))
        except KeyboardInterrupt:
            return 130
    return _serve(options)


def _serve(options: argparse.Namespace) -> int:
    from streamlit.web import cli

    given = {
        "server.port": options.port,
        "server.address": options.address,
        "server.headless": options.no_browser or None,
        # Without a name to print, Streamlit asks a site on the internet for this machine's address.
        "browser.serverAddress": socket.gethostname() if options.address in ("0.0.0.0", "::") else None,
    }
    sys.argv = [
        "streamlit",
        "run",
        str(ROOT / "app.py"),
        *(f"--{name}={value}" for name, value in given.items() if value is not None),
    ]
    return int(cli.main(prog_name="farin") or 0)
