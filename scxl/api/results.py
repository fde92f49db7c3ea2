"""What the Python functions give back."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from scxl.data.problems import Problem, RunError
from scxl.report.results.report import Report
from scxl.report.writers.saving import HTML, save, save_html

if TYPE_CHECKING:
    import pandas as pd


class Study:
    """The outcome of any command but a solve."""

    def __init__(self, report: Report) -> None:
        self._report = report

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self.status}>"

    @property
    def status(self) -> str:
        """optimal, feasible, infeasible or no-plan."""
        return self._report.status

    @property
    def problems(self) -> tuple[Problem, ...]:
        """Warnings, and the reasons if there is no plan."""
        return self._report.problems

    @property
    def summary(self) -> str:
        """The outcome in plain words."""
        return "\n".join(str(fact) for fact in self._report.facts if fact.value is not None)

    @property
    def tables(self) -> dict[str, "pd.DataFrame"]:
        """Every table, by name. There are none if there is no plan."""
        return {name: table.frame() for name, table in self._report.tables.items()}

    def to_json(self) -> dict[str, Any]:
        """What `--json` writes."""
        return self._report.json()

    def write(self, path: str | PathLike[str]) -> None:
        """Save the result sheets, or a report if the name ends in .html. A workbook's other sheets stay as they are."""
        (save_html if Path(path).suffix.lower() in HTML else save)(self._report, Path(path))


class Result(Study):
    """The outcome of a solve. If there is no plan, its numbers are None and its tables raise RunError."""

    def __init__(self, report: Report, numbers: dict[str, Any]) -> None:
        super().__init__(report)
        self.method: str = numbers["method"]
        self.solver: str = numbers["solver"]
        self.objective: float | None = numbers["objective"]
        self.bound: float | None = numbers["bound"]
        self.gap: float | None = numbers["gap"]
        self.seconds: float = numbers["seconds"]
        self.objectives: dict[str, dict[str, Any]] = numbers["objectives"]

    def _table(self, name: str) -> "pd.DataFrame":
        if not self._report.succeeded:
            raise RunError(f"There is no plan, and so no {name}. {self.problems[0]}")
        return self._report.tables[name].frame()

    @property
    def flows(self) -> "pd.DataFrame":
        return self._table("flows")

    @property
    def sites(self) -> "pd.DataFrame":
        return self._table("sites")

    @property
    def service(self) -> "pd.DataFrame":
        return self._table("service")

    @property
    def costs(self) -> "pd.DataFrame":
        return self._table("costs")
