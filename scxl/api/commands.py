"""Each command as a function from a network to a report."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from scxl.analysis import compare as comparing
from scxl.analysis import frontier as trading
from scxl.analysis import solve as solving
from scxl.analysis import stress as stressing
from scxl.analysis import sweep as sweeping
from scxl.analysis.infeasible import foreseen
from scxl.analysis.preparing import prepare
from scxl.data.columns import Kind
from scxl.data.network import Network
from scxl.data.problems import InputError, Problem, RunError, listing
from scxl.data.settings import SETTINGS, Setting
from scxl.files.atomic import replacing, write_bytes
from scxl.methods import METHODS
from scxl.methods.ranking import score_suppliers
from scxl.reading.mapping.settings import parse_setting, setting_named, split_list, unknown_setting
from scxl.report.pages.facts import Fact
from scxl.report.pages.stamp import PROBLEMS, stale_sheets
from scxl.report.results.compare_report import compare_report
from scxl.report.results.frontier_report import frontier_report
from scxl.report.results.places import places_json, places_pages
from scxl.report.results.plan_report import plan_report, stamp_of
from scxl.report.results.ranking_report import ranking_report
from scxl.report.results.reading_report import (
    note_facts,
    reading_page,
    tables_table,
    totals_table,
    understood_json,
    unused_facts,
)
from scxl.report.results.report import Report
from scxl.report.results.stress_report import stress_report
from scxl.report.results.sweep_report import sweep_report
from scxl.solving.session import Session, Watch


def solve(net: Network, watch: Watch) -> Report:
    return plan_report(solving.solve(net, watch))


def check(net: Network, results: dict[str, str] | None = None) -> Report:
    """`results` are the workbook's result sheets, each with the fingerprint of its inputs."""
    prepared = prepare(net)
    unsound = [
        replace(each, severity="warning", message=f"{v.name}: {each.message}")
        for v in net.variants()
        for each in v.errors
    ]
    problems = [*foreseen(prepared), *prepared.warnings, *unsound]
    stale = stale_sheets(results or {}, net.fingerprint)
    if stale:
        message = f"The results are stale: the inputs have changed since {listing(stale, 4)} were made. Solve again."
        problems.insert(0, Problem("warning", message, stale[0], "A2"))
    facts = [Fact("Check", f"No errors, and {len(problems)} to look at." if problems else "No problems were found.")]
    if not stale and any((results or {}).values()):
        facts.append(Fact("Results", "They were made from these inputs."))
    understood, stamp, totals = net.understood, stamp_of(net), totals_table(prepared)
    facts += [*unused_facts(understood), *note_facts(understood)]
    details = {"method": net.settings["Method"], "stale": stale, "notes": list(understood.notes)}
    return Report(
        family=PROBLEMS,
        status="feasible",
        stamp=stamp,
        problems=tuple(problems),
        facts=facts,
        own_pages=lambda: [reading_page(stamp, understood, net.unused, totals), *places_pages(stamp, net)],
        details=lambda: details | {"understood": understood_json(understood, totals)} | places_json(net),
        tables={"tables": tables_table(understood), "totals": totals},
        unused=net.unused,
    )


def rank_suppliers(net: Network) -> Report:
    return ranking_report(net, score_suppliers(net))


def judgement_form(net: Network, criteria: str, path: Path) -> Report:
    """Write a workbook that lists every pair of criteria, and every pair of suppliers under each."""
    from scxl.report.writers.workbook import workbook_bytes
    from scxl.templates.sheets import comparison_page

    suppliers = [name for name, kind in zip(net.names, net.kind, strict=True) if kind == Kind.SUPPLIER]
    if len(suppliers) < 2:
        raise InputError("There is nothing to compare. List two suppliers or more on a sheet called Suppliers.")
    if path.exists():
        raise InputError(f"{path} exists already, and was not changed. Give another name with -o.")
    page = comparison_page(suppliers, split_list(criteria))
    write_bytes(path, workbook_bytes([page]))
    facts = [
        Fact(
            "Form",
            f"{len(page.rows) - 1} pairs. Fill in Preference, then rank the form, or copy its sheet into your study.",
        )
    ]
    return Report(PROBLEMS, "feasible", stamp_of(net), net.warnings, facts, list)


def stress(net: Network, watch: Watch) -> Report:
    outcome = solving.solve(net, watch, extras=False)
    if outcome.answer is None:
        return plan_report(outcome, "stress")
    tried = stressing.stress(outcome.net, outcome.answer.point.audit, Session(net.settings, watch))
    if not len(tried.routed):
        raise RunError("The stress test was stopped, or ran out of time, before its first draw. Raise Time limit.")
    return stress_report(outcome, tried)


def _parsed(setting: Setting, values: Sequence[Any]) -> list[Any]:
    try:
        return [parse_setting(setting, value) for value in values]
    except ValueError as error:
        raise InputError(f"{setting.name}: {error}") from error


def compare(net: Network, watch: Watch, methods: Sequence[str] | str | None = None) -> Report:
    names = _parsed(SETTINGS["Method"], split_list(methods)) if methods else list(METHODS)
    return compare_report(comparing.compare(net, list(dict.fromkeys(names)), watch))


def sweep(net: Network, watch: Watch, setting: str | None = None, values: Sequence[Any] | str | None = None) -> Report:
    own = setting_named(str(net.settings["Sweep setting"]))
    if not (setting := setting or net.settings["Sweep setting"]):
        raise InputError("Say which setting to sweep, with --setting or by adding Sweep setting to Settings.")
    if not (swept := setting_named(setting := str(setting))):
        raise InputError(unknown_setting(setting))
    if swept.type == "text" or swept.name in (
        "Greenfield share",
        "Inbound weight",
        "Decimal mark",
        "Low and high columns",
        "Format version",
    ):
        raise InputError(f"{swept.name} does not change a solve, so it cannot be swept. Choose another setting.")
    typed = net.settings["Sweep values"] if values is None and own in (None, swept) else values
    tried = _parsed(swept, split_list(typed)) if typed is not None else []
    return sweep_report(swept.name, sweeping.sweep(net, swept, tried or sweeping.usual_values(swept, net), watch))


def frontier(net: Network, watch: Watch) -> Report:
    found = trading.frontier(net, watch)
    return frontier_report(found) if isinstance(found, trading.Frontier) else plan_report(found, "frontier")


def export(net: Network, watch: Watch, path: Path) -> Report:
    from scxl.solving import cbc

    if path.suffix.lower() not in (".mps", ".lp"):
        raise InputError(f"{path.name} must end in .mps or .lp.")
    program = solving.final_program(net, watch)
    if isinstance(program, solving.Outcome):
        return plan_report(program)
    with replacing(path) as draft:
        cbc.export(program, draft, path.suffix.lower()[1:])
    size = {"variables": program.size, "rows": len(program.row_lower) + len(program.links)}
    facts = [Fact("Model", f"{size['variables']:,} variables and {size['rows']:,} rows.")]
    details = {"method": net.settings["Method"], "model": size}
    return Report(PROBLEMS, "feasible", stamp_of(net), net.warnings, facts, list, lambda: details, unused=net.unused)
