"""Text in the source that reads as English and is not marked for translation. `python -m tests.unmarked` lists it.

A comment with "Not translated:" and the reason, in or just above a statement, exempts that statement.
"""

import ast
import re
import sys

from tests.catalogues import marked_calls, sources, tree_of
from tests.shapes import ROOT

EXEMPTION = "Not translated:"
# Two words; a word beside a blank; or a word with a capital, as a label has.
_PROSE = re.compile(r"[A-Za-z]{2}[,.:;]? [A-Za-z]{2}|\{\}[,.:;]? [A-Za-z]{3}|[A-Za-z]{3}[,.:;]? \{\}|^[A-Z][a-z]{2,}$")
_LISTING = {", ", "; ", ": ", " and ", " or "}
# They tell of a fault in a program, not in a user's input.
_FAULTS = {"AssertionError", "AttributeError", "NotImplementedError", "RuntimeError", "TypeError"}


def text_of(node):
    if isinstance(node, ast.JoinedStr):
        return "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def _not_shown(node):
    """The parts of a node that are no text for people."""
    match node:
        case ast.Expr(value=ast.Constant() as docstring):
            return [docstring]
        case ast.FunctionDef(name="__repr__") | ast.Assert() | ast.Assign(targets=[ast.Name(id="__all__")]):
            return [node]
        case ast.Call(func=ast.Attribute(value=ast.Name(id="re")), args=[pattern, *_]):
            return [pattern]
        case ast.Call(func=ast.Attribute(attr="filterwarnings")) | ast.Subscript(value=ast.Name(id="Callable")):
            return [node]
        case ast.JoinedStr() | ast.Constant() if (text_of(node) or "").startswith("<"):  # A tag of HTML.
            has_prose = _PROSE.search(re.sub("<[^>]*>", "", text_of(node)))
            return [part for part in getattr(node, "values", ()) if text_of(part)] if has_prose else [node]
        case ast.Call(func=ast.Name(id=name)) if name in _FAULTS or name == "TypeVar":
            return [node]
        case ast.FunctionDef(returns=annotation) | ast.arg(annotation=annotation) if annotation:
            return [annotation] * ("Annotated" not in ast.unparse(annotation))
        case ast.JoinedStr(values=parts):
            return [part for part in parts if isinstance(part, ast.Constant)]
    return []


def unmarked(source):
    """Those nodes; and each list that is put together in a way that would lose the marks of its items."""
    tree, lines = tree_of(source), ["", *source.decode().split("\n")]
    spared = {one for call in marked_calls(tree) for one in call.args[: 1 + (call.func.id != "tr")]}
    spared = {one for one in spared if isinstance(one, ast.Constant)}
    for node in ast.walk(tree):
        spared.update(inner for part in _not_shown(node) for inner in ast.walk(part))
        if isinstance(node, ast.stmt) and not hasattr(node, "body"):
            above = [lines[node.lineno - 1]] * lines[node.lineno - 1].lstrip().startswith("#")
            if any(EXEMPTION in line for line in above + lines[node.lineno : node.end_lineno + 1]):
                spared.update(ast.walk(node))
    for node in ast.walk(tree):
        is_listing = getattr(node, "attr", "") == "join" and text_of(node.value) in _LISTING
        if node not in spared and (is_listing or _PROSE.search(text_of(node) or "")):
            yield node


def findings(paths):
    """A module of words that are read, and not shown, says so in its docstring."""
    for path in paths:
        source = path.read_bytes()
        if EXEMPTION not in (ast.get_docstring(tree_of(source)) or ""):
            for node in sorted(unmarked(source), key=lambda node: node.lineno):
                yield f"{path.relative_to(ROOT).as_posix()}:{node.lineno}: {ast.unparse(node)[:100]}"


if __name__ == "__main__":
    chosen = [path for path in sources() if any(path.is_relative_to(ROOT / one) for one in sys.argv[1:] or [""])]
    sys.exit("\n".join(findings(chosen)) or None)
