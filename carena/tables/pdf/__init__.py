"""Tables from the text layer of a PDF."""

from carena.tables.pdf.reader import Omissions, read_pdf

__all__ = ["Omissions", "read_pdf"]
