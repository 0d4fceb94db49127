"""The script in which the CAD libraries run: `worker.py MODULE FOLDER`."""

import importlib
import json
import signal
import sys
from pathlib import Path

from hullgeom.errors import InputError
from hullgeom.formats.cad import archive, guard
from hullgeom.messages import tr


def _main(module: str, folder: str) -> int:
    # Python's own handler would wait for the library to return.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # cascadio does without trimesh if it cannot import it, which saves a second.
    sys.modules["trimesh"] = None  # type: ignore[assignment]
    try:
        geometry = importlib.import_module(module).tessellate(Path(folder, guard.QUESTION).read_bytes())
    except InputError as error:
        cause = str(error)
    except MemoryError:
        cause = tr("there is not enough memory to tessellate it")
    except ImportError as error:
        cause = tr('a library failed to load ({}): run pip install ".[cad]" in Carena\'s folder', error)
    except Exception as error:
        cause = tr("it could not be tessellated, so it may be damaged ({}: {})", type(error).__name__, str(error)[:200])
    else:
        Path(folder, guard.ANSWER).write_bytes(archive.pack(geometry))
        return guard.DONE
    Path(folder, guard.ANSWER).write_bytes(json.dumps(archive.as_data(cause)).encode())
    return guard.REFUSED


if __name__ == "__main__":
    sys.exit(_main(*sys.argv[1:]))
