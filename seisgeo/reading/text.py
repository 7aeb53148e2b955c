"""Bytes to text, whatever they were saved as."""

import codecs
import re

import numpy as np
import pyarrow as pa

from seisgeo.reading.vocabulary import is_not_earthquake, read_heading

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western, Cyrillic and Turkish Windows; then Cyrillic DOS and Unix.
_CODE_PAGES = ("cp1252", "cp1251", "cp1254", "cp866", "koi8-r")
_SAMPLE_BYTES = 200_000


def wide_encoding(data: bytes) -> str | None:
    """The name of the UTF-16 or UTF-32 form that the data are in, if any."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2 and others.count(0) < len(others) / 20:
            return encoding
    return None


def to_utf8(data: bytes) -> tuple[bytes, str | None]:
    """UTF-8 with ``\\n`` for line ends and no byte order mark, and the code page if one had to be chosen.

    Digits are the same in every code page, so the choice affects names only. It falls on the page under which the
    most words are ones that we know.
    """
    page = None
    if encoding := wide_encoding(data):
        data = data.decode(encoding, errors="replace").encode()
    elif not _is_utf8(data):
        mended = data.decode("utf-8", errors="replace")
        broken = mended.count("\ufffd")
        if data.startswith(codecs.BOM_UTF8) or len(mended) - len(mended.encode("ascii", errors="ignore")) > 4 * broken:
            data = mended.encode()  # UTF-8 with a few stray bytes.
        else:
            page = max(_CODE_PAGES, key=lambda page: _familiarity(data[:_SAMPLE_BYTES].decode(page, errors="replace")))
            data = data.decode(page, errors="replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    if b"\r" in data:
        data = re.sub(rb"\r+\n", b"\n", data) if b"\r\r\n" in data else data.replace(b"\r\n", b"\n")
        data = data.replace(b"\r", b"\n")
    return data, page


def _is_utf8(data: bytes) -> bool:
    offsets = pa.py_buffer(np.array([0, len(data)], np.int64))
    try:
        pa.Array.from_buffers(pa.large_string(), 1, [None, offsets, pa.py_buffer(data)]).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def _familiarity(text: str) -> tuple[int, int]:
    """Known words; then words that look real: lower-case Cyrillic, or Latin with no more than a few accents."""
    words = [word for word in set(re.findall(r"[^\W\d_]+", text)) if not word.isascii()]
    known = sum(bool(read_heading(word).roles) or is_not_earthquake(word) for word in words if len(word) > 2)
    cyrillic = sum(bool(re.fullmatch(r"[А-ЯЁ]?[а-яё]{3,}", word)) for word in words)
    latin = sum(
        bool(re.fullmatch(r"[A-Za-zÀ-ÏÑ-Üß-ïñ-üĞğİıŞş]+", word) and re.search("[A-Za-z]", word)) for word in words
    )
    return known, cyrillic + latin
