"""Run Carena from a checkout with nothing but Python 3.11 or later.

    python run.py kn meshes/ship.stl --drafts 4:9:1     any carena command
    python run.py test                                  the tests, on up to four cores; with arguments, plain pytest
    python run.py lint                                  ruff, mypy and import-linter
    python run.py benchmark NAME                        benchmarks/NAME.py

The first use makes `.venv` here and installs what the job needs into it.
"""

import hashlib
import os
import re
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
EXTRAS = {"test": "[test]", "lint": "[test,lint]", "benchmark": "[benchmark]"}
CAD = (".step", ".stp", ".iges", ".igs", ".3dm")


def install(extras: str) -> None:
    """Install the project, unless that was done for this folder and this pyproject.toml."""
    recipe = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    done = ENVIRONMENT / f"installed{extras}.txt"
    if PYTHON.exists() and done.exists() and done.read_text() == recipe:
        return
    print(f"Installing Carena{extras} into {ENVIRONMENT}; this is done once.", file=sys.stderr)
    if not (PYTHON.exists() and any(PROGRAMS.glob("pip*"))):
        venv.create(ENVIRONMENT, with_pip=True, clear=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
    result = subprocess.run(pip, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    if result.returncode:
        sys.stderr.buffer.write(result.stdout)
        sys.exit("The installation failed; pip's messages are above.")
    # pip compiles what it copies, but not an editable project, and Python may be told not to keep bytecode.
    call(PYTHON, "-m", "compileall", "-qq", "carena", "criteria", "hydro", "hullgeom")
    done.write_text(recipe)


def extras_for(job: str, arguments: tuple[str, ...]) -> str:
    """What a command line needs beyond the plain package. A ship file may name CAD files, or a PDF to read."""
    ship_files = [Path(word) for word in arguments if word.lower().endswith(".toml")]
    text = " ".join([*arguments, *(path.read_text("latin-1") for path in ship_files if path.is_file())]).lower()
    text = text.replace("\0", "")  # As in UTF-16.
    read = re.sub(r"(?<!\S)(?:-o|--output|--plot)[ =]?\S+", "", text)
    pdf = job == "booklet" or ".pdf" in read
    wanted = {"cad": any(suffix in text for suffix in CAD), "pdf": pdf, "cluster": "--scheduler" in text}
    names = ",".join(name for name, needed in wanted.items() if needed)
    return names and f"[{names}]"


def call(*command: object, folder: Path | None = ROOT) -> int:
    """Run a program and give its exit status. Ctrl-C is left to it."""
    usual = signal.signal(signal.SIGINT, lambda *_: None)
    try:
        return subprocess.call([str(word) for word in command], cwd=folder)
    finally:
        signal.signal(signal.SIGINT, usual)


def main(job: str = "--help", *arguments: str) -> int:
    """Set up for a job, and do it."""
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is run before anything is installed.
        sys.exit("Carena needs Python 3.11 or later.")
    install(EXTRAS.get(job) or extras_for(job, arguments))
    if job == "test":
        return call(PYTHON, "-m", "pytest", *(arguments or ["--numprocesses=auto", "--maxprocesses=4"]))
    if job == "lint":
        checks = [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"]]
        return int(any([call(PROGRAMS / program, *options) for program, *options in checks]))  # noqa: C419 - run all.
    if job == "benchmark":
        name, *options = arguments or ["cross_curves"]
        return call(PYTHON, "-m", f"benchmarks.{name}", *options)
    return call(PYTHON, "-m", "carena", job, *arguments, folder=None)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
