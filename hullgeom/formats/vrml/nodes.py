"""A node of a VRML file, and the values of its fields."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.messages import tr

CHILDREN = "children"


@dataclass(eq=False)
class Node:
    """A field holds nodes, words and runs of numbers. The last stay text until they are asked for.

    `depth` and `count` are the levels and the nodes from here down, with each USE written out.
    """

    kind: str
    line: int
    fields: dict[str, list[Node | str]] = field(default_factory=dict)
    depth: int = 0
    count: int = 1

    def error(self, complaint: str) -> InputError:
        """An error that gives the line and the kind of node, and then the complaint."""
        return InputError(tr("line {}: {} {}", self.line, self.kind[:40], complaint))

    def check_fields(self, known: str) -> None:
        """A misspelt field would leave a shape in the wrong place."""
        for name in self.fields:
            if name not in known.split():
                raise self.error(tr("has a field {!r}, which is not known", name[:40]))

    def nodes(self, name: str = CHILDREN) -> list[Node]:
        """The nodes in a field."""
        values = [value for value in self.fields.get(name, ()) if value != "NULL"]
        nodes = [value for value in values if isinstance(value, Node)]
        if len(nodes) < len(values):
            raise self.error(tr("needs nodes for its {}", name))
        return nodes

    def word(self, name: str) -> str:
        """A field's one word, in capitals; empty if the field is absent."""
        return " ".join(value for value in self.fields.get(name, ()) if isinstance(value, str)).strip().upper()

    def numbers(self, name: str) -> Floats:
        """All the numbers in a field."""
        words = " ".join(map(str, self.fields.get(name, ()))).replace(",", " ").split()
        try:
            values = np.array(words, dtype=np.float64)
        except ValueError:
            raise self.error(tr("has something other than numbers in its {}", name)) from None
        if not np.isfinite(values).all():
            raise self.error(tr("has a number that is not finite in its {}", name))
        return values

    def vector(self, name: str, default: Sequence[float]) -> Floats:
        """A field of as many numbers as its default has."""
        values = self.numbers(name) if name in self.fields else np.array(default, dtype=np.float64)
        if len(values) != len(default):
            raise self.error(tr("has {:,} numbers for its {}, and needs {}", len(values), name, len(default)))
        return values
