"""The kind of a file by its first bytes, so that a reader is imported only for a file of its own kind."""

ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    """An xlsx, xls or ods container."""
    return data.startswith((ZIP, _COMPOUND_FILE))


def is_pdf(data: bytes) -> bool:
    """After any blank bytes or byte-order mark."""
    return data[:1024].lstrip(b"\xef\xbb\xbf\0\t\r\n ").startswith(b"%PDF-")
