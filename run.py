"""Try or test rebarbridge with nothing installed but Python.

    python run.py demo           design the sample clinic into out/clinic
    python run.py test [ARGS]    run the tests; ARGS go to pytest

Both install the project into .venv first.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def run(*command: object) -> None:
    """Run a command in the project's root, and stop with its exit status if it fails."""
    status = subprocess.call([str(word) for word in command], cwd=ROOT)
    if status:
        sys.exit(status)


def install(target: str) -> None:
    """Install into .venv, unless this pyproject.toml has been installed there from this folder."""
    if not PYTHON.exists() or not any(PYTHON.parent.glob("pip*")):
        print(f"Making {VENV}", flush=True)
        run(sys.executable, "-m", "venv", VENV)
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT / target)).hexdigest()
    receipt = VENV / f"installed-{digest[:16]}"
    if not receipt.exists():
        print("Installing rebarbridge and its dependencies", flush=True)
        run(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target)
        receipt.touch()


def demo() -> None:
    install(".")
    (ROOT / "out").mkdir(exist_ok=True)
    run(PYTHON, "-m", "samples.clinic", "out/clinic.ifc")
    run(PYTHON, "-m", "bridge", "design", "out/clinic.ifc", "-p", "samples/clinic.toml", "-o", "out/clinic")


def test(arguments: "list[str]") -> None:
    install(".[test]")
    run(PYTHON, "-m", "pytest", "-n", "auto", "--maxprocesses", "4", *arguments)


def main(arguments: "list[str]") -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"rebarbridge needs Python 3.11 or newer, and this is {sys.version.split()[0]}.")
    if arguments == ["demo"]:
        demo()
    elif arguments[:1] == ["test"]:
        test(arguments[1:])
    else:
        print(__doc__)
        sys.exit(0 if arguments in (["-h"], ["--help"]) else 2)


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
