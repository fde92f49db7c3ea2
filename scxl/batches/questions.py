"""What-ifs and outages: many solves of one study, on the batch's workers."""

import operator
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from scxl.analysis.outages import Design, Rerouted
from scxl.analysis.solve import Outcome, solve
from scxl.api.failures import explain
from scxl.api.functions import Source, network_of
from scxl.api.results import Study
from scxl.batches.workers import Runner, side_by_side
from scxl.data.network import Network, Variant
from scxl.data.problems import InputError, Problem, RunError
from scxl.model.decisions import Decisions
from scxl.report.results.outages_report import OUTAGES, outages_report
from scxl.report.results.plan_report import plan_report
from scxl.report.results.report import Report
from scxl.report.results.what_if_report import Brief, Tried, what_if_report
from scxl.solving.session import Progress, Watch

T = TypeVar("T")
# Starting workers takes about this many seconds, so less work is done without them.
WORTH_WORKERS = 4.0
STOPPED = "It was stopped before this was done."
NO_WHAT_IFS = (
    "There are no what-ifs. Add a sheet called What-ifs, with the headers What-if, Table, Name, Column, and Set to, "
    "Times or Add. On the ribbon, that is Add table > What-ifs."
)


def _each(
    tasks: Sequence[Callable[..., T]], failed: Callable[[str], T], watch: Watch, jobs: int | None, cluster: str | None
) -> list[T]:
    """A task may be given the watch. One that fails or is stopped gives `failed` of the reason."""

    def attempt(task: Callable[..., T], run: Runner) -> T:
        try:
            return failed(STOPPED) if watch.stop.is_set() else run(task)
        except Exception as error:
            return failed(STOPPED if watch.stop.is_set() else explain(error))

    if jobs == 1 and not cluster:
        started, done = time.monotonic(), list[T]()
        for task in tasks:
            watch.report(Progress(f"{len(done):,} of {len(tasks):,} solves done", time.monotonic() - started))
            done.append(attempt(partial(task, watch=watch), operator.call))
        return done
    found = side_by_side([partial(attempt, task) for task in tasks], "solves", watch, jobs, cluster)
    return [failed(STOPPED) if each is None else each for each in found]


def _jobs(jobs: int | None, cluster: str | None, seconds_each: float, count: int) -> int | None:
    """None is one for each core."""
    is_brief = count < 2 or seconds_each * count < WORTH_WORKERS
    return 1 if is_brief and not (jobs or cluster) else jobs


def _solved(name: str, net: Network, known: list[Decisions], watch: Watch | None = None) -> Brief:
    try:
        return Brief.of(solve(net, watch, extras=False, label=f"{name}. ", known=known))
    except InputError as error:
        return Brief("invalid", error.problems)


def _task(variant: Variant, base: Outcome) -> Callable[..., Brief]:
    """It starts from the unchanged plan, if it has the same lanes and method."""
    assert variant.net is not None
    net, same = variant.net, ("lane_from", "lane_to", "lane_mode")
    fits = all(np.array_equal(getattr(net, part), getattr(base.net, part)) for part in same)
    fits = fits and net.settings["Method"] == base.net.settings["Method"]
    known = [base.answer.point.decisions] if base.answer and fits else []
    return partial(_solved, variant.name, net, known)


def what_ifs(net: Network, watch: Watch, jobs: int | None = None, cluster: str | None = None) -> Report:
    started = time.monotonic()
    if not (variants := net.variants()):
        raise InputError(NO_WHAT_IFS)
    base = solve(replace(net, shipments=None), watch, extras=False, label="Unchanged. ")
    tasks = [_task(variant, base) for variant in variants if variant.net]

    def failed(reason: str) -> Brief:
        return Brief("no-plan", (Problem("error", reason),))

    briefs = iter(_each(tasks, failed, watch, _jobs(jobs, cluster, base.seconds, len(tasks)), cluster))
    tried = [
        Tried(each.name, each.changes, next(briefs) if each.net else Brief("invalid", each.errors)) for each in variants
    ]
    return what_if_report(base, tried, time.monotonic() - started)


def outages(net: Network, watch: Watch, jobs: int | None = None, cluster: str | None = None) -> Report:
    started, base = time.monotonic(), solve(net, watch, extras=False)
    if base.answer is None:
        return plan_report(base, OUTAGES)
    design, routing = Design.of(base.net, base.answer.point.audit), time.monotonic()
    if (whole := design.without(None, watch)).cost is None:
        raise RunError("The plan's own sites were not routed again before the stop, or within Time limit.")
    tasks = [partial(design.without, site) for site in design.sites]
    jobs = _jobs(jobs, cluster, time.monotonic() - routing, len(tasks))
    lost = _each(tasks, lambda reason: Rerouted(None, note=reason), watch, jobs, cluster)
    return outages_report(base, whole, dict(zip(design.sites, lost, strict=True)), time.monotonic() - started)


_COMMANDS = {False: what_ifs, True: outages}


def what_if(
    source: Source,
    *,
    outages: bool = False,
    jobs: int | None = 1,
    cluster: str | None = None,
    watch: Watch | None = None,
    **settings: Any,
) -> Study:
    """Solve the study and each of its What-ifs; or, with `outages`, lose each of its open sites in turn.

    More `jobs` than 1, or None for one to a core, start processes: then call it under `if __name__ == "__main__":`.
    """
    width = None if cluster and jobs == 1 else jobs
    return Study(_COMMANDS[bool(outages)](network_of(source, settings), watch or Watch(), width, cluster))
