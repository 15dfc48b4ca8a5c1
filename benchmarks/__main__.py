"""uv run --group benchmarks python -m benchmarks [NAME ...]"""

import argparse
import importlib

from benchmarks.measuring import print_table

NAMES = ("peers", "pages", "scaling", "load", "coverage", "optimum", "false_alarms", "threshold_rules")

if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks", description="Measure Farin. Exits with 1 if a target is missed."
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(NAMES)} (default: all)")
    names = parser.parse_args().names or NAMES
    if not set(names) <= set(NAMES):
        parser.error(f"choose from {', '.join(NAMES)}")
    met = []
    for name in names:
        module = importlib.import_module(f"benchmarks.{name}")
        print(f"\n## {name}\n\n{module.__doc__}\n")
        met.append(print_table(module.run()))
    raise SystemExit(0 if all(met) else 1)
