"""How kernels are compiled, and where the machine code is kept.

Numba judges a cached function stale by that function's own file, and misses a change in one that it
calls. So the cache folder is named by a digest of all the source that a kernel may reach: its own
folder and this one. Kernels must not call, or read constants from, anywhere else.
"""

import hashlib
import inspect
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

from hullgeom.kernel.cache_files import keep_checked

_Function = TypeVar("_Function", bound=Callable[..., Any])

# Python hands every array in, so kernels allocate nothing and need no reference counts (_nrt).
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def kernel(function: _Function) -> _Function:
    """Compile on first use from Python, and keep the result on disk."""
    folder = cache_folder(Path(inspect.getfile(function)).parent)
    if folder is None:
        return cast(_Function, numba.njit(**_OPTIONS)(function))
    users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        compiled = numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = users_folder
    if compiled is not function:  # As it is under NUMBA_DISABLE_JIT.
        keep_checked(compiled._cache)
    return cast(_Function, compiled)


def subroutine(function: _Function) -> _Function:
    """Compile as a part of the kernels that call it. Python cannot call the result."""
    return cast(_Function, numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def inlined(function: _Function) -> _Function:
    """A subroutine that is always merged into its caller, so that its values stay in registers."""
    return cast(_Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


@cache
def cache_folder(sources: Path) -> Path | None:
    """The first place that can be written to, or None if compiled code cannot be kept."""
    digest = hashlib.sha256(numba.__version__.encode())
    for folder in (Path(__file__).parent, sources):
        for source in sorted(folder.glob("*.py")):
            digest.update(source.read_bytes())
    homes = (os.environ.get("NUMBA_CACHE_DIR"), platformdirs.user_cache_dir("carena", appauthor=False))
    for home in filter(None, (*homes, str(sources / "__pycache__"))):
        folder = Path(home, digest.hexdigest()[:16])
        try:
            folder.mkdir(parents=True, exist_ok=True)
            # Not tempfile: on Windows it tries new names almost for ever in a folder that it may not write to.
            trial = folder / os.urandom(8).hex()
            trial.touch()
            trial.unlink()
        except OSError:
            continue
        return folder
    return None
