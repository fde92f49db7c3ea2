"""Writing a file whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from scxl.data.problems import RunError


def require_writable(path: Path) -> None:
    """Fail before long work, not after it, where the file plainly cannot be written."""
    if path.is_dir():
        raise RunError(f"{path} is a folder. Give the name of a file.")
    if not path.exists():
        return
    # macOS lets a program replace a file that Excel has open; the owner file beside it is the only sign.
    for owner in (f"~${path.name}", f".~lock.{path.name}#"):
        if (path.parent / owner).exists():
            raise RunError(
                f"{path.name} is open in Excel or another program, so it was not changed. Close it and try "
                f"again. If it is not open, delete the leftover file {owner} beside it."
            )
    if not os.access(path, os.W_OK):
        raise RunError(f"{path.name} is read-only, so it was not changed. Write to another file with -o.")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a temporary file to write, which takes `path`'s place only if all goes well."""
    target = Path(os.path.realpath(path))
    require_writable(target)
    draft = target.with_name(f".scxl-{secrets.token_hex(6)}.tmp")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            with suppress(OSError):
                shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise RunError(f"Could not write {path}: {_cure(error)} Nothing was changed.") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_bytes(path: Path, content: bytes) -> None:
    with replacing(path) as draft:
        draft.write_bytes(content)


def _cure(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "it is open in Excel, or the folder is read-only. Close it, or write somewhere else."
    if error.errno in (errno.ENOSPC, errno.EFBIG):
        return "the disk is full. Free some space, or write somewhere else."
    return f"{error.strerror or error}. Write somewhere else."
