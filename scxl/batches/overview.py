"""A batch's report: one row for each input."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from scxl.data.problems import Problem, listing
from scxl.report.pages.facts import Fact
from scxl.report.pages.stamp import Stamp
from scxl.report.pages.table import Table
from scxl.report.results.rank import RANK_COST, RANK_NOTE, TOTAL_COST
from scxl.report.results.report import Report


@dataclass(frozen=True)
class Item:
    source: Path
    result: str | None
    outcome: dict[str, Any]
    skipped: bool = False


def overview_report(items: list[Item], shown: dict[Path, str], seconds: float) -> Report:
    columns = (
        "Input",
        "Status",
        "Method",
        "Average cost",
        "Low",
        "High",
        "Gap",
        "Sites open",
        "Seconds",
        "Unchanged",
        "Result",
        "Note",
    )
    table = Table(columns, formats={"Gap": "0.00%", "Seconds": "0.0"}, alike=[("Average cost", "Low", "High")])
    problems = []
    for item in items:
        outcome, cost = item.outcome, item.outcome["objectives"].get("cost")
        first = next((Problem(**problem) for problem in outcome["problems"]), None)
        figures = (cost["average"], cost["corners"][0], cost["corners"][3], outcome["gap"]) if cost else (None,) * 4
        opened = sum(site["open"] for site in outcome["sites"]) if cost else None
        table.add(
            shown[item.source], outcome["status"], outcome["method"], *figures, opened, outcome["seconds"],
            item.skipped, item.result, str(first) if first else None,
        )  # fmt: skip
        if not cost:
            name = shown[item.source]
            problems.append(Problem("error", str(first) if str(first).startswith(name) else f"{name}: {first}"))
    ranged = table.column("Low") != table.column("High")
    table.headers = {"Average cost": RANK_COST if ranged else TOTAL_COST}
    counts = Counter(table.column("Status"))
    skipped = sum(item.skipped for item in items)
    facts = [
        Fact(
            "Batch",
            listing(f"{n} {status}" for status, n in counts.items())
            + "."
            + f" {skipped} unchanged, and skipped." * bool(skipped),
        )
    ]
    facts += [Fact("", RANK_NOTE)] * ranged
    stamp = Stamp(f"{len(items):,} inputs")
    inputs = [
        {"input": str(item.source), "result": item.result, "skipped": item.skipped, **item.outcome} for item in items
    ]
    return Report(
        "batch",
        "no-plan" if problems else "feasible" if counts["feasible"] else "optimal",
        stamp,
        tuple(problems),
        facts,
        lambda: stamp.table_pages("batch", "Batch overview", table, " ".join(str(fact.value) for fact in facts)),
        lambda: {"seconds": round(seconds, 3), "inputs": inputs},
        {"overview": table},
    )
