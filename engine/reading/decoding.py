"""Bytes in any common encoding as UTF-8."""

import codecs
import re

import charset_normalizer
import numpy as np
import pyarrow as pa

from engine.errors import InputError
from engine.reading import vocabulary
from engine.reading.log import Log
from engine.reading.names import meaning

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FORMATS = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"CDF\x01": "NetCDF",
    b"CDF\x02": "NetCDF",
    b"\x89HDF": "NetCDF or HDF",
    b"Rar!": "a RAR archive",
    b"7z\xbc\xaf": "a 7z archive",
    b"<": "a web page or XML",
    b"[{": "JSON",
    b'{"': "JSON",
}
ENCODING_NAMES = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Windows-1252 (Western)",
    "cp1256": "Windows-1256 (Persian, Arabic)",
    "cp1250": "Windows-1250 (Central European)",
    "cp1251": "Windows-1251 (Cyrillic)",
    "cp1253": "Windows-1253 (Greek)",
    "cp1254": "Windows-1254 (Turkish)",
    "cp932": "Shift JIS (Japanese)",
    "cp949": "Windows-949 (Korean)",
    "gb18030": "GB 18030 (Chinese)",
}


def as_utf8(data: bytes, encoding: str | None, log: Log) -> bytes:
    """A byte order mark stays at the start: to cut it off would copy the whole file."""
    for magic, what in _OTHER_FORMATS.items():
        if data.startswith(magic) and (magic != b"<" or re.match(rb"(?i)<(\?xml|!doctype|html|table)", data)):
            raise InputError(f"This is {what}, which Farin does not read. Save the table as CSV or xlsx.")
    guessed, is_utf8 = False, _is_utf8(data)
    if encoding is None:
        encoding, guessed = _detect(data, is_utf8)
    if encoding != "utf-8" or not is_utf8:
        try:
            data = data.decode(encoding).encode()
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(f"Line {line:,} is not valid {encoding} text. Choose another encoding.") from None
        except LookupError:
            raise InputError(f"{encoding!r} is not a text encoding.") from None
    if b"\0" in data:
        line = data.count(b"\n", 0, data.index(b"\0")) + 1
        raise InputError(
            f"Line {line:,} holds binary data. The file is damaged, or is no table; save it as CSV or xlsx."
        )
    log.decide("Encoding", f"The text is read as {ENCODING_NAMES.get(encoding, encoding)}.", assumed=guessed)
    return data


def _is_utf8(data: bytes) -> bool:
    """Arrow checks without making a copy, as decoding would."""
    ends = pa.py_buffer(np.array([0, len(data)], dtype=np.int64))
    try:
        pa.LargeStringArray.from_buffers(1, ends, pa.py_buffer(data)).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def _detect(data: bytes, is_utf8: bool) -> tuple[str, bool]:
    """The encoding, and whether it is a guess."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding, False
    even, odd = data[0:4000:2], data[1:4000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.3 * len(high) and low.count(0) < 0.05 * len(low):
            return encoding, False
    if is_utf8:
        return "utf-8", False
    try:
        data.decode()
    except UnicodeDecodeError as error:
        mostly = data[:2_000_000].decode(errors="replace")
        if len(re.findall("[\x80-\ufffc]", mostly)) > 2 * mostly.count("\ufffd"):
            # UTF-8 with a damaged byte, which decoding will point out.
            return "utf-8", False
        return _code_page(data[max(error.start - 200, 0) : error.start + 200_000]), True
    return "utf-8", False


def _code_page(sample: bytes) -> str:
    """A table has too little prose for statistics alone, so known words and the length of foreign runs come first."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if any(len(run) > 2 and _is_known(run.decode("cp1256")) for run in set(runs)):
        return "cp1256"
    if sum(len(run) for run in runs if len(run) > 2) < sum(map(len, runs)) / 2:
        return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", sample) else "cp1252"
    words = b" ".join(dict.fromkeys(re.findall(rb"[A-~]*[\x80-\xff][A-\xff ]*", sample)))
    guesses = charset_normalizer.from_bytes(words, cp_isolation=["cp1256", "cp1251", "cp1253", "cp932", "gb18030"])
    possible = [name for guess in guesses for name in guess.could_be_from_charset]
    return "cp1256" if "cp1256" in possible or not possible else possible[0]


def _is_known(word: str) -> bool:
    return bool(meaning(word).role or vocabulary.month_named(word))
