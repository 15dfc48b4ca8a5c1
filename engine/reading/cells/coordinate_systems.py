"""A coordinate system from a visitor's text. PROJ opens any file that a definition names, so few forms are let in."""

import re
from typing import Any

from engine.errors import InputError

_LONGEST = 20_000
_CODE_OR_NAME = re.compile(r"[\w .,:/()+'-]+")
_PROJ_KEYS = {
    "proj", "zone", "south", "north", "datum", "ellps", "units", "to_meter", "vunits", "axis", "pm", "towgs84", "type",
    "a", "b", "r", "rf", "f", "e", "es", "r_a", "k", "k_0", "x_0", "y_0", "lat_0", "lat_1", "lat_2", "lat_ts", "lon_0",
    "lon_1", "lon_2", "lonc", "lon_wrap", "alpha", "gamma", "h", "no_defs", "wktext", "no_uoff", "over", "approx",
}  # fmt: skip
# Nodes of WKT that hold only a remark or a PROJ string beside the definition proper.
_ASIDES = re.compile(r',\s*(EXTENSION|REMARK)\s*\[(?:"[^"]*"|[^]"])*+\]', re.IGNORECASE)
# Those that can name a file: PROJ strings have an equals sign, and grids come with these words.
_MAY_NAME_A_FILE = re.compile(r"=|PARAMETERFILE|GEOIDMODEL|BOUNDCRS|EXTENSION|PROJ4|TRANSFORMATION", re.IGNORECASE)


def coordinate_system(text: Any) -> Any:
    """A pyproj CRS from a code such as EPSG:32639, an OGC URN, a name, WKT, or a PROJ string of plain parameters."""
    import pyproj

    checked = _self_contained(str(text).strip()) if isinstance(text, str | int) and len(str(text)) < _LONGEST else None
    try:
        if checked:
            return pyproj.CRS(checked)
    except pyproj.exceptions.ProjError:
        pass
    raise InputError(
        f"Unknown coordinate system {str(text)[:80]!r}, or one that refers to another file. Give an EPSG code, such "
        "as 'EPSG:32639'."
    )


def _self_contained(text: str) -> str | None:
    if legacy := re.fullmatch(r"\+?init=(epsg|esri):(\d+)( +\+?(no_defs|type=crs))*", text, re.IGNORECASE):
        return f"{legacy[1].upper()}:{legacy[2]}"
    if re.match(r"\w+\s*\[", text):
        definition = _ASIDES.sub("", text)
        return None if _MAY_NAME_A_FILE.search(definition) or "{" in definition else definition
    if "=" in text:
        words = [word for word in text.split() if word != "+nadgrids=@null"]
        parameters = [re.fullmatch(r"\+?(\w+)(=[\w.,+-]+)?", word) for word in words]
        return text if all(each and each[1].lower() in _PROJ_KEYS for each in parameters) else None
    return text if _CODE_OR_NAME.fullmatch(text) else None
