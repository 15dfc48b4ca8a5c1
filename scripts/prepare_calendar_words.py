"""Write the reader's table of month names, and of the words for year, month, day and hour, from Unicode's CLDR.

Run `python scripts/prepare_calendar_words.py`. The table is kept in the package, since loading so many of Babel's
locales takes half a second, and so that a new CLDR cannot change how a file is read.
"""

import json
from pathlib import Path

from babel import Locale
from babel.units import format_unit

TABLE = Path(__file__).parents[1] / "engine" / "reading" / "cells" / "calendar_words.json"
LANGUAGES = """
    af am ar ar_DZ ar_IQ az bg bn bs ca cs da de de_AT el en es es_PE et eu fa fi fil fr gl he hi hr hu hy id is it ja
    ka kk ko lt lv mk mn ms nb ne nl pl pt ro ru sk sl sq sr sr_Latn sv sw th tr uk ur uz vi zh zh_Hant
"""


def words_of(locale: Locale) -> dict[str, object]:
    forms = [locale.months[use][width] for use in ("format", "stand-alone") for width in ("wide", "abbreviated")]
    words: dict[str, object] = {"months": [sorted({form[month] for form in forms}) for month in range(1, 13)]}
    for unit in ("year", "month", "day", "hour"):
        spelled = (format_unit(count, f"duration-{unit}", "long", locale=locale) for count in (1, 9))
        words[unit] = sorted({"".join(c for c in text if not c.isdigit()).strip() for text in spelled})
    return words


if __name__ == "__main__":
    rows = [f'"{key}": {json.dumps(words_of(Locale.parse(key)), ensure_ascii=False)}' for key in LANGUAGES.split()]
    TABLE.write_text("{\n" + ",\n".join(rows) + "\n}\n", "utf-8")
