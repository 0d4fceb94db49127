"""Python's search for garbage, in a process that runs one command. It would be much of a short run."""

import gc

_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # More than the imports make, Numba's above all.


def collect_seldom() -> None:
    """For the rest of the process."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def is_own_process() -> bool:
    """Whether this is such a process, and not a program that runs a command among other things."""
    return gc.get_threshold()[0] == _OBJECTS_BETWEEN_COLLECTIONS


def spare_what_is_loaded() -> None:
    """The modules and the ship last as long as a command's own process, so they need never be searched."""
    if is_own_process():
        gc.freeze()
