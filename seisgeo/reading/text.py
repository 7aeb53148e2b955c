"""Bytes to text, whatever they were saved as."""

import codecs
import re

import numpy as np
import pyarrow as pa

from seisgeo.reading.vocabulary import is_not_earthquake, read_heading

# UTF-32 comes first, since its little-endian mark starts with UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western, Cyrillic and Turkish Windows; then Cyrillic DOS and Unix.
_CODE_PAGES = ("cp1252", "cp1251", "cp1254", "cp866", "koi8-r")
_UTF16_SAMPLE_BYTES = 2000
_CODE_PAGE_SAMPLE_BYTES = 200_000
_REPLACEMENT_CHARACTER = "\ufffd"  # What a byte that cannot be decoded becomes.

_WORD = re.compile(r"[^\W\d_]+")  # Letters of any alphabet.
_RUSSIAN_WORD = re.compile(r"[А-ЯЁ]?[а-яё]{3,}")  # In lower case, perhaps after a capital.
_LATIN_WORD = re.compile(r"[A-Za-zÀ-ÏÑ-Üß-ïñ-üĞğİıŞş]+")  # With the accents of Western Europe and Turkey.
_ASCII_LETTER = re.compile("[A-Za-z]")


def wide_encoding(data: bytes) -> str | None:
    """The name of the UTF-16 or UTF-32 form that the data are in, if any."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    even_bytes = data[0:_UTF16_SAMPLE_BYTES:2]
    odd_bytes = data[1:_UTF16_SAMPLE_BYTES:2]
    if _look_like_utf16(high_bytes=odd_bytes, low_bytes=even_bytes):
        return "utf-16-le"
    if _look_like_utf16(high_bytes=even_bytes, low_bytes=odd_bytes):
        return "utf-16-be"
    return None


def _look_like_utf16(high_bytes: bytes, low_bytes: bytes) -> bool:
    """In a text that is mostly digits, most high bytes are 0, and hardly any low ones."""
    return high_bytes.count(0) > len(high_bytes) / 2 and low_bytes.count(0) < len(low_bytes) / 20


def to_utf8(data: bytes) -> tuple[bytes, str | None]:
    """UTF-8 with ``\\n`` for line ends and no byte order mark, and the code page if one had to be chosen.

    Digits are the same in every code page, so the choice affects names only. It falls on the page under which the
    most words are ones that we know.
    """
    code_page = None
    encoding = wide_encoding(data)
    if encoding is None and not _is_utf8(data):
        if not _is_utf8_with_stray_bytes(data):
            code_page = _likeliest_code_page(data[:_CODE_PAGE_SAMPLE_BYTES])
        encoding = code_page or "utf-8"
    if encoding:
        data = data.decode(encoding, errors="replace").encode()
    return _with_unix_line_ends(data.removeprefix(codecs.BOM_UTF8)), code_page


def _is_utf8(data: bytes) -> bool:
    """Asks pyarrow to validate the data as one long string, which needs no copy of them as ``decode`` would."""
    offsets = pa.py_buffer(np.array([0, len(data)], np.int64))
    try:
        pa.Array.from_buffers(pa.large_string(), 1, [None, offsets, pa.py_buffer(data)]).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True


def _is_utf8_with_stray_bytes(data: bytes) -> bool:
    """Whether UTF-8 is declared, or fails for under a quarter of the characters that are not ASCII."""
    if data.startswith(codecs.BOM_UTF8):
        return True
    text = data.decode("utf-8", errors="replace")
    not_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    return text.count(_REPLACEMENT_CHARACTER) < not_ascii / 4


def _likeliest_code_page(sample: bytes) -> str:
    return max(_CODE_PAGES, key=lambda code_page: _familiarity(sample.decode(code_page, errors="replace")))


def _familiarity(text: str) -> tuple[int, int]:
    """Of the words that depend on the code page, how many are in our vocabulary, and how many look real."""
    words = [word for word in set(_WORD.findall(text)) if not word.isascii()]
    return sum(map(_is_in_vocabulary, words)), sum(map(_looks_real, words))


def _is_in_vocabulary(word: str) -> bool:
    """A letter or two would match by chance."""
    return len(word) > 2 and (bool(read_heading(word).roles) or is_not_earthquake(word))


def _looks_real(word: str) -> bool:
    """Under the wrong code page, Russian comes out with capitals amid a word, or as nothing but accented letters."""
    is_latin = _LATIN_WORD.fullmatch(word) and _ASCII_LETTER.search(word)
    return bool(is_latin or _RUSSIAN_WORD.fullmatch(word))


def _with_unix_line_ends(data: bytes) -> bytes:
    if b"\r" not in data:
        return data
    if b"\r\r\n" in data:  # Windows line ends that were converted once more.
        data = re.sub(rb"\r+\n", b"\n", data)
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
