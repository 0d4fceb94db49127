"""A report as HTML, for a notebook or a page. Every string is escaped where it is placed."""

import base64
from collections.abc import Iterator
from html import escape

from carena.show.formats.report import Description, Table
from carena.show.translation import Translator
from hullgeom.messages import tr

# A notebook would take a name between dollar signs for a formula.
_NO_MATH = "tex2jax_ignore mathjax_ignore"  # Not translated: names of classes.


def as_fragment(report: Description, say: Translator) -> str:
    """In the order of the text, with the chart last."""
    title = escape(say(report.title))
    facts = "".join(f"<tr>{_cell('th', say(key))}{_cell('td', say(fact))}</tr>" for key, fact in report.facts.items())
    parts = [f"<h3>{title}</h3><p>{escape(report.imprint)}</p><table>{facts}</table>"]
    parts += [part for table in report.tables for part in _table(table, say)]
    parts += [f"<p><b>{escape(say(label))}:</b> {escape(say(words))}</p>" for label, words in report.point_lines]
    parts += ["<p>" + escape(say(tr("Note") + ": " + notice)) + "</p>" for notice in report.notices]
    if report.draw:
        from carena.show.formats.chart import as_picture

        source = f"data:image/png;base64,{base64.b64encode(as_picture(report.draw, 'png', say)).decode()}"
        parts.append(f'<img alt="{title}" style="max-width:100%" src="{source}">')
    return "\n".join([f'<div lang="{say.lang}" class="{_NO_MATH}">', *parts, "</div>\n"])


def as_page(report: Description, say: Translator) -> str:
    """It needs no other file, no script and no network."""
    # Not translated: CSS.
    style = "body{font-family:sans-serif;max-width:75em;margin:1em auto}td,th{padding:.15em .6em;vertical-align:top}"
    head = f'<!DOCTYPE html><meta charset="utf-8"><title>{escape(say(report.title))}</title><style>{style}</style>'
    return f"{head}\n{as_fragment(report, say)}"


def _table(table: Table, say: Translator) -> Iterator[str]:
    yield f"<h4>{escape(say(table.title))}</h4><table>"
    yield _row("th", [say(one.heading) for one in table.columns], table)
    for row in table.rows:
        texts = [say(one.show(row.get(one.key))) + "*" * bool(row.get(one.starred_by)) for one in table.columns]
        yield _row("td", texts, table)
    yield "</table>"
    yield from (f"<p>{escape(say(note))}</p>" for note in table.notes)


def _row(tag: str, texts: list[str], table: Table) -> str:
    cells = (_cell(tag, text, is_figure=one.digits is not None) for text, one in zip(texts, table.columns, strict=True))
    return f"<tr>{''.join(cells)}</tr>"


def _cell(tag: str, text: str, *, is_figure: bool = False) -> str:
    return f'<{tag} style="text-align:{"right" if is_figure else "left"}">{escape(text)}</{tag}>'
