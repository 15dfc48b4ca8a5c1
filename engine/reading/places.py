"""Station names and positions: from a stations table, from columns of the data, or from the text above them."""

import re
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from engine.arrays import Ints
from engine.errors import InputError, require_one_of
from engine.reading import limits
from engine.reading import vocabulary as v
from engine.reading.coordinates import degrees, hemisphere_columns, in_degrees, with_hemisphere
from engine.reading.grid import Grid
from engine.reading.layout import Layout
from engine.reading.log import Log
from engine.reading.names import PLACE_ROLES, meaning
from engine.reading.numbers import to_number
from engine.reading.options import ReadOptions
from engine.reading.roles import chosen_roles
from engine.reading.table import Table
from engine.words import counted, listed

FACTS = ["name", "lon", "lat", "elev"]
TABLE_ROLES = (*PLACE_ROLES, "ignore")

_FACT_WORDS = {"lon": "longitude", "lat": "latitude", "elev": "elevation"}
_SUBDIVISIONS = {
    **dict.fromkeys(v.tokens("min minute minutes minutos دقیقه"), 1),
    **dict.fromkeys(v.tokens("sec second seconds segundos ثانیه"), 2),
}
_AXES = {
    "x": "lon",
    "easting": "lon",
    "utmx": "lon",
    "utm x": "lon",
    "y": "lat",
    "northing": "lat",
    "utmy": "lat",
    "utm y": "lat",
    "z": "elev",
    "height": "elev",
}
_MOST_TABLE_ROWS = 200_000


def station_id(text: str) -> str:
    """Ids stay as written, but for Persian digits and the wrappers that keep a spreadsheet's leading zeros."""
    number = re.fullmatch(r"""(?:="|')?([0-9]+)(?:\.0|")?""", text.translate(v.PLAIN_DIGITS))
    return number[1] if number else text


def loose_id(text: str) -> str:
    """Without case, accents, punctuation and leading zeros."""
    return " ".join(v.tokens(text)).lstrip("0")


def _frame(
    ids: Sequence[str], facts: dict[str, Sequence[str]], feet: bool, options: ReadOptions, log: Log
) -> pd.DataFrame:
    blank = [""] * len(ids)
    # Whether a height of 1.457 has decimals shows in how the latitudes are written.
    decimal = options.decimal or ("," if any("," in text for text in facts.get("lat", ())) else ".")
    heights = np.array(
        [
            to_number(re.sub(r" ?m\w*\.?$", "", text.translate(v.PLAIN_DIGITS)), decimal)
            for text in facts.get("elev", blank)
        ]
    )
    places = pd.DataFrame(
        {
            "name": pd.array([text or None for text in facts.get("name", blank)], dtype="str"),
            "lon": [degrees(text, "lon") for text in facts.get("lon", blank)],
            "lat": [degrees(text, "lat") for text in facts.get("lat", blank)],
            "elev": np.where((heights > -500) & (heights != 9999), heights * (0.3048 if feet else 1), np.nan),
        },
        index=pd.Index(ids, dtype="str"),
    )
    lon, lat, elev = (
        np.array([bool(re.search(r"[\d#]", text)) for text in facts.get(role, blank)], dtype=bool) for role in FACTS[1:]
    )
    if any(re.search(r"^O\b|(?<![A-Za-z])O\.?$", text) for text in facts.get("lon", ())):
        log.warnings.append("O after a longitude is read as west (oeste, ouest). If it means Ost, write E.")
    if (unread := elev & np.isnan(heights)).any():
        log.warnings.append(f"The elevation of {listed(places.index[unread])} is not a number, and is left out.")
    return in_degrees(places, lon | lat, options.crs, log)


def _in_feet(name: str) -> bool:
    return bool({"ft", "feet"} & set(v.tokens(name)))


def in_data(
    table: Table, roles: list[str], layout: Layout, ids: list[str], station: Ints, options: ReadOptions, log: Log
) -> pd.DataFrame:
    """What the data's own table says about its stations."""
    facts: dict[str, Sequence[str]]
    if layout.kind == "wide":
        columns = {
            station_id(label): j
            for block in layout.blocks
            for j, label in zip(block.columns, block.labels, strict=True)
        }
        facts = {role: [row[j] for j in columns.values()] for role, row in table.column_facts.items()}
        for role in {"lat", "lon"} & set(facts):
            facts[role] = with_hemisphere(facts[role], role, table.column_facts[role][0])
        if (
            "station" in facts
            and "name" not in facts
            and not any(meaning(table.names[j]).role for j in columns.values())
        ):
            facts["name"] = [table.names[j] for j in columns.values()]
        ids = list(columns)
    else:
        last_rows = np.zeros(len(ids), dtype=int)
        if any(role in FACTS for role in roles):
            last_rows[station] = np.arange(len(station))
        facts = {role: table.grid.texts(table.cells[last_rows, j]) for j, role in enumerate(roles) if role in FACTS}
        for role in {"lat", "lon"} & set(facts):
            sides = [table.grid.texts(table.cells[last_rows, j]) for j in hemisphere_columns(table.names)]
            facts[role] = with_hemisphere(facts[role], role, table.names[roles.index(role)], sides)
    if len(ids) == 1:
        facts = {role: [text] for role, text in _facts_in_titles(table).items() if role != "station"} | facts
    return _frame(ids, facts, "elev" in roles and _in_feet(table.names[roles.index("elev")]), options, log)


def station_in_titles(table: Table) -> str | None:
    facts = _facts_in_titles(table)
    return station_id(facts["station"]) if "station" in facts else facts.get("name")


def _facts_in_titles(table: Table) -> dict[str, str]:
    """From "Station: Rasht", from "latitude 29.9 longitude 78.7", or from a row of names over a row of values."""
    facts: dict[str, str] = {}
    for row, below in zip(table.above, [*table.above[1:], []], strict=False):
        named = [meaning(cell).role for cell in row]
        # Split at spaces, names and values pair up only if there are as many of each.
        paired = table.grid.separator != " " or sum(map(bool, row)) == sum(map(bool, below))
        if {"lat", "lon"} <= set(named) and below and paired and not any(cell[:1].isdigit() for cell in row):
            facts |= {role: text for role, text in zip(named, below, strict=True) if role in PLACE_ROLES and text}
        line = "\t".join(filter(None, row))[: limits.LONGEST_TITLE]
        pair = re.match(
            r"\W*([^\W\d][^:=\t]{0,30})[:=\t]+ *([^\t ][^\t]*)",
            line.replace("\t", " ") if table.grid.separator == " " else line,
        )
        if (
            pair
            and meaning(pair[1]).role in PLACE_ROLES
            and not meaning(pair[1]).rest
            and meaning(pair[2].split()[0]).role not in PLACE_ROLES[2:]
        ):
            role, text = meaning(pair[1]).role, re.split(r" {2,}", pair[2].strip())[0]
            facts.setdefault(role, with_hemisphere([text], role, pair[1])[0] if role in ("lat", "lon") else text)
        for role, pattern in (("lat", "lat(?:itude?)?"), ("lon", "long?(?:itude?)?")):
            found = re.search(rf"(?i)\b{pattern}[:=\s]+(-?\d+\.\d+ ?[NSEW]?)\b", line)
            if found:
                facts[role] = found[1]
    return facts


def _place_role(name: str) -> tuple[str, int]:
    """The role, and for a coordinate whether the column holds degrees (0), minutes (1) or seconds (2)."""
    words = v.tokens(name)
    place = max((_SUBDIVISIONS.get(word, 0) for word in words), default=0)
    core = [word for word in words if word not in _SUBDIVISIONS and (word != "d" or len(words) == 1)]
    role = meaning(" ".join(core)).role or _AXES.get(" ".join(words), "")
    role = _AXES.get(" ".join(words), role)
    return role, place if role in ("lat", "lon") and not {"deg", "degrees"} & set(words) else 0


def find_station_header(grid: Grid) -> int | None:
    """The row that names coordinates and nothing about time or weather, as a stations table's header does."""
    for row in np.flatnonzero(grid.codes[:30].any(axis=1)):
        names = grid.texts(grid.codes[row])
        roles = {_place_role(name)[0] for name in names}
        if ({"lat", "lon"} <= roles and roles & {"station", "name"}) or (
            {"lat", "lon"} <= roles and len(grid.codes) < row + 3
        ):
            keys = [j for j, name in enumerate(names) if _place_role(name)[0] in ("station", "name")]
            rows = pd.DataFrame(grid.codes[row + 1 : row + 3000, keys]).loc[lambda cells: cells.any(axis=1)]
            has_values = sum(name[:1].isdigit() or bool(v.month_named(name)) for name in names) >= 3
            # A short table about the station may stand above the header of its values.
            headers = names + [name for codes in grid.codes[row + 1 : row + 6] for name in grid.texts(codes[:3])]
            is_dated = any(meaning(name).role in ("date", "year") and not meaning(name).rank for name in headers)
            return None if has_values or is_dated or rows.duplicated().mean() > 0.5 else int(row)
    return None


def stations_table(grid: Grid, options: ReadOptions, log: Log) -> pd.DataFrame:
    limits.require_at_most(len(grid.codes), _MOST_TABLE_ROWS, "The stations table is too long", "rows")
    header = find_station_header(grid)
    if options.header_line == 0:
        names = [f"column {j + 1}" for j in range(grid.codes.shape[1])]
        return places_of(names, [grid.texts(codes) for codes in grid.codes[grid.codes.any(axis=1)].T], options, log)
    if options.header_line is not None:
        if options.header_line not in grid.lines:
            raise InputError(f"There is no line {options.header_line:,}, so it cannot be the header.")
        header = int(np.searchsorted(grid.lines, options.header_line))
    if header is None:
        named = (
            row
            for row in range(min(30, len(grid.codes)))
            if sum(_place_role(name)[0] in PLACE_ROLES for name in grid.texts(grid.codes[row])) > 1
        )
        header = next(named, 0 if options.columns else None)
    if header is None or not grid.codes[header].any():
        log.columns = (
            {name or f"column {j + 1}": "ignore" for j, name in enumerate(grid.texts(grid.codes[0]))}
            if len(grid.codes)
            else {}
        )
        raise InputError(
            "A stations table needs a header such as: station, name, lon, lat, elev. Or name its columns' roles."
        )
    names, body = grid.texts(grid.codes[header]), grid.codes[header + 1 :]
    body = body[(body > 0).sum(axis=1) > 1]
    if grid.separator and body[:, max(j for j, name in enumerate(names) if name) + 1 :].any():
        raise InputError("A row of the stations table has more cells than its header. Put names with commas in quotes.")
    return places_of(names, [grid.texts(codes) for codes in body.T], options, log)


def _columns_by_role(names: list[str], chosen: Mapping[str, str], log: Log) -> dict[tuple[str, int], int]:
    labels = [name or f"column {j + 1}" for j, name in enumerate(names)]
    given = chosen_roles(chosen, labels)
    for role in given.values():
        require_one_of("role in a stations table", role, TABLE_ROLES)
    found: dict[tuple[str, int], int] = {}
    for j in sorted(range(len(names)), key=lambda j: (j not in given, meaning(names[j]).rank)):
        role, subdivision = _place_role(names[j])
        if j and role in ("lat", "lon") and _place_role(names[j - 1])[0] == role:
            # After a column of degrees, M is minutes and S is seconds, not metres and south.
            subdivision = {"m": 1, "s": 2}.get(v.tokens(names[j])[-1], subdivision)
        found.setdefault((role, subdivision) if given.get(j, role) == role else (given[j], 0), j)
    roles = {j: role for (role, _), j in found.items() if role in PLACE_ROLES}
    log.columns |= {label: roles.get(j, "ignore") for j, label in enumerate(labels)}
    return found


def places_of(names: list[str], columns: list[list[str]], options: ReadOptions, log: Log) -> pd.DataFrame:
    """By station id: name, lon, lat, elev."""
    found = _columns_by_role(names, options.columns, log)
    facts: dict[str, Sequence[str]] = {role: columns[found[role, 0]] for role in PLACE_ROLES if (role, 0) in found}
    for role in ("lat", "lon"):
        if (role, 1) in found and role in facts:
            facts[role] = list(
                map(" ".join, zip(*(columns[found[role, i]] for i in range(3) if (role, i) in found), strict=True))
            )
        if role in facts:
            sides = [columns[j] for j in hemisphere_columns(names)]
            facts[role] = with_hemisphere(facts[role], role, names[found[role, 0]], sides)
    key = found.get(("station", 0), found.get(("name", 0), 0))
    ids = [station_id(text) for text in columns[key]]
    holdings = [f"{word} in “{names[found[role, 0]]}”" for role, word in _FACT_WORDS.items() if (role, 0) in found]
    by = f"“{names[key]}”" if names[key] else "its first column"
    log.decide(
        "Stations table",
        f"The file lists {counted(len(ids), 'station')} by {by}{', with ' * bool(holdings)}{listed(holdings)}.",
    )
    if not (any(facts.get("lat", ())) and any(facts.get("lon", ()))):
        log.warnings.append("No longitudes and latitudes were found in the stations table. Check its columns' roles.")
    places = _frame(ids, facts, ("elev", 0) in found and _in_feet(names[found["elev", 0]]), options, log)
    distinct = places[~places.reset_index().duplicated().to_numpy()]
    if distinct.index.has_duplicates:
        log.warnings.append(
            "Listed twice with different details, of which the first is used: "
            f"{listed(distinct.index[distinct.index.duplicated()].unique())}."
        )
    return distinct[~distinct.index.duplicated()]


def matched(ids: pd.Index, table: pd.DataFrame, log: Log) -> pd.DataFrame:
    """The table's row for each id: by id, by id without leading zeros (spreadsheets drop them), or by name."""
    lookup: dict[str, str] = {}
    for keys in (table["name"].dropna(), table.index.to_series()):
        simplified = keys.map(loose_id)
        lookup |= {key: row for row, key in simplified[~simplified.duplicated(keep=False)].items() if key}
    taken = set(ids) & set(table.index)
    rows = [each if each in taken else lookup.get(loose_id(each)) for each in ids]
    rows = [row if row == each or row not in taken else None for each, row in zip(ids, rows, strict=True)]
    inexact = [f"{each} as {row}" for each, row in zip(ids, rows, strict=True) if row not in (None, each)]
    if len(ids) == len(table) == 1 and rows == [None]:
        rows = [table.index[0]]
        log.warnings.append(f"{ids[0]} is taken to be {rows[0]}, the only station in the stations table.")
    if inexact:
        log.repairs.append(f"Found in the stations table under another spelling: {listed(inexact)}.")
    return table.reindex(rows).set_axis(ids)
