"""Run scxl or one of its tools, with nothing but Python installed: `python run.py scxl --help`.

The first run makes an environment in .venv and installs what the command needs. Nothing else is changed.
"""

import os
import shutil
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PROGRAMS = HOME / ("Scripts" if os.name == "nt" else "bin")


def prepare(extras: str) -> None:
    """Install again only if pyproject.toml has changed, or the folder has moved."""
    done, wanted = HOME / f"installed{extras}.txt", bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()
    if done.exists() and done.read_bytes() == wanted:
        return
    print("Installing into .venv. This takes a minute, once.", file=sys.stderr)
    if not shutil.which("pip", path=str(PROGRAMS)):
        venv.create(HOME, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PROGRAMS / "python"), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".{extras}"], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The install failed. scxl needs Python 3.11 or later and, this once, the internet.")
    done.write_bytes(wanted)


def main(name: str = "scxl", *arguments: str) -> int:
    prepare("" if name == "scxl" else "[test,lint]")
    program = shutil.which(name, path=str(PROGRAMS)) or sys.exit(f"There is no {name}. Try: python run.py scxl --help")
    # Ctrl-C reaches the command too, which decides what to do about it.
    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call([program, *arguments])


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
