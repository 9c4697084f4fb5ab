"""Bytes to text."""

from __future__ import annotations

import codecs
import re

from lifepick.basics.errors import InputError
from lifepick.reading.quoting import quote

# UTF-32 comes first because its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp949", "cp950"]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_SAMPLE = 65_536
_NOT_TEXT = "this is not a text file or an .xlsx workbook; save the data as CSV"


def decode(raw: bytes, encoding: str | None, notes: list[str]) -> str:
    """The text of a file, with every line ending as a line feed."""
    encoding = encoding or _marked_encoding(raw)
    text = _decode_as(raw, encoding) if encoding else _decode_unmarked(raw, notes)
    # Files joined end to end keep their marks, and DOS tools close a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a\x00")
    sample = text[:_SAMPLE]
    if "\x00" in text or len(_CONTROL.findall(sample)) > 1 + len(sample) // 100:
        raise InputError(_NOT_TEXT)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _marked_encoding(raw: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if raw.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows as a zero byte on one side of each digit.
    even, odd = raw[:_SAMPLE:2], raw[1:_SAMPLE:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return encoding
    return None


def _decode_as(raw: bytes, encoding: str) -> str:
    try:
        text = raw.decode(encoding)
        text.encode()  # a few codecs can yield halves of surrogate pairs
    except UnicodeError:
        raise InputError(f"the file is not valid {quote(encoding)}; give its --encoding") from None
    except (LookupError, ValueError):
        raise InputError(f"--encoding {quote(encoding)} is not a known text encoding") from None
    return text


def _decode_unmarked(raw: bytes, notes: list[str]) -> str:
    try:
        return raw.decode()
    except UnicodeDecodeError:
        encoding = _code_page(raw[:_SAMPLE])
    # Digits are the same in all these code pages, so a wrong guess can garble only words.
    notes.append(f"The file is not UTF-8 and was read as {encoding}; if words look wrong, give --encoding.")
    return raw.decode(encoding, errors="replace")


def _code_page(sample: bytes) -> str:
    # Detection is unreliable on a few accents, and other scripts show as runs of high bytes.
    if not re.search(rb"[\x80-\xff]{3}", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample.rpartition(b"\n")[0] or sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
