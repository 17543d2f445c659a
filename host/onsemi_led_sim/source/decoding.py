"""Reads a text file in whatever encoding an editor saved it."""

import codecs


def decode(data: bytes) -> str:
    """The file's text, with Unix line ends. Bytes that are not Unicode are read as the Windows code page 1252."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in data[:2]:
        encoding = "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def foreign_encoding(data: bytes) -> str | None:
    """How the file is saved, in words for a warning, or None if a board can read it as it is."""
    if data.startswith(codecs.BOM_UTF8):
        return "with a byte order mark"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or 0 in data[:2]:
        return "as UTF-32" if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)) else "as UTF-16"
    try:
        data.decode()
    except UnicodeDecodeError:
        return "in a Windows code page, taken to be 1252"
    return None
