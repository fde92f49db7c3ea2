import errno
import subprocess
import sys

import pytest

import scxl
from scxl.files.atomic import replacing, write_bytes


@pytest.mark.parametrize(
    ("error", "words"), [(OSError(errno.ENOSPC, "No space"), "disk is full"), (PermissionError(), "open in Excel")]
)
def test_a_failed_write_leaves_the_original_and_nothing_else(tmp_path, error, words):
    write_bytes(path := tmp_path / "a.xlsx", b"old")
    with pytest.raises(scxl.RunError, match=words), replacing(path) as draft:
        draft.write_bytes(b"ne")
        raise error
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [("a.xlsx", b"old")]


def test_a_kill_midway_leaves_the_original(tmp_path):
    write_bytes(path := tmp_path / "a.xlsx", b"old")
    script = "import os, sys, pathlib\nfrom scxl.files.atomic import replacing\n"
    script += "with replacing(pathlib.Path(sys.argv[1])) as draft:\n draft.write_bytes(b'ne'); os._exit(9)"
    assert subprocess.run([sys.executable, "-c", script, path]).returncode == 9
    assert path.read_bytes() == b"old"


def test_a_file_that_excel_has_open_is_left_alone(tmp_path):
    write_bytes(path := tmp_path / "a.xlsx", b"old")
    (tmp_path / "~$a.xlsx").touch()
    with pytest.raises(scxl.RunError, match="open in Excel"):
        write_bytes(path, b"new")
