"""Giving a TOML text other values, with its comments, its order and all that did not change left as they were.

tomlkit edits the lines under each header. The headers are kept here, since tomlkit would gather `[[rooms]]` that stand
apart, and takes the comment above a header for the end of the table before.
"""

from __future__ import annotations

import json
import re
import tomllib
from dataclasses import dataclass, field
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import Array, InlineTable

from carena.ship.contents import Keys, entry_name
from hullgeom.errors import InputError
from hullgeom.messages import tr

_WIDEST = 100  # A longer list has a line to each entry.
_HEADER = re.compile(r"^[ \t]*\[[^,\n#]*\][ \t]*(?:#.*)?\n", re.MULTILINE)
_GAP = re.compile(r"(?:[\s,]|#.*)*")  # Between the entries of a list.
_COMMA = re.compile(r"^([ \t]*),", re.MULTILINE)


@dataclass
class _Table:
    """The `comments` above a `header`, and the `lines` under it. `inner` has the tables with headers of their own.

    New text goes `before` and `after` it. One that is only implied, as `a` is by `[a.b]`, has no header.
    """

    place: int
    comments: str = ""
    header: str = ""
    lines: str = ""
    before: str = ""
    after: str = ""
    inner: dict[str, _Table | list[_Table]] = field(default_factory=dict)

    def family(self) -> list[_Table]:
        """With all those within it, in the order of the text."""
        within = (one for inner in self.inner.values() for table in _listed(inner) for one in table.family())
        return sorted([self, *within], key=lambda table: table.place)

    def text(self) -> str:
        return "".join(one.before + one.comments + one.header + one.lines + one.after for one in self.family())

    def clear(self, *, comments: bool = False) -> None:
        for one in self.family():
            one.before = one.header = one.lines = one.after = ""
            one.comments = "" if comments or not one.comments.strip() else one.comments


def edited(text: str, keys: Keys) -> str:
    """`text`, which may be empty, changed to hold just `keys`."""
    old = tomllib.loads(text)
    if _same(old, keys):
        return text
    try:
        top, end = _split(text.replace("\r\n", "\n").removesuffix("\n") + "\n" * bool(text))
        _edit(top, (), old, keys)
        # The reader takes a no-break space that is not escaped for a slip, and makes it a plain one.
        new = (top.text() + end).replace("\u00a0", "\\u00a0")
        if _same(tomllib.loads(new), keys):
            return new.replace("\n", "\r\n") if "\r\n" in text else new
    except (TOMLKitError, tomllib.TOMLDecodeError, LookupError):
        pass
    raise InputError(tr("the layout of the ship's own file cannot be kept; make_ship(dict(data)) saves without it"))


def _split(text: str) -> tuple[_Table, str]:
    """The top table, and the comments that end the text."""
    top = table = _Table(0)
    start = 0
    for header in _HEADER.finditer(text):
        try:
            tomllib.loads(text[start : header.start()])
        except tomllib.TOMLDecodeError:
            continue  # It is within a list or a string.
        table.lines, comments = _without_last_comments(text[start : header.start()])
        table, named, start = top, tomllib.loads(header[0]), header.end()
        while named:
            ((key, named),) = named.items()
            if isinstance(named, list):
                _listed(table.inner.setdefault(key, [])).append(_Table(start))
                named = {}
            table = _listed(table.inner.setdefault(key, _Table(start)))[-1]
        table.place, table.comments, table.header = start, comments, header[0]
    table.lines, comments = _without_last_comments(text[start:])
    return top, comments


def _without_last_comments(text: str) -> tuple[str, str]:
    lines = text.split("\n")
    while lines and (not lines[-1].strip() or lines[-1].lstrip().startswith("#")):
        lines.pop()
    own = "".join(f"{line}\n" for line in lines)
    return own, text[len(own) :]


def _edit(table: _Table, path: tuple[str, ...], old: Keys, new: Keys) -> None:
    own = dict(new)
    for key, inner in table.inner.items():
        if isinstance(inner, list) and _is_tables(new.get(key)):
            _edit_each(inner, (*path, key), old[key], own.pop(key))
        elif isinstance(inner, _Table) and isinstance(new.get(key), dict):
            _edit(inner, (*path, key), old[key], own.pop(key))
        else:
            for one in _listed(inner):
                one.clear()
    for key in [key for key in own if not path and key not in old]:
        if isinstance(own[key], dict) or _is_tables(own[key]):
            header = f"[{_key(key)}]" if isinstance(own[key], dict) else f"[[{_key(key)}]]"
            table.family()[-1].after += "".join(_new_table(header, entry) for entry in _listed(own.pop(key)))
    if not _same(was := tomllib.loads(table.lines), own):
        document = tomlkit.parse(table.lines)
        _merge_keys(document, was, {key: own[key] for key in own if key in was})
        table.lines = document.as_string() + _lines({key: own[key] for key in own if key not in was})
    if path and not table.header and (own or not new):
        table.header = f"\n[{'.'.join(map(_key, path))}]\n"


def _edit_each(tables: list[_Table], path: tuple[str, ...], old: list[Keys], new: list[Keys]) -> None:
    """One that moves takes its comments with it. One that is taken out leaves them, as they may head others too."""
    earlier = _earlier(old, new)
    for gone in set(range(len(old))) - set(earlier):
        tables[gone].clear()
    staying, last, waiting = _staying(earlier), None, ""
    for entry, index in zip(new, earlier, strict=True):
        if index is None:
            waiting += _new_table(f"[[{'.'.join(map(_key, path))}]]", entry)
            continue
        _edit(tables[index], path, old[index], entry)
        if index not in staying:
            waiting += tables[index].text()
            tables[index].clear(comments=True)
            continue
        if last:
            last.family()[-1].after += waiting
        else:
            tables[index].before = waiting
        last, waiting = tables[index], ""
    (last or tables[-1]).family()[-1].after += waiting


def _merge(parent: Any, key: str | int, old: Any, new: Any) -> None:
    if _same(old, new):
        return
    item = parent[key]
    if isinstance(old, dict) and isinstance(new, dict) and new:
        if isinstance(item, InlineTable) and old.keys() != new.keys():  # It has no comments, and this spaces it well.
            parent[key] = _item({key: new[key] for key in (*old, *new) if key in new})
        else:
            _merge_keys(item, old, new)
    elif isinstance(item, Array) and isinstance(new, list) and (len(old) == len(new) or "\n" in item.as_string()):
        order, text = _order(old, new), item.as_string()
        # tomlkit loses the comment of an entry that moves, and misplaces a comma that starts a line.
        if re.search("#.*\n", text) and (order != sorted(order) or _COMMA.search(text)):
            parent[key], old = _reordered(item, order), [old[index] for index in order]
        _merge_array(parent[key], old, new)
    else:
        if isinstance(old, dict) and not isinstance(item, InlineTable):  # Dotted keys, on any number of lines.
            del parent[key]
        parent[key] = _item(new)


def _merge_keys(table: Any, old: Keys, new: Keys) -> None:
    for key, value in new.items():
        if key in old:
            _merge(table, key, old[key], value)
        else:
            table[key] = _item(value)
    for key in old.keys() - new.keys():
        del table[key]


def _merge_array(array: Array, old: list[Any], new: list[Any]) -> None:
    kept = _staying(_earlier(old, new))
    for before, index in kept.items():
        _merge(array, before, old[before], new[index])
    for index in sorted(set(range(len(old))) - kept.keys(), reverse=True):
        del array[index]
    for index in sorted(set(range(len(new))) - set(kept.values())):
        array.insert(index, _item(new[index]))


def _order(old: list[Any], new: list[Any]) -> list[int]:
    """The indices of the old entries, in the order of the new. Those that are taken out keep their places."""
    kept = [index for index in _earlier(old, new) if index is not None]
    moves = dict(zip(sorted(kept), kept, strict=True))
    return [moves.get(index, index) for index in range(len(old))]


def _reordered(array: Array, order: list[int]) -> Any:
    """A line to each entry, which takes with it the comments above and beside it."""
    entries, text, start = [tomlkit.item(entry).as_string() for entry in array], array.as_string(), 1
    beside, above = [], []  # Of each gap: what ends the line of the entry before it, and the lines that follow.
    for entry in (*entries, "]"):
        gap = next(_GAP.finditer(text, start))
        first, *lines = (_COMMA.sub(r"\1", line) for line in gap[0].split("\n"))
        beside.append(first.rstrip())
        above.append("".join(f"{line}\n" for line in lines[:-1]))
        start = gap.end() + len(entry)
    indent = next(iter(re.findall(r"\n([ \t]+)", text)), "  ")
    body = "".join(f"{above[index]}{indent}{entries[index]},{beside[index + 1]}\n" for index in order)
    return tomlkit.value(f"[{beside[0]}\n{body}{above[-1]}]")


def _earlier(old: list[Any], new: list[Any]) -> list[int | None]:
    """Which of the old each new entry was: one that is equal, or of its name, or else the one in its place."""
    found: list[int | None] = [None] * len(new)
    free = set(range(len(old)))
    for mark in (lambda entry: json.dumps(entry, sort_keys=True), entry_name):
        waiting: dict[str | None, list[int]] = {}
        for index in sorted(free, reverse=True):
            waiting.setdefault(mark(old[index]), []).append(index)
        waiting.pop(None, None)
        for index, entry in enumerate(new):
            if found[index] is None and (alike := waiting.get(mark(entry))):
                found[index] = alike.pop()
        free -= set(found)
    following = 0
    for index, before in enumerate(found):
        if before is None and following in free:
            free.remove(following)
            before = found[index] = following
        following = following if before is None else before + 1
    return found


def _staying(earlier: list[int | None]) -> dict[int, int]:
    """The new index of each old entry that need not move."""
    kept: dict[int, int] = {}
    for index, before in enumerate(earlier):
        if before is not None and before > next(reversed(kept), -1):
            kept[before] = index
    return kept


def _same(one: Any, other: Any) -> bool:
    """Unlike ==, it tells 1 from true."""
    return json.dumps(one, sort_keys=True) == json.dumps(other, sort_keys=True)


def _listed(given: Any) -> list[Any]:
    return given if isinstance(given, list) else [given]


def _is_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(entry, dict) for entry in value)


def _new_table(header: str, keys: Keys) -> str:
    return f"\n{header}\n{_lines(keys)}"


def _lines(keys: Keys) -> str:
    return "".join(f"{_key(key)} = {_wrapped(value)}\n" for key, value in keys.items())


def _item(value: Any) -> Any:
    return tomlkit.value(_wrapped(value))


def _wrapped(value: Any) -> str:
    written = _written(value)
    if isinstance(value, list) and len(written) > _WIDEST:
        return "[\n" + "".join(f"  {_written(entry)},\n" for entry in value) + "]"
    return written


def _key(key: str) -> str:
    return key if re.fullmatch("[A-Za-z0-9_-]+", key) else _written(key)


def _written(value: Any) -> str:
    if isinstance(value, dict):
        pairs = ", ".join(f"{_key(key)} = {_written(inner)}" for key, inner in value.items())  # Not translated: TOML.
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"  # Not translated: TOML.
    if isinstance(value, str):  # JSON's escapes are TOML 1.0's, which tomlkit goes beyond.
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return tomlkit.item(value).as_string()
