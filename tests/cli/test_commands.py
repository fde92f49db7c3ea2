import json
import os
import re
import signal
import subprocess
import sys
import time

import highspy
import openpyxl
import psutil
import pytest

import scxl
from tests.benchmarks.generated import fixed_charge
from tests.support.books import EXAMPLES, TINY, invoke, run, sheets_of, template, words_in, write_csv, write_xlsx

posix = pytest.mark.skipif(os.name != "posix", reason="sends signals, or needs a pseudo-terminal")


def test_new_then_solve_in_a_folder_with_spaces_and_accents(tmp_path):
    folder = tmp_path / "Zoë's plans"
    folder.mkdir()
    assert run("new", "a b.xlsx", "--example", "interval-two-stage", cwd=folder).returncode == 0
    done = run(
        "solve", "a b.xlsx", "--solver", "cbc", cwd=folder, env={"TMPDIR": str(folder), "PYTHONIOENCODING": "ascii"}
    )
    assert (done.returncode, "3,780" in done.stdout) == (0, True)
    assert sorted(path.name for path in folder.iterdir()) == ["a b.results.xlsx", "a b.xlsx"]


def test_json_on_standard_output_is_alone_there(tmp_path):
    done = run("solve", write_csv(tmp_path / "net", TINY), "--json", "-")
    assert json.loads(done.stdout)["objective"] == 150
    assert (tmp_path / "net.results.xlsx").exists()


@pytest.mark.parametrize(
    ("flags", "code", "status"),
    [
        ([], 0, "optimal"),
        (["--set", "Stance=safe"], 3, "infeasible"),
        (["--set", "Stanse=safe"], 2, "invalid"),
        (["--set", "Stance"], 2, "invalid"),
        (["--gap", "lots"], 2, "invalid"),
        (["--time-limit", "0.000001"], 4, "no-plan"),
    ],
)
def test_exit_codes_and_json_on_failure_too(tmp_path, flags, code, status):
    found = invoke("solve", template("interval-two-stage"), "-o", tmp_path / "a.xlsx", *flags)
    assert (found[0], found[1]["status"], bool(found[1]["flows"]), bool(found[1]["problems"])) == (
        code,
        status,
        not code,
        bool(code),
    )


def test_flags_beat_settings_and_a_failed_run_outdates_the_results(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", TINY | {"Settings": "Method | robust ;; Solver | cbc"})
    found = invoke("solve", path, "--method", "budget")[1]
    assert (found["method"], found["solver"]) == ("budget", "cbc")
    write_xlsx(path, TINY | {"Plants": "Name | Capacity ;; North | ?"})
    assert invoke("solve", path)[0] == invoke("check", path)[0] == 2
    assert list(sheets_of(tmp_path / "a.results.xlsx")) == ["Result summary", "Result problems"]


def test_no_flag_overwrites_the_input(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", TINY)
    original = path.read_bytes()
    for flags in (["-o", path], ["-o", tmp_path / "." / "a.xlsx"], ["--json", path], ["-o", tmp_path / "b.csv"]):
        assert run("solve", path, *flags).returncode == 2
    assert path.read_bytes() == original


@pytest.mark.parametrize("form", ["mps", "lp"])
@pytest.mark.parametrize("name", EXAMPLES)
def test_an_exported_model_has_the_same_optimum(name, form, tmp_path):
    assert invoke("export", template(name), "-o", tmp_path / f"model.{form}")[0] == 0
    solver = highspy.Highs()
    solver.silent()
    solver.setOptionValue("mip_abs_gap", 0.0)
    solver.readModel(str(tmp_path / f"model.{form}"))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(scxl.solve(template(name)).objective, rel=2e-3, abs=2e-6)


@pytest.mark.parametrize(
    ("command", "flags", "key"),
    [
        ("stress", ["--draws", 5, "--together"], "stress"),
        ("compare", ["--methods", "rank,regret", "--draws", 3], "methods"),
        ("sweep", ["--setting", "Risk weight", "--values", "0,1"], "points"),
        ("frontier", ["--points", 3], "points"),
    ],
)
def test_each_study_writes_its_sheet_with_a_chart(command, flags, key, tmp_path):
    path = scxl.new(tmp_path / "a.xlsx", "robust-scenarios")
    done = run(command, path, *flags, "--json", tmp_path / "a.json")
    assert (done.returncode, bool(json.loads((tmp_path / "a.json").read_text())[key])) == (0, True)
    assert openpyxl.load_workbook(tmp_path / f"a.{command}.xlsx")[f"Result {command}"]._charts


def test_a_buyers_form_can_be_filled_in_and_ranked(tmp_path):
    path = write_xlsx(tmp_path / "a.xlsx", {"Suppliers": "Name ;; A ;; B"})
    assert invoke("rank-suppliers", path, "--form", "Price")[0] == 0
    book = openpyxl.load_workbook(tmp_path / "a.form.xlsx")
    book["Judgements"]["E2"] = "much better"
    book.save(tmp_path / "a.form.xlsx")
    assert invoke("rank-suppliers", tmp_path / "a.form.xlsx")[1]["scores"]["A"][1] == 0.75


def test_help_and_version_import_nothing_heavy():
    for flag in ("--help", "--version"):
        done = run(flag, env={"PYTHONPROFILEIMPORTTIME": "1"})
        assert (done.returncode, "scxl" in done.stdout) == (0, True)
        assert not re.search(r"\| +(numpy|pandas|openpyxl|xlwings)$", done.stderr, re.M)


def test_doctor_and_addin_build(tmp_path):
    assert run("doctor").stdout.count("solves a test network") == 2
    assert run("addin", "build", "-o", tmp_path / "scxl.xlam").returncode == 0


@posix
@pytest.mark.parametrize(("solver", "sent"), [("auto", signal.SIGINT), ("cbc", signal.SIGINT), ("cbc", signal.SIGTERM)])
def test_progress_shows_and_an_interrupt_leaves_no_process_or_half_written_file(tmp_path, solver, sent):
    import pty

    path, (screen, terminal) = write_xlsx(tmp_path / "hard.xlsx", fixed_charge(30, 30)), pty.openpty()
    command = [sys.executable, "-m", "scxl", "solve", path, "--solver", solver, "--time-limit", "90"]
    environment = {**os.environ, "TMPDIR": str(tmp_path), "TERM": "xterm"}
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal, env=environment)
    os.close(terminal)
    shown = b""
    while not re.search(rb"Minimising cost: ([4-9]|\d\d) s" + rb", best [\d,]+, gap" * (solver == "auto"), shown):
        more = os.read(screen, 4096)
        assert more, "the run ended without showing its progress"
        shown += more
    children = psutil.Process(process.pid).children()
    process.send_signal(sent)
    os.set_blocking(screen, False)
    while process.poll() is None:
        time.sleep(0.05)
    assert len(children) == (solver == "cbc")
    assert not any(child.is_running() for child in children)
    assert {file.name for file in tmp_path.iterdir()} <= {"hard.xlsx", "hard.results.xlsx"}
    if sent == signal.SIGINT:
        assert "stopped" in words_in(sheets_of(tmp_path / "hard.results.xlsx")["Result summary"])
    assert process.returncode in ((0,) if solver == "auto" else (0, 4) if sent == signal.SIGINT else (1,))
