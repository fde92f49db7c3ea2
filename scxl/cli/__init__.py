"""The command line."""

import gc
import io
import os
import signal
import sys
import threading


def tune_process() -> None:
    """For a process that does nothing but scxl's work."""
    # The solvers use the cores; numpy's own threads would only get in their way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Reading makes millions of small objects and no cycles.
    gc.set_threshold(200_000, 20, 20)


def main() -> None:
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    from scxl.cli.app import app

    try:
        app(prog_name="scxl")
    except SystemExit as ending:
        # A solver that overran its time may still be busy, and its work is no longer wanted.
        if any(thread.name.startswith("scxl-solver") for thread in threading.enumerate()):
            sys.stdout.flush()
            sys.stderr.flush()
            os._exit(ending.code if isinstance(ending.code, int) else 0)
        raise
