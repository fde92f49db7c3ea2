"""The arguments and flags that several commands share. They are text, so that the reader can judge them."""

from pathlib import Path
from typing import Annotated

import typer


def _text(name: str, metavar: str, help: str) -> typer.models.OptionInfo:
    return typer.Option(name, metavar=metavar, help=help, show_default=False)


Input = Annotated[Path, typer.Argument(metavar="INPUT", help="A workbook, or a folder of CSV files.", readable=False)]
Inputs = Annotated[
    list[Path], typer.Argument(metavar="INPUT...", help="Workbooks, CSV folders, or folders of them.", readable=False)
]
Jobs = Annotated[int | None, typer.Option(metavar="N", min=1, help="How many at once; one for each core by default.")]
Output = Annotated[
    Path | None,
    typer.Option(
        "-o", "--output", metavar="FILE", help="Where to write. By default, beside the input.", readable=False
    ),
]
InPlace = Annotated[bool, typer.Option("--in-place", help="Put the result sheets in the input workbook.")]
Json = Annotated[str | None, _text("--json", "FILE", "Also write the outcome as JSON; - is standard output.")]
Set = Annotated[list[str] | None, _text("--set", "SETTING=VALUE", "Override a setting. May be repeated.")]
Method = Annotated[
    str | None,
    _text(
        "--method", "NAME", "rank, interval-uc, interval-hw, fully-fuzzy, robust, stem, stochastic, regret or budget."
    ),
]
Solver = Annotated[str | None, _text("--solver", "NAME", "auto, highs or cbc.")]
TimeLimit = Annotated[str | None, _text("--time-limit", "SECONDS", "How long to search; 60 unless Settings says.")]
Gap = Annotated[
    str | None, _text("--gap", "SHARE", "Stop within this share of the best possible; 0.0001 unless Settings says.")
]
Draws = Annotated[str | None, _text("--draws", "N", "How many futures to draw.")]
Seed = Annotated[str | None, _text("--seed", "N", "The same seed gives the same draws.")]
Together = Annotated[
    bool, typer.Option("--together", help="Draw all demands high or low at once, and likewise capacities and costs.")
]
InExcel = Annotated[bool, typer.Option("--excel", help="Also try the buttons in Excel, in a scratch workbook.")]
DoctorReport = Annotated[Path, typer.Option("-o", "--output", metavar="FILE", help="Where --excel writes its report.")]
Log = Annotated[bool, typer.Option("--log", help="Show the search's bounds, plans and time by phase.")]
Html = Annotated[
    Path | None, typer.Option("--html", metavar="FILE", help="Also write a report that opens in a browser, offline.")
]
Cluster = Annotated[str | None, _text("--cluster", "ADDRESS", "Run on this Dask scheduler.")]
