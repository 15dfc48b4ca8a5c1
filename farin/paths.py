"""Where the app's files are: beside the package in a clone, inside it in a wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "_app" if (PACKAGE / "_app").is_dir() else PACKAGE.parent
SHELL = PACKAGE / "screen" / "shell.py"
ASSETS = PACKAGE / "assets"
DATA = ROOT / "data"
BORDERS = DATA / "boundaries" / "natural_earth.parquet"
TOWNS = DATA / "boundaries" / "towns.parquet"
