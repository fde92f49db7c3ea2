"""The public functions. Each takes settings as keywords, such as `method="robust", risk_weight=1`."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from scxl.analysis import solve as solving
from scxl.api import commands, importing
from scxl.api.results import Result, Study
from scxl.data.network import Network
from scxl.data.problems import InputError, Problem, RunError
from scxl.files.atomic import write_bytes
from scxl.reading.files.sources import frames_book, open_book
from scxl.reading.network import read_network, with_overrides
from scxl.report.results.plan_report import outcome_json, plan_report
from scxl.solving.session import Watch
from scxl.templates import template_file

if TYPE_CHECKING:
    import pandas as pd

Source = Network | str | PathLike[str]


def network_of(source: Source, settings: Mapping[str, Any], complete: bool = True) -> Network:
    if isinstance(source, Network):
        return with_overrides(source, settings)
    return read_network(open_book(Path(source)), settings, complete)


def read(path: str | PathLike[str], **settings: Any) -> Network:
    """Read a workbook or a folder of CSV files. Raises InputError, which lists every problem."""
    return network_of(path, settings)


def from_frames(tables: Mapping[str, "pd.DataFrame"], **settings: Any) -> Network:
    """Make a network from DataFrames, each under its sheet's name. A range is text or a tuple."""
    return read_network(frames_book(tables), settings)


def check(source: Source, **settings: Any) -> tuple[Problem, ...]:
    """Every error and warning, without solving."""
    try:
        return commands.check(network_of(source, settings)).problems
    except InputError as error:
        return error.problems


def solve(source: Source, *, watch: Watch | None = None, **settings: Any) -> Result:
    """Find a plan. Look at the result's `status` before its tables."""
    outcome = solving.solve(network_of(source, settings), watch)
    return Result(plan_report(outcome), outcome_json(outcome, flows=False))


def stress(source: Source, *, watch: Watch | None = None, **settings: Any) -> Study:
    """Solve, keep the sites, and route again for each of many draws."""
    return Study(commands.stress(network_of(source, settings), watch or Watch()))


def compare(
    source: Source, methods: Sequence[str] | None = None, *, watch: Watch | None = None, **settings: Any
) -> Study:
    """Solve with each method, and try every plan under the same draws."""
    return Study(commands.compare(network_of(source, settings), watch or Watch(), methods))


def sweep(
    source: Source, setting: str, values: Sequence[Any] | None = None, *, watch: Watch | None = None, **settings: Any
) -> Study:
    """Solve once for each value of a setting."""
    return Study(commands.sweep(network_of(source, settings), watch or Watch(), setting, values))


def frontier(source: Source, *, watch: Watch | None = None, **settings: Any) -> Study:
    """The plans that trade the first of the Objectives against the second."""
    return Study(commands.frontier(network_of(source, settings), watch or Watch()))


def greenfield(
    source: Source,
    sites: int | str | Sequence[int] | None = None,
    *,
    within: float | str | None = None,
    share: float | str | None = None,
    candidates: str | PathLike[str] | None = None,
    watch: Watch | None = None,
    **settings: Any,
) -> Study:
    """The best free places for so many sites, or the fewest that have a `share` of demand `within` a distance.

    `candidates` names a new workbook: a copy of the source with those sites as DCs, ready to solve.
    """
    from scxl.api import greenfield as siting

    settings |= {"Greenfield sites": sites, "Greenfield distance": within, "Greenfield share": share}
    net = network_of(source, settings, complete=False)
    if candidates is None:
        return Study(siting.find_sites(net, watch or Watch()))
    if isinstance(source, Network):
        raise InputError("candidates makes a copy of the input, so give its path in place of a network.")
    return Study(siting.write_candidates(net, watch or Watch(), Path(source), Path(candidates)))


def rank_suppliers(source: Source, **settings: Any) -> Study:
    """Score suppliers from the Judgements table."""
    return Study(commands.rank_suppliers(network_of(source, settings, complete=False)))


def export(source: Source, path: str | PathLike[str], **settings: Any) -> None:
    """Write the model to a file that ends in .mps or .lp."""
    report = commands.export(network_of(source, settings), Watch(), Path(path))
    if not report.succeeded:
        raise RunError(f"The model builds on a solve that gave no plan. {report.problems[0]}")


def new(path: str | PathLike[str], example: str | None = None, study: str | None = None) -> Path:
    """Write a blank template or an example, and give its path. It never replaces a file."""
    target, template = Path(path), template_file(example, study)
    if not target.suffix:
        target = target.with_suffix(".xlsx")
    if target.suffix.lower() != ".xlsx":
        raise InputError(f"{target.name} must end in .xlsx.")
    if target.exists():
        raise InputError(f"{target} exists already, and was not changed. Give another name, or delete it first.")
    write_bytes(target, template.read_bytes())
    return target


def import_files(sources: str | PathLike[str] | Sequence[str | PathLike[str]], path: str | PathLike[str]) -> Study:
    """Gather workbooks, CSV files or folders into a new workbook, and draft its Mapping. It never replaces a file."""
    listed = [sources] if isinstance(sources, str | PathLike) else sources
    return Study(importing.import_files([Path(source) for source in listed], Path(path)))
