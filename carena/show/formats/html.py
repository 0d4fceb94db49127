"""A report as HTML, for a notebook or a page. Every string is escaped where it is placed."""

import base64
from collections.abc import Iterator
from html import escape

from carena.show.formats.report import Description, Table

# A notebook would take a name between dollar signs for a formula.
_NO_MATH = "tex2jax_ignore mathjax_ignore"


def as_fragment(report: Description) -> str:
    """In the order of the text, with the chart last."""
    facts = "".join(f"<tr>{_cell('th', label)}{_cell('td', fact)}</tr>" for label, fact in report.facts.items())
    parts = [f"<h3>{escape(report.title)}</h3><p>{escape(report.imprint)}</p><table>{facts}</table>"]
    parts += [part for table in report.tables for part in _table(table)]
    parts += [f"<p><b>{escape(label)}:</b> {escape(words)}</p>" for label, words in report.point_lines]
    parts += [f"<p>Note: {escape(notice)}</p>" for notice in report.notices]
    if report.draw:
        from carena.show.formats.chart import as_picture

        source = f"data:image/png;base64,{base64.b64encode(as_picture(report.draw, 'png')).decode()}"
        parts.append(f'<img alt="{escape(report.title)}" style="max-width:100%" src="{source}">')
    return "\n".join([f'<div class="{_NO_MATH}">', *parts, "</div>\n"])


def as_page(report: Description) -> str:
    """It needs no other file, no script and no network."""
    style = "body{font-family:sans-serif;max-width:75em;margin:1em auto}td,th{padding:.15em .6em;vertical-align:top}"
    head = f'<!DOCTYPE html><meta charset="utf-8"><title>{escape(report.title)}</title><style>{style}</style>'
    return f"{head}\n{as_fragment(report)}"


def _table(table: Table) -> Iterator[str]:
    yield f"<h4>{escape(table.title)}</h4><table>"
    yield f"<tr>{''.join(_cell('th', one.heading, is_figure=one.digits is not None) for one in table.columns)}</tr>"
    for row in table.rows:
        texts = (one.show(row.get(one.key)) + "*" * bool(row.get(one.starred_by)) for one in table.columns)
        cells = (
            _cell("td", text, is_figure=one.digits is not None) for text, one in zip(texts, table.columns, strict=True)
        )
        yield f"<tr>{''.join(cells)}</tr>"
    yield "</table>"
    yield from (f"<p>{escape(note)}</p>" for note in table.notes)


def _cell(tag: str, text: str, *, is_figure: bool = False) -> str:
    return f'<{tag} style="text-align:{"right" if is_figure else "left"}">{escape(text)}</{tag}>'
