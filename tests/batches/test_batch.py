import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

import scxl
from tests.benchmarks.generated import fixed_charge
from tests.support.books import TINY, invoke, sheets_of, words_in, write_csv, write_xlsx


def with_demand(amount):
    return TINY | {"Customers": f"Name | Demand ;; Ann | 70 ;; Bob | {amount}"}


def until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.05)
    return found


def test_bad_files_equal_names_and_a_second_run(tmp_path):
    for folder, amount in (("north", 30), ("south", 40)):
        (tmp_path / folder).mkdir()
        write_xlsx(tmp_path / folder / "net.xlsx", with_demand(amount))
    write_csv(tmp_path / "tables", with_demand(900))
    (tmp_path / "broken.xlsx").write_bytes(b"junk")
    out = tmp_path / "out"

    def batch(*flags):
        code, found = invoke("batch", tmp_path, "-o", out, "--jobs", 2, *flags)
        return code, {
            item["result"]: (item["objective"] or item["status"], item["skipped"]) for item in found["inputs"]
        }

    names = ["broken.results.xlsx", "north - net.results.xlsx", "south - net.results.xlsx", "tables.results.xlsx"]
    assert batch() == (
        1,
        dict(zip(names, [("invalid", False), (150, False), (170, False), ("infeasible", False)], strict=True)),
    )
    assert "170" in words_in(sheets_of(out / names[2])["Result summary"])
    assert len(sheets_of(out / "overview.xlsx")["Result batch"]) == 4 + 4
    write_xlsx(tmp_path / "south" / "net.xlsx", with_demand(50))
    assert list(batch()[1].values()) == [("invalid", True), (150, True), (190, False), ("infeasible", True)]
    assert not any(skipped for _, skipped in batch("--method", "budget")[1].values())
    assert invoke("batch", tmp_path / "north" / "net.xlsx", "-o", tmp_path / "one")[0] == 0
    assert (tmp_path / "one" / "net.results.xlsx").exists()


def test_a_dead_local_worker_takes_only_its_own_job(tmp_path):
    inputs = [write_xlsx(tmp_path / "hard.xlsx", fixed_charge(30, 30)), write_xlsx(tmp_path / "easy.xlsx", TINY)]
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(scxl.batch, inputs, tmp_path / "out", jobs=1, time_limit=600)
        until(
            lambda: [
                child
                for child in psutil.Process().children()
                if child.status() != "zombie" and "spawn_main" in str(child.cmdline())
            ]
        )[0].kill()
        overview = running.result().tables["overview"]
    assert list(overview["status"]) == ["no-plan", "optimal"]
    assert "died" in overview["note"][0]


def test_on_a_cluster_with_a_worker_killed(tmp_path):
    distributed = pytest.importorskip("distributed")
    inputs = [write_xlsx(tmp_path / f"{n}.xlsx", fixed_charge(20, 20, n)) for n in range(4)]
    options = {"n_workers": 0, "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "processes": True}
    with distributed.LocalCluster(**options) as cluster, ThreadPoolExecutor(1) as pool:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address, "--nthreads", "1"]
        command += ["--host", "127.0.0.1", "--no-nanny", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        workers = [subprocess.Popen([*command, "--name", f"w{n}"], stderr=subprocess.DEVNULL) for n in range(2)]
        try:
            until(lambda: len(cluster.scheduler.workers) == 2)
            running = pool.submit(scxl.batch, inputs, tmp_path / "out", cluster=cluster.scheduler_address, time_limit=4)
            until(lambda: any(w.name == "w0" and w.processing for w in list(cluster.scheduler.workers.values())))
            workers[0].kill()
            study = running.result()
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()
    assert set(study.tables["overview"]["status"]) <= {"optimal", "feasible"}
    assert all("Result flows" in sheets_of(tmp_path / "out" / f"{n}.results.xlsx") for n in range(4))
