"""VRML's text to nodes. The two versions share a grammar, and no field's type need be known to follow it."""

import re

from hullgeom.errors import InputError
from hullgeom.formats import ceilings
from hullgeom.formats.vrml.nodes import CHILDREN, Node
from hullgeom.messages import tr

# Windows programs write 1.#IND for the normal of a face with no area.
_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\]++|\\.)*+"|(?!(?<=1\.)#(?:IND|INF|QNAN))#[^\n]*', re.DOTALL)
_NAME = r'[^\s,{}\[\]"]'
_NUMBERS = rf"(?:[-+]?(?:\d++\.?\d*+|\.\d++)(?:[eE][-+]?\d++)?(?!{_NAME})[\s,]*+)++"
_TOKEN = re.compile(rf'[\s,]*+({_NUMBERS}|\([^(){{}}]*+\)|{_NAME}++|""|.|\Z)', re.ASCII)
_BRACKET = re.compile(r"[{}\[\]]")
_FIRST_NODE = re.compile(rf"\s*(?:DEF\s+\S+\s+)?({_NAME}++)\s*{{")
_SCRIPT, _TEXTURE = "Script", "Texture"  # Not translated: VRML's names.
_CLOSING = {"{": "}", "[": "]"}


class Parser:
    """`prototypes` has, for each PROTO, the kind of node that it stands for, if that can be seen."""

    def __init__(self, text: str) -> None:
        # No string bears on the geometry, but one may hold brackets, a # or line ends.
        self._text = _STRING_OR_COMMENT.sub(lambda found: _emptied(found[0]), text)
        self._named: dict[str, Node] = {}
        self._start = self._end = self._level = 0
        self._line = 1
        self._token = ""
        self.prototypes: dict[str, str] = {}
        self._take()

    def scene(self) -> Node:
        """The whole file, as a group."""
        root = Node("Group", 1, {CHILDREN: []})  # Not translated: VRML's name.
        while self._token:
            if not self._passed_declaration():
                root.fields[CHILDREN].append(self._node(self._take()))
        return self._measured(root)

    def _take(self) -> str:
        taken, found = self._token, _TOKEN.match(self._text, self._end)
        assert found is not None
        self._taken_line = self._line
        self._line += self._text.count("\n", self._start, found.start(1))
        self._token, (self._start, self._end) = found[1], found.span(1)
        return taken

    def _error(self, cause: str) -> InputError:
        return InputError(tr("line {}: {}", self._taken_line, cause))

    def _needed(self) -> str:
        if not self._token:
            raise self._error(tr("the file is cut short: a node or a list is never closed"))
        return self._take()

    def _node(self, word: str) -> Node:
        if word == "USE":
            return self._used(self._needed().strip(" \t\n,"))
        name = None
        if word == "DEF":
            name, word = self._needed().strip(" \t\n,"), self._needed()
            line = self._taken_line
            # Some exporters copy the name of a layer, spaces and all. No USE can then refer to it.
            while self._token not in ("", *"{}[]") and self._line == line:
                name, word = None, self._take()
        node = Node(word, self._taken_line)
        if self._token and (self._token != "{" or not word.isidentifier()):
            raise self._error(tr("expected a node, and found {!r}", word[:30].strip()))
        if name:
            self._named[name] = node
        if word == _SCRIPT:  # It declares fields of its own.
            self._skip("{")
        else:
            self._read_fields(node)
        return self._measured(node)

    def _used(self, name: str) -> Node:
        if name not in self._named:
            raise self._error(tr("USE {!r} has no DEF before it", name[:40]))
        if not self._named[name].depth:
            raise self._error(tr("USE {!r} lies within the node that it names", name[:40]))
        return self._named[name]

    def _read_fields(self, node: Node) -> None:
        self._level += 1
        _check_depth(node, self._level)
        self._needed()
        while self._token != "}":
            if self._passed_declaration():
                continue
            word = self._needed()
            if self._begins_node(word):  # VRML 1 lists children bare.
                node.fields.setdefault(CHILDREN, []).append(self._node(word))
            elif word.isidentifier():
                node.fields.setdefault(word, []).extend(self._values())
            elif not re.match(r"0[xX]|[-+.\d]+(?:[\s,]|$)", word) or _TEXTURE not in node.kind:  # Its pixels.
                raise self._error(tr("expected a field of {}, and found {!r}", node.kind[:40], word[:30].strip()))
        self._take()
        self._level -= 1

    def _begins_node(self, word: str) -> bool:
        return word in ("DEF", "USE") or self._token == "{"

    def _values(self) -> list[Node | str]:
        if self._token != "[":
            return [self._value()]
        self._take()
        values = []
        while self._token != "]":
            if not self._passed_declaration():
                values.append(self._value())
        self._take()
        return values

    def _value(self) -> Node | str:
        word = self._needed()
        if word in ("{", "}", "[", "]"):
            raise self._error(tr("expected a value, and found {!r}", word))
        return self._node(word) if self._begins_node(word) else word

    def _passed_declaration(self) -> bool:
        """Go past a ROUTE or a prototype, if one comes next."""
        if self._token not in ("ROUTE", "PROTO", "EXTERNPROTO"):
            return False
        keyword, name = self._take(), self._needed()
        if keyword == "ROUTE":
            self._needed()
            self._needed()
            return True
        self._skip("[")
        if keyword == "PROTO":
            first = _FIRST_NODE.match(self._skip("{"))
            self.prototypes[name] = self.prototypes.get(first[1], first[1]) if first else name
        else:
            self._values()
            self.prototypes[name] = name
        return True

    def _skip(self, opening: str) -> str:
        """Go past a bracket and its partner, and give what lies between."""
        if self._token != opening:
            raise self._error(tr("expected {!r}", opening))
        start, level = self._end, 1
        for bracket in _BRACKET.finditer(self._text, start):
            level += 1 if bracket[0] in _CLOSING else -1
            if not level:
                self._end = bracket.end()
                self._take()
                return self._text[start : bracket.start()]
        raise self._error(tr("the file is cut short: it has no {!r} for this {!r}", _CLOSING[opening], opening))

    def _measured(self, node: Node) -> Node:
        below = [value for values in node.fields.values() for value in values if isinstance(value, Node)]
        node.depth = 1 + max((other.depth for other in below), default=0)
        node.count = 1 + sum(other.count for other in below)
        _check_depth(node, node.depth - 1)
        if node.count > (most := ceilings.MOST_SCENE_NODES):
            raise node.error(tr("holds {:,} nodes, with each USE, and the limit is {:,}", node.count, most))
        return node


def _emptied(text: str) -> str:
    return "" if text.startswith("#") else '""' + "\n" * text.count("\n")


def _check_depth(node: Node, depth: int) -> None:
    if depth > ceilings.MOST_SCENE_LEVELS:
        raise node.error(tr("is nested past the limit of {} levels", ceilings.MOST_SCENE_LEVELS))
