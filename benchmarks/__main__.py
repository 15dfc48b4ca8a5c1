"""uv run --group benchmarks python -m benchmarks [NAME ...]"""

import argparse
import importlib
import subprocess
import sys

from benchmarks.measuring import print_table

NAMES = ("peers", "reading", "pages", "scaling", "load", "coverage", "optimum", "false_alarms", "threshold_rules")

if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks", description="Measure Farin. Exits with 1 if a target is missed."
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(NAMES)} (default: all)")
    names = parser.parse_args().names or NAMES
    if not set(names) <= set(NAMES):
        parser.error(f"choose from {', '.join(NAMES)}")
    if len(names) > 1:
        # Each in a process of its own, so that none inherits another's memory or libraries.
        codes = [subprocess.run([sys.executable, "-m", "benchmarks", name]).returncode for name in names]
        raise SystemExit(1 if any(codes) else 0)
    module = importlib.import_module(f"benchmarks.{names[0]}")
    print(f"\n## {names[0]}\n\n{module.__doc__}\n")
    raise SystemExit(0 if print_table(module.run()) else 1)
