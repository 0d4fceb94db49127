"""Install Carena in a fresh environment outside the checkout, and use it there.

python .ci/try_install.py          from a wheel built here
python .ci/try_install.py git      from this repository's last commit, by its URL
"""

import os
import shlex
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
COMMANDS = (
    "example cargo ship",
    "kn ship/hull.stl --drafts 4:9:1 -o kn.xlsx",
    "check ship/ship.toml -o check.json",
    "tanks ship/ship.toml --lang es -o tanques.txt",
    "index ship/ship.toml -o index.csv",
    'view ship/ship.toml --condition "ballast arrival" --flood "Engine room" -o ship.html',
)
TYPED = """
from importlib.resources import files
assert all((files(name) / "py.typed").is_file() for name in ("carena", "criteria", "hydro", "hullgeom"))
"""


def main(source: str = "wheel") -> None:
    """Any step that fails ends it, with that step's messages."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        venv.create(folder / "env", with_pip=True)
        programs = folder / "env" / ("Scripts" if os.name == "nt" else "bin")

        def run(program: str, *arguments: object) -> None:
            subprocess.run([programs / program, *map(str, arguments)], cwd=folder, check=True)

        pip = ("-m", "pip", "--quiet", "--disable-pip-version-check")
        if source == "wheel":
            run("python", *pip, "wheel", "--no-deps", ROOT)
        run("python", *pip, "install", *(folder.glob("*.whl") if source == "wheel" else [f"git+{ROOT.as_uri()}"]))
        run("python", "-c", TYPED)
        for command in COMMANDS:
            run("carena", *shlex.split(command))
    print(f"Installed from {source}, Carena ran {len(COMMANDS)} commands.")


if __name__ == "__main__":
    main(*sys.argv[1:])
