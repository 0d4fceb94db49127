import json
import os
import re
import sys
from types import SimpleNamespace

import platformdirs
import pytest

from carena.cli import run
from hullgeom.messages import Message
from hydro.parallel import cores
from tests.catalogues import PACKAGES

PROGRESS = re.compile(r" s$|\[[# ]{12}\]")

# Compiled kernels stay where they are, although the rest of the cache is moved below.
os.environ.setdefault("NUMBA_CACHE_DIR", platformdirs.user_cache_dir("carena", appauthor=False))


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """xdist counts physical cores, and two virtual ones are often one of those."""
    return cores()


@pytest.fixture(scope="session", autouse=True)
def tessellations_kept_apart(tmp_path_factory):
    """CAD files are really read, and nothing is left in the user's cache."""
    folder = tmp_path_factory.mktemp("cache")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("platformdirs.user_cache_dir", lambda *_, **__: str(folder))
        yield


@pytest.fixture(scope="session", autouse=True)
def messages_keep_their_marks():
    """An f-string would leave one in English for good."""

    def formatted(message, spec):
        assert sys._getframe(1).f_globals["__name__"].partition(".")[0] not in PACKAGES, f"use tr for {message!r}"
        return str.__format__(message, spec)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Message, "__format__", formatted, raising=False)
        patch.delenv("CARENA_LANG", raising=False)
        yield


@pytest.fixture
def carena_cli(capsys):
    """Run a command line in this process."""

    def call(*arguments):
        status = run([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        # A cold cache or a busy machine adds lines that are no part of the result.
        lines = [line for line in err.splitlines() if "compiling" not in line and not PROGRESS.search(line)]
        return SimpleNamespace(status=status, out=out, errors=lines, json=lambda: json.loads(out, parse_constant=_no))

    return call


def _no(constant):
    raise AssertionError(f"{constant} is not JSON")
