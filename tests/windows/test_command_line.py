"""The command line on Windows Python."""

import json
import signal
from contextlib import suppress

import psutil
import pytest

from tests.benchmarks.generated import fixed_charge
from tests.support.books import TINY, TINY_COST, sheets_of, template, words_in, write_xlsx
from tests.windows import wine

# Far longer than any of these tests waits.
ENDLESS = ("--time-limit", "900")


@pytest.fixture
def temporary(tmp_path):
    folder = tmp_path / "Zoë's temp"
    folder.mkdir()
    return folder


def scxl_using(temporary):
    """The command for scxl with its own temporary folder, which is set from inside: Wine reads TMPDIR too."""
    code = "import os, sys; os.environ['TMPDIR'] = sys.argv.pop(1); from scxl.cli import main; main()"
    return wine.python(), "-c", code, wine.windows_path(temporary)


def wait_for_cbcs(process, count):
    wine.wait_for(lambda: process.poll() is not None or searching_cbcs() == count, timeout=120)
    assert process.poll() is None, wine.finish(process).stderr


def searching_cbcs():
    """How many CBCs are past the short run for a first plan."""
    count = 0
    for process in wine.processes("cbc.exe"):
        with suppress(psutil.Error):
            count += "-solve" in (words := process.cmdline()) and "-maxSolutions" not in words
    return count


@pytest.mark.parametrize("solver", ["auto", "cbc"])
def test_spaces_brackets_and_any_letters_in_paths(tmp_path, temporary, solver):
    folder = tmp_path / "R&D (2027) [new] 東京"
    folder.mkdir()
    book = folder / "Łódź = plan.xlsx"
    book.write_bytes(template("interval-two-stage").read_bytes())
    done = wine.run(*scxl_using(temporary), "solve", wine.windows_path(book), "--solver", solver, "--json", "-")
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["objective"] == pytest.approx(3224.75)
    assert "Result flows" in sheets_of(folder / "Łódź = plan.results.xlsx")
    assert list(temporary.iterdir()) == []


def test_brackets_are_no_wildcard(tmp_path):
    meant, other = (write_xlsx(tmp_path / name, TINY) for name in ("plan[1].xlsx", "plan1.xlsx"))
    before = other.read_bytes()
    done = wine.scxl("solve", meant.name, "--in-place", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "Result summary" in sheets_of(meant)
    assert other.read_bytes() == before


def test_a_batch_fills_in_wildcards(tmp_path):
    for name in ("plan[1].xlsx", "plan ü.xlsx", "other.xlsx"):
        write_xlsx(tmp_path / name, TINY)
    done = wine.scxl("batch", "plan*.xlsx", "-o", "out", "--jobs", "1", "--json", "-", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert [each["objective"] for each in json.loads(done.stdout)["inputs"]] == [TINY_COST] * 2


def test_a_locked_file_is_read_and_left_whole(tmp_path):
    book = write_xlsx(tmp_path / "plan.xlsx", TINY)
    before = book.read_bytes()
    with wine.waiting(wine.python(), wine.locking(book)):
        refused = wine.scxl("solve", book.name, "--in-place", cwd=tmp_path)
        beside = wine.scxl("solve", book.name, "--json", "-", cwd=tmp_path)
    assert (refused.returncode, "open in Excel" in refused.stderr, "Traceback" in refused.stderr) == (1, True, False)
    assert json.loads(beside.stdout)["objective"] == TINY_COST
    assert book.read_bytes() == before
    assert {path.name for path in tmp_path.iterdir()} == {"plan.xlsx", "plan.results.xlsx"}


def test_a_closed_pipe_is_no_error(tmp_path):
    write_xlsx(tmp_path / "plan.xlsx", TINY)
    with wine.running(wine.python(), "-m", "scxl", "solve", "plan.xlsx", cwd=tmp_path) as process:
        process.stdout.close()
        assert (process.wait(wine.PATIENCE), process.stderr.read()) == (0, "")


def test_ctrl_c_keeps_the_plan_that_cbc_has(tmp_path, temporary):
    write_xlsx(tmp_path / "hard.xlsx", fixed_charge(30, 30))
    command = ("solve", "hard.xlsx", "--solver", "cbc", *ENDLESS)
    with wine.running(*scxl_using(temporary), *command, cwd=tmp_path) as process:
        wait_for_cbcs(process, 1)
        # Wine turns this into Ctrl-C.
        process.send_signal(signal.SIGINT)
        done = wine.finish(process)
    assert done.returncode == 0, done.stderr
    sheets = sheets_of(tmp_path / "hard.results.xlsx")
    assert "stopped" in words_in(sheets["Result summary"])
    assert len(sheets["Result flows"]) > 30
    assert (wine.processes("cbc.exe"), list(temporary.iterdir())) == ([], [])


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL] if hasattr(signal, "SIGKILL") else [])
def test_an_interrupted_batch_leaves_no_process(tmp_path, temporary, sent):
    for seed in (1, 2):
        write_xlsx(tmp_path / f"hard{seed}.xlsx", fixed_charge(30, 30, seed))
    earlier = set(wine.processes("python.exe"))
    command = ("batch", "hard*.xlsx", "-o", "out", "--jobs", "2", "--solver", "cbc", *ENDLESS)
    with wine.running(*scxl_using(temporary), *command, cwd=tmp_path) as process:
        wait_for_cbcs(process, 2)
        process.send_signal(sent)
        assert "Traceback" not in wine.finish(process).stderr
    wine.wait_for(lambda: set(wine.processes("python.exe", "cbc.exe")) <= earlier, timeout=30)
    # A process that is killed cannot tidy up.
    assert sent != signal.SIGINT or list(temporary.iterdir()) == []


def test_towns_become_a_plan_on_a_map(tmp_path):
    towns, study, page = (wine.windows_path(tmp_path / name) for name in ("towns.xlsx", "study.xlsx", "Łódź.html"))
    (tmp_path / "towns.xlsx").write_bytes(template("customer-towns").read_bytes())
    for arguments in (("greenfield", towns, "--sites", "2", "--candidates", study), ("solve", study, "--html", page)):
        done = wine.run(wine.python(), "-m", "scxl", *arguments)
        assert done.returncode == 0, done.stderr
    assert "Natural Earth" in (tmp_path / "Łódź.html").read_text(encoding="utf-8")
    assert "Munich" in words_in(sheets_of(tmp_path / "study.results.xlsx")["Result places"])
