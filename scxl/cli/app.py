"""The commands and their arguments. Each imports its work only when it runs, so that --help is quick."""

from pathlib import Path
from typing import Annotated

import typer

from scxl.cli import options as o
from scxl.version import __version__

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)
addin = typer.Typer(no_args_is_help=True, help="Build, install or remove the Excel add-in.")


def _version(asked: bool) -> None:
    if asked:
        print(f"scxl {__version__}")
        raise typer.Exit


@app.callback()
def scxl(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Plan a supply chain from a workbook whose numbers may be ranges.

    Start with: scxl new demo.xlsx --example interval-two-stage, then: scxl solve demo.xlsx
    """


@app.command()
def new(
    book: Annotated[Path, typer.Argument(metavar="BOOK.xlsx", help="The workbook to make.")],
    example: Annotated[str | None, typer.Option(metavar="NAME", help=(
        "interval-two-stage, fuzzy-direct-shipment, fully-fuzzy-assembly, robust-scenarios, closed-loop, "
        "supplier-ranking, regional-network, freight-and-service, five-year-expansion, customer-towns or "
        "last-year-and-what-ifs."))] = None,
    study: Annotated[str | None, typer.Option(metavar="NAME", help=(
        "The kind of blank template: network (the default), assembly, scenarios or closed-loop."))] = None,
) -> None:  # fmt: skip
    """Make a blank template, or an example."""
    from scxl.api import functions
    from scxl.cli.running import plainly

    with plainly():
        path = functions.new(book, example, study)
    verb = {"supplier-ranking": "rank-suppliers", "customer-towns": "greenfield"}.get(example or "", "solve")
    print(f'Made {path}. {"Run" if example else "Fill it in, save it, then run"}: scxl {verb} "{path}"')


@app.command("import")
def import_files(
    sources: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Workbooks, CSV files, or folders of them.", readable=False)
    ],
    output: Annotated[Path, typer.Option("-o", "--output", metavar="FILE", help="The workbook to make.")] = Path(
        "study.xlsx"
    ),
    json: o.Json = None,
) -> None:
    """Gather your own files into one workbook, and draft the Mapping that says what each table is."""
    from scxl.api import importing
    from scxl.api.failures import attempt
    from scxl.cli.running import check_json_file, plainly
    from scxl.cli.terminal import show

    with plainly():
        check_json_file(json, sources)
        report = attempt(lambda: importing.import_files(sources, output), importing.IMPORT, output.name)
        show(report, output if report.succeeded else None, json)
    raise typer.Exit(report.exit_code)


@app.command()
def check(
    source: o.Input,
    output: o.Output = None,
    in_place: o.InPlace = False,
    method: o.Method = None,
    set_: o.Set = None,
    json: o.Json = None,
) -> None:
    """List an input's problems and what was understood of it, without solving. It writes sheets only if asked."""
    from scxl.api import commands
    from scxl.cli.running import Job
    from scxl.report.pages.stamp import PROBLEMS
    from scxl.report.writers.saving import sheets_in

    tail = ".check.xlsx" if output or in_place else None
    job = Job(source, json, set_, {"method": method}, PROBLEMS, tail, output, in_place)
    job.run(lambda net, watch, _: commands.check(net, sheets_in(source)[1]))


@app.command()
def solve(
    source: o.Input, output: o.Output = None, in_place: o.InPlace = False, method: o.Method = None, set_: o.Set = None,
    solver: o.Solver = None, time_limit: o.TimeLimit = None, gap: o.Gap = None, json: o.Json = None,
    html: o.Html = None, log: o.Log = False,
) -> None:  # fmt: skip
    """Find a plan, and write NAME.results.xlsx."""
    from scxl.api import commands
    from scxl.cli.running import Job, show_log

    if log:
        show_log()
    flags = {"method": method, "solver": solver, "time limit": time_limit, "gap": gap}
    job = Job(source, json, set_, flags, tail=".results.xlsx", output=output, in_place=in_place, html=html)
    job.run(lambda net, watch, _: commands.solve(net, watch))


@app.command()
def greenfield(
    source: o.Input,
    sites: Annotated[str | None, typer.Option(metavar="N", help="How many, such as 3; 1..8 by default.")] = None,
    within: Annotated[str | None, typer.Option(metavar="DISTANCE", help="How near is near: 300, or 200mi.")] = None,
    share: Annotated[str | None, typer.Option(metavar="95%", help="Find the fewest with this much near.")] = None,
    candidates: Annotated[Path | None, typer.Option(metavar="FILE", help=(
        "Also write a copy of the input with the sites as DCs, ready to solve."))] = None,
    output: o.Output = None, in_place: o.InPlace = False, set_: o.Set = None, time_limit: o.TimeLimit = None,
    seed: o.Seed = None, json: o.Json = None, html: o.Html = None,
) -> None:  # fmt: skip
    """Find where sites should be, from the customers' places and demand alone."""
    from scxl.api.greenfield import find_sites, write_candidates
    from scxl.cli.running import Job

    flags = {"greenfield sites": sites, "greenfield distance": within, "greenfield share": share}
    flags |= {"time limit": time_limit, "seed": seed}
    job = Job(source, json, set_, flags, "greenfield", ".greenfield.xlsx", output, in_place, complete=False, html=html)
    job.run(
        lambda net, watch, _: write_candidates(net, watch, source, candidates) if candidates else find_sites(net, watch)
    )


@app.command("what-if")
def what_if(
    source: o.Input,
    outages: Annotated[bool, typer.Option("--outages", help="Instead, lose each of the plan's sites in turn.")] = False,
    output: o.Output = None, in_place: o.InPlace = False, jobs: o.Jobs = None, cluster: o.Cluster = None,
    method: o.Method = None, set_: o.Set = None, solver: o.Solver = None, time_limit: o.TimeLimit = None,
    gap: o.Gap = None, json: o.Json = None, html: o.Html = None,
) -> None:  # fmt: skip
    """Solve the study and each change on its What-ifs sheet, side by side."""
    from scxl.batches import questions
    from scxl.cli.running import Job

    flags = {"method": method, "solver": solver, "time limit": time_limit, "gap": gap}
    family, work = ("outages", questions.outages) if outages else ("what-ifs", questions.what_ifs)
    job = Job(source, json, set_, flags, family, f".{family}.xlsx", output, in_place, html=html)
    job.run(lambda net, watch, _: work(net, watch, jobs, cluster))


@app.command()
def stress(
    source: o.Input, output: o.Output = None, in_place: o.InPlace = False, draws: o.Draws = None, seed: o.Seed = None,
    together: o.Together = False, method: o.Method = None, set_: o.Set = None, solver: o.Solver = None,
    time_limit: o.TimeLimit = None, gap: o.Gap = None, json: o.Json = None,
) -> None:  # fmt: skip
    """Try a plan's sites on futures drawn from the ranges."""
    from scxl.api import commands
    from scxl.cli.running import Job

    flags = {"method": method, "solver": solver, "time limit": time_limit, "gap": gap, "draws": draws, "seed": seed}
    flags["sampling"] = "together" if together else None
    job = Job(source, json, set_, flags, "stress", ".stress.xlsx", output, in_place)
    job.run(lambda net, watch, _: commands.stress(net, watch))


@app.command()
def compare(
    source: o.Input, output: o.Output = None, in_place: o.InPlace = False,
    methods: Annotated[str | None, typer.Option(metavar="A,B", help="The methods to compare; all by default.")] = None,
    draws: o.Draws = None, seed: o.Seed = None, together: o.Together = False, set_: o.Set = None,
    solver: o.Solver = None, time_limit: o.TimeLimit = None, gap: o.Gap = None, json: o.Json = None,
) -> None:  # fmt: skip
    """Put the methods side by side, under the same draws."""
    from scxl.api import commands
    from scxl.cli.running import Job

    flags = {"solver": solver, "time limit": time_limit, "gap": gap, "draws": draws, "seed": seed}
    flags["sampling"] = "together" if together else None
    job = Job(source, json, set_, flags, "compare", ".compare.xlsx", output, in_place)
    job.run(lambda net, watch, _: commands.compare(net, watch, methods))


@app.command()
def sweep(
    source: o.Input,
    setting: Annotated[str | None, typer.Option(metavar="NAME", help="The setting to vary, such as Weight.")] = None,
    values: Annotated[str | None, typer.Option(metavar="A,B,C", help="The values; a usual span by default.")] = None,
    output: o.Output = None, in_place: o.InPlace = False, method: o.Method = None, set_: o.Set = None,
    solver: o.Solver = None, time_limit: o.TimeLimit = None, gap: o.Gap = None, json: o.Json = None,
) -> None:  # fmt: skip
    """Solve for each value of a setting, and show where the design changes."""
    from scxl.api import commands
    from scxl.cli.running import Job

    flags = {"method": method, "solver": solver, "time limit": time_limit, "gap": gap}
    job = Job(source, json, set_, flags, "sweep", ".sweep.xlsx", output, in_place)
    job.run(lambda net, watch, _: commands.sweep(net, watch, setting, values))


@app.command()
def frontier(
    source: o.Input,
    objectives: Annotated[str | None, typer.Option(metavar="A,B", help="By default the first two in Settings.")] = None,
    points: Annotated[str | None, typer.Option(metavar="N", help="How many limits on the second to try.")] = None,
    output: o.Output = None, in_place: o.InPlace = False, method: o.Method = None, set_: o.Set = None,
    solver: o.Solver = None, time_limit: o.TimeLimit = None, gap: o.Gap = None, json: o.Json = None,
) -> None:  # fmt: skip
    """Show the trade-off between two objectives."""
    from scxl.api import commands
    from scxl.cli.running import Job

    flags = {"method": method, "solver": solver, "time limit": time_limit, "gap": gap}
    flags |= {"objectives": objectives, "frontier points": points}
    job = Job(source, json, set_, flags, "frontier", ".frontier.xlsx", output, in_place)
    job.run(lambda net, watch, _: commands.frontier(net, watch))


@app.command("rank-suppliers")
def rank_suppliers(
    source: o.Input, output: o.Output = None, in_place: o.InPlace = False,
    form: Annotated[str | None, typer.Option(metavar="A,B", help=(
        "Instead of ranking, write NAME.form.xlsx: every pair for a buyer to judge on these criteria."))] = None,
    set_: o.Set = None, json: o.Json = None,
) -> None:  # fmt: skip
    """Score suppliers from judgements on pairs."""
    from scxl.api import commands
    from scxl.cli.running import Job

    if form:
        job = Job(source, json, set_, {}, tail=".form.xlsx", output=output, complete=False, saves=False)
        job.run(lambda net, watch, target: commands.judgement_form(net, form, target))
    job = Job(source, json, set_, {}, "suppliers", ".suppliers.xlsx", output, in_place, complete=False)
    job.run(lambda net, watch, _: commands.rank_suppliers(net))


@app.command()
def export(
    source: o.Input, output: o.Output = None, method: o.Method = None, set_: o.Set = None, solver: o.Solver = None,
    time_limit: o.TimeLimit = None, gap: o.Gap = None, json: o.Json = None,
) -> None:  # fmt: skip
    """Write the model as NAME.mps, or as LP if -o ends in .lp."""
    from scxl.api import commands
    from scxl.cli.running import Job

    flags = {"method": method, "solver": solver, "time limit": time_limit, "gap": gap}
    Job(source, json, set_, flags, tail=".mps", output=output, saves=False).run(commands.export)


@app.command()
def batch(
    sources: o.Inputs,
    output: Annotated[Path, typer.Option("-o", "--output", metavar="FOLDER", help="For the results and the overview.")],
    jobs: o.Jobs = None,
    cluster: o.Cluster = None,
    force: Annotated[bool, typer.Option("--force", help="Solve unchanged inputs again too.")] = False,
    method: o.Method = None, set_: o.Set = None, solver: o.Solver = None, time_limit: o.TimeLimit = None,
    gap: o.Gap = None, json: o.Json = None,
) -> None:  # fmt: skip
    """Solve many inputs in parallel, with one overview."""
    from scxl.api.failures import attempt
    from scxl.batches.naming import OVERVIEW
    from scxl.batches.running import run_batch
    from scxl.cli.running import check_json_file, expanded, overrides, plainly
    from scxl.cli.terminal import show, watching

    flags = {"method": method, "solver": solver, "time limit": time_limit, "gap": gap}
    with plainly():
        sources = expanded(sources)
        check_json_file(json, sources)
        with watching() as watch:
            report = attempt(
                lambda: run_batch(sources, output, overrides(set_, **flags), watch, jobs, cluster, force), "batch", ""
            )
        show(report, output / OVERVIEW if report.tables else None, json)
    raise typer.Exit(0 if report.succeeded else 1 if report.tables else report.exit_code)


app.add_typer(addin, name="addin")


@addin.command()
def build(
    output: Annotated[Path, typer.Option("-o", "--output", metavar="FILE", help="The .xlam file to write.")] = Path(
        "scxl.xlam"
    ),
) -> None:
    """Build the add-in file, without installing it."""
    from scxl.cli.running import plainly
    from scxl.excel.building import write_addin

    with plainly():
        write_addin(output)
    print(f"Built {output}.")


@addin.command()
def install() -> None:
    """Set up the ribbon for this user. Safe to repeat."""
    from scxl.cli.running import plainly
    from scxl.excel import installing

    with plainly():
        print("\n".join(f"Wrote {path}" for path in installing.install(installing.this_computer())))
    print("Quit Excel and start it again: the scxl tab is then on the ribbon.")


@addin.command()
def remove() -> None:
    """Take the ribbon away again. Your workbooks are not touched."""
    from scxl.cli.running import plainly
    from scxl.excel import installing

    with plainly():
        removed = installing.remove(installing.this_computer())
    print("\n".join(f"Removed {path}" for path in removed) or "The add-in was not installed.")


@app.command()
def doctor(excel: o.InExcel = False, output: o.DoctorReport = Path("scxl-doctor.txt")) -> None:
    """Check Python, both solvers and the add-in, and say how to mend each."""
    from scxl.cli.running import plainly
    from scxl.excel.doctor import examine, examine_with_excel

    with plainly():
        findings = examine_with_excel(output) if excel else examine()
    for finding in findings:
        print(finding)
    if excel:
        print(f"The report, with a few steps to try by hand, is in {output.resolve()}")
    raise typer.Exit(int(any(finding.cure for finding in findings)))
