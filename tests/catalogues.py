"""`python -m tests.catalogues` brings each .po file up to date with the source, and compiles it to its .mo file."""

import ast
import io
from functools import cache

import typer
from babel.messages.catalog import Catalog
from babel.messages.extract import extract
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from carena.cli import app
from carena.show.translation import LANGUAGES, has_words
from tests.shapes import ROOT

PACKAGES = ("carena", "criteria", "hydro", "hullgeom")
OTHER_LANGUAGES = [lang for lang in LANGUAGES if lang != "en"]
# Which arguments of each marker are its text and its context, as Babel has them.
MARKERS = {"tr": None, "tr_count": (1, 2), "tr_in": ((1, "c"), 2)}


def sources():
    return sorted(path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))


@cache
def tree_of(source):
    return ast.parse(source)


def marked_calls(tree):
    return [node for node in ast.walk(tree) if isinstance(node, ast.Call) and getattr(node.func, "id", "") in MARKERS]


def _calls(file, *_, **__):
    """Babel's own reader of Python misses a message inside another's arguments."""
    for call in sorted(marked_calls(tree_of(file.read())), key=lambda call: (call.lineno, call.col_offset)):
        yield call.lineno, call.func.id, tuple(getattr(one, "value", None) for one in call.args[:2]), []


def extracted():
    """Every message in the source. Line numbers are left out, so that a catalogue changes only when its text does."""
    template = Catalog()
    for path in sources():
        with path.open("rb") as file:
            for _, text, _, context in extract(_calls, file, MARKERS):
                if has_words(text if isinstance(text, str) else text[0]):
                    template.add(text, locations=[(path.relative_to(ROOT).as_posix(), None)], context=context)
    carena = typer.main.get_command(app)
    for command in (carena, *carena.commands.values()):  # Typer takes their help from their docstrings.
        template.add(command.help, locations=[("carena/cli", None)])
    return template


def path_of(lang):
    return ROOT / "carena" / "show" / "locale" / lang / "LC_MESSAGES" / "carena.po"


def catalogue_of(lang):
    with path_of(lang).open("rb") as file:
        return read_po(file, abort_invalid=True)


def compiled(catalogue):
    file = io.BytesIO()
    write_mo(file, catalogue)
    return file.getvalue()


def save(lang, catalogue):
    for message in catalogue:
        message.flags &= {"fuzzy"}  # Babel would take "5 % of" for a printf format.
    with path_of(lang).open("wb") as file:
        write_po(file, catalogue, width=None, ignore_obsolete=True)
    path_of(lang).with_suffix(".mo").write_bytes(compiled(catalogue))


if __name__ == "__main__":
    for lang in OTHER_LANGUAGES:
        catalogue = catalogue_of(lang)
        catalogue.update(extracted(), update_creation_date=False)
        save(lang, catalogue)
        lacking = sum(bool(one.id) and (one.fuzzy or not all(one.string or [""])) for one in catalogue)
        print(f"{path_of(lang).relative_to(ROOT)}: {lacking} to translate, or marked fuzzy")  # noqa: T201
