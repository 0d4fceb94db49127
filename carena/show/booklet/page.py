"""A typeset document as one HTML page, which needs no other file, no script and no network.

Not translated: all that is written here is markup.
"""

import base64
from collections.abc import Iterable, Iterator
from html import escape
from importlib.resources import files

from carena.show.booklet.typeset import Node

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def as_html(document: Node) -> bytes:
    """Every string is escaped where it is placed. Charts are images, so nothing in them is a part of the page."""
    title, ship, banner, footer = (escape(document[key]) for key in ("title", "ship", "banner", "footer"))
    style = files(__package__).joinpath("booklet.css").read_text(encoding="utf-8")
    lines = [
        f'<!DOCTYPE html><html lang="{document["lang"]}"><head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{title}: {ship}</title><style>{style}</style></head>",
        # A browser repeats a table's head on every printed page, and nothing else.
        f'<body class="{"booklet" if document["chapters"] else "notice"}"><table class="sheet" role="presentation">',
        f"<thead><tr><td><header>{ship} · {title} · {footer}</header>",
        f'<p class="banner" role="alert">{banner}</p>' if banner else "",
        f'</td></tr></thead><tbody><tr><td><main><h1>{title}</h1><p class="ship">{ship}</p>',
        *map(_node, document["front"]),
        *(_chapters(document) if document["chapters"] else ()),
        "</main></td></tr></tbody></table></body></html>\n",
    ]
    return "\n".join(lines).encode()


def _chapters(document: Node) -> Iterator[str]:
    yield f"<nav><h2>{escape(document['words']['contents'])}</h2>"
    for entry in document["contents"]:
        yield _link(entry, f"{entry['number']} {entry['text']}", "section" if "." in entry["number"] else "chapter")
    yield "</nav>"
    for chapter in document["chapters"]:
        yield _heading(chapter, "h2")
        yield from map(_node, chapter["nodes"])
    yield f'<h2>{escape(document["words"]["index"])}</h2><nav class="index">'
    yield from (_link(entry, f"{entry['text']}, {entry['number']}", "entry") for entry in document["index"])
    yield "</nav>"


def _link(entry: Node, text: str, style: str) -> str:
    return f'<a class="{style}" href="#s{entry["number"]}">{escape(text)}</a>'


def _heading(node: Node, tag: str) -> str:
    if "number" not in node:
        return f"<{tag}>{escape(node['text'])}</{tag}>"
    return f'<{tag} id="s{node["number"]}">{node["number"]} {escape(node["text"])}</{tag}>'


def _node(node: Node) -> str:
    kind, text = node["kind"], escape(node.get("text", ""))
    if kind == "heading":
        return _heading(node, "h3")
    if kind == "facts":
        rows = "".join(f"<tr><th>{escape(name)}</th><td>{escape(fact)}</td></tr>" for name, fact in node["rows"])
        return f'<table class="facts">{rows}</table>'
    if kind == "chart":
        source = f"data:image/svg+xml;base64,{base64.b64encode(node['svg'].encode()).decode()}"
        return f'<figure><figcaption>{text}</figcaption><img alt="{text}" src="{source}"></figure>'
    if kind == "table":
        heads = [
            f"{escape(name)}<br>{escape(unit)}" if any(node["units"]) else escape(name)
            for name, unit in zip(node["labels"], node["units"], strict=True)
        ]
        body = "\n".join(
            f'<tr class="{mark}">{_cells("td", map(escape, row), node)}</tr>'
            for row, mark in zip(node["rows"], node["marks"], strict=True)
        )
        head = f"<caption>{text}</caption><thead><tr>{_cells('th', heads, node)}</tr></thead>"
        return f'<div class="grid"><table>{head}<tbody>{body}</tbody></table></div>'
    return f'<p class="{kind}">{text}</p>'


def _cells(tag: str, markup: Iterable[str], node: Node) -> str:
    starts = (f'<{tag} class="n">' if numeric else f"<{tag}>" for numeric in node["numeric"])
    return "".join(f"{start}{cell}</{tag}>" for start, cell in zip(starts, markup, strict=True))
