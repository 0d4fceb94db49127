"""The language of a run. It is known before the command line is parsed, so that it serves the help and any error."""

import os
from collections.abc import Sequence
from functools import partial
from itertools import pairwise, takewhile
from typing import Annotated, Any

from typer import Option

from carena.show.translation import LANGUAGES, Translator
from hullgeom.messages import tr, tr_join

_translator = Translator()
_TYPERS_WORDS = (
    *(tr("Usage:"), tr("Arguments:"), tr("Options:"), tr("Commands:")),
    *(tr("[default:"), tr("[required]"), tr("Show this message and exit.")),
)


def spoken() -> Translator:
    """That of this run."""
    return _translator


def choose_language(arguments: Sequence[str]) -> None:
    """By the last `--lang`, or else by CARENA_LANG."""
    global _translator
    _translator = Translator()  # For the refusal of a language that there is not.
    given = [word for one in takewhile(lambda one: one != "--", arguments) for word in one.split("=", 1)]
    named = [lang for flag, lang in pairwise(given) if flag == "--lang"]
    _translator = Translator(named[-1] if named else os.environ.get("CARENA_LANG") or "en")


def _chosen(_: str) -> str:
    return _translator.lang


Lang = Annotated[str, Option(metavar="|".join(LANGUAGES), callback=_chosen, help=tr("English or Spanish."))]


def translate_help(command: Any) -> None:
    """Of a command, and of any under it. Typer has kept only the English of their messages."""
    for part in (command, *command.params):
        part.help = part.help and _translator.known(part.help)
    command.epilog = command.epilog and _translator.known(command.epilog)
    command.get_help = partial(_page, command.get_help)
    for one in getattr(command, "commands", {}).values():
        translate_help(one)


def _page(get_help: Any, context: Any) -> str:
    page = get_help(context)
    for words in _TYPERS_WORDS:
        page = page.replace(words, _translator(words))
    return page


def misuse(error: Any) -> str | None:
    """Our words for a slip on the command line, since typer has only English. Its classes move between its versions."""
    kind, parameter = type(error).__name__, getattr(error, "param", None)
    name = parameter and (parameter.opts[0] if parameter.opts[0].startswith("-") else parameter.metavar)
    if kind == "MissingParameter" and name:
        return tr("{} is needed; see --help", name)
    if kind == "BadParameter" and name:
        return tr("{}: this value cannot be used ({}); see --help", name, error.message.rstrip("."))
    if kind == "NoSuchOption":
        return tr("there is no option {}; see {}", error.option_name, tr_join(error.possibilities or ["--help"]))
    return None
