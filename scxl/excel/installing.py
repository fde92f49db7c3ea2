"""Putting the add-in where Excel loads it, and telling it which Python to run."""

import csv
import os
import sys
from dataclasses import dataclass
from pathlib import Path

from scxl.data.problems import RunError
from scxl.excel.building import addin_bytes, xlwings_folder
from scxl.files.atomic import write_bytes

# Names the AppleScript if scxl put it there. One that was there already belongs to xlwings' own add-in.
OWN_SCRIPT = "SCXL_APPLESCRIPT"


@dataclass(frozen=True)
class Computer:
    """Where things go for one user. `scripts` is set on macOS only."""

    addin: Path
    config: Path
    key: str
    python: str
    scripts: Path | None = None

    def settings(self) -> dict[str, str]:
        lines = self.config.read_text(encoding="utf-8", errors="replace").splitlines() if self.config.exists() else []
        return {row[0].upper(): row[1] for row in csv.reader(lines) if len(row) == 2}

    def wanted_addin(self) -> bytes:
        """VBA reads the user's file in a legacy code page, so a path that is not ASCII goes into the add-in too."""
        return addin_bytes({} if self.python.isascii() else {self.key: self.python})

    @property
    def script(self) -> Path | None:
        return self.scripts / applescript().name if self.scripts else None


def applescript() -> Path:
    return next(xlwings_folder().glob("xlwings-*.applescript"))


def has_excel() -> bool:
    return sys.platform in ("win32", "darwin")


def this_computer() -> Computer:
    if not has_excel():
        raise RunError("The add-in needs Excel on Windows or macOS. Everything else in scxl works here without it.")
    home = Path.home()
    if sys.platform.startswith("win"):
        start = Path(os.environ.get("APPDATA") or home / "AppData" / "Roaming", "Microsoft", "Excel", "XLSTART")
        return Computer(start / "scxl.xlam", home / ".scxl" / "scxl.conf", "INTERPRETER_WIN", sys.executable)
    library = home / "Library"
    start = (
        library / "Group Containers" / "UBF8T346G9.Office" / "User Content.localized" / "Startup.localized" / "Excel"
    )
    config = library / "Containers" / "com.microsoft.Excel" / "Data" / "scxl.conf"
    scripts = library / "Application Scripts" / "com.microsoft.Excel"
    return Computer(start / "scxl.xlam", config, "INTERPRETER_MAC", sys.executable, scripts)


def install(computer: Computer) -> list[Path]:
    """Gives the files that the add-in needs. Other lines of the user's file are kept."""
    settings = computer.settings() | {computer.key: computer.python}
    files = {computer.addin: computer.wanted_addin()}
    if script := computer.script:
        files[script] = applescript().read_bytes()
        if not script.exists():
            settings[OWN_SCRIPT] = script.name
    files[computer.config] = "".join(f'"{key}","{value}"{os.linesep}' for key, value in settings.items()).encode()
    for path, content in files.items():
        if not path.exists() or path.read_bytes() != content:
            write_bytes(path, content)
    return list(files)


def remove(computer: Computer) -> list[Path]:
    script = computer.settings().get(OWN_SCRIPT)
    paths = [
        computer.addin,
        *([computer.scripts / Path(script).name] if computer.scripts and script else []),
        computer.config,
    ]
    present = [path for path in paths if path.exists()]
    for path in present:
        try:
            path.unlink()
        except PermissionError as error:
            raise RunError(f"{path} is in use. Quit Excel, and run this again.") from error
    return present
