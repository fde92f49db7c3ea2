"""How a button's Python finds its workbook, and keeps Excel free while it works."""

import hashlib
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import xlwings as xw

from scxl.data.problems import RunError
from scxl.solving.session import Progress, Watch

DETACHED = "--detached"
BEAT_SECONDS, DEAD_SECONDS = 0.3, 15.0


def _argument(name: str) -> str | None:
    return next((word.partition("=")[2] for word in sys.argv if word.startswith(f"--{name}=")), None)


def caller() -> tuple[Any, Any]:
    """The Excel that called, and its active workbook, which is None if there is none.

    The name comes as hex. `Book.caller` is not used for it, as that cuts a name at an equals sign.
    """
    code, window = _argument("wb"), _argument("hwnd")
    if code is None:
        book = xw.Book.caller()
        return book.app, book
    name = bytes.fromhex(code).decode("utf-16-be", "surrogatepass")
    apps = sorted(xw.apps, key=lambda app: str(app.hwnd) != window)
    return next(((app, book) for app in apps for book in app.books if book.name == name), (apps[0], None))


def detach() -> bool:
    """On Windows, Excel waits for this process, so hand the work to a copy that it does not wait for."""
    if not sys.platform.startswith("win") or DETACHED in sys.argv:
        return False
    flags = sum(getattr(subprocess, name, 0) for name in ("CREATE_NO_WINDOW", "CREATE_NEW_PROCESS_GROUP"))
    nowhere = subprocess.DEVNULL
    subprocess.Popen(
        [sys.executable, *sys.orig_argv[1:], DETACHED],
        stdin=nowhere,
        stdout=nowhere,
        stderr=nowhere,
        creationflags=flags,
    )
    return True


class Signals:
    """Two files by which the processes of one workbook's buttons talk: a heartbeat, and a request to stop."""

    def __init__(self, book_name: str) -> None:
        stem = "scxl-run-" + hashlib.sha256(book_name.encode(errors="replace")).hexdigest()[:16]
        self.beat, self.stop = (Path(tempfile.gettempdir(), f"{stem}.{end}") for end in ("alive", "stop"))

    @property
    def running(self) -> bool:
        try:
            return time.time() - self.beat.stat().st_mtime < DEAD_SECONDS
        except OSError:
            return False


@contextmanager
def running(book: Any) -> Iterator[Watch]:
    """Show progress in the status bar, and listen for the Stop button."""
    signals, app, ended = Signals(book.name), book.app, threading.Event()
    if signals.running:
        raise RunError("scxl is still working on this workbook. Wait for it, or press Stop.")
    shown = [0.0]

    def report(progress: Progress) -> None:
        if time.monotonic() - shown[0] >= 0.5:
            shown[0] = time.monotonic()
            # Excel refuses calls while a cell is being edited, which is no reason to end the search.
            with suppress(Exception):
                app.status_bar = f"scxl. {progress}. " + (
                    "Stopping." if watch.stop.is_set() else "Stop keeps the best so far."
                )

    def listen() -> None:
        while not ended.wait(BEAT_SECONDS):
            with suppress(OSError):
                signals.beat.touch()
            if signals.stop.exists():
                watch.stop.set()

    watch, listener = Watch(report), threading.Thread(target=listen, daemon=True)
    signals.stop.unlink(missing_ok=True)
    signals.beat.touch()
    listener.start()
    try:
        app.status_bar = "scxl. Reading the workbook."
        yield watch
    finally:
        ended.set()
        listener.join()
        signals.beat.unlink(missing_ok=True)
        signals.stop.unlink(missing_ok=True)
        with suppress(Exception):
            app.status_bar = False
