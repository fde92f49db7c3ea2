"""A running LibreOffice, for tests that need a live workbook."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import pytest

# Where Debian's python3-uno puts its modules.
UNO_FOLDERS = ("/usr/lib/python3/dist-packages", "/usr/lib/libreoffice/program")


def unavailable(reason):
    """In CI a missing LibreOffice is a failure, not a skip."""
    if os.environ.get("SCXL_REQUIRE_OFFICE"):
        pytest.fail(reason)
    pytest.skip(reason)


def soffice(profile):
    program = shutil.which("soffice") or unavailable("needs LibreOffice")
    return [program, "--headless", "--norestore", "--nologo", f"-env:UserInstallation={profile.as_uri()}"]


def convert(paths, form, folder):
    """Open files in LibreOffice, which calculates them, and save them in another form."""
    command = [*soffice(folder / "profile"), "--convert-to", form, "--outdir", str(folder), *map(str, paths)]
    subprocess.run(command, check=True, capture_output=True, timeout=180)
    return [folder / f"{path.stem}.{form.partition(':')[0]}" for path in paths]


def import_uno():
    sys.path.extend(UNO_FOLDERS)
    try:
        import uno
    except ImportError:
        unavailable("needs LibreOffice's uno module for this version of Python")
    finally:
        del sys.path[-len(UNO_FOLDERS) :]
    return uno


@contextmanager
def desktop(profile):
    importer = __builtins__["__import__"]
    uno, pipe = import_uno(), f"scxl{os.getpid()}"
    # uno hooks every import in the process, which nothing here needs.
    __builtins__["__import__"] = importer
    process = subprocess.Popen([*soffice(profile), f"--accept=pipe,name={pipe};urp;"], stderr=subprocess.DEVNULL)
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    found = None
    try:
        for _ in range(600):
            with suppress(Exception):
                context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
                found = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
                break
            time.sleep(0.1)
        assert found is not None, "LibreOffice did not start"
        yield found
    finally:
        with suppress(Exception):
            found.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(10)
        process.kill()
