"""Everything that a program may rely on is listed in released.json. More may be added; nothing may go.

`python -m tests.compatibility.test_interface` adds what is new to that file.
"""

import inspect
import json
import tempfile
from pathlib import Path

import pytest
import typer

import scxl
from scxl.cli.app import app
from scxl.data.schema import TABLES
from scxl.data.settings import SETTINGS
from tests.support.books import TINY, invoke, sheets_of, template, write_xlsx

RELEASED = Path(__file__).with_name("released.json")


def arguments_of(name, function):
    """Each argument, with its place if it can be given by place, and its default."""
    for at, each in enumerate(inspect.signature(function).parameters.values()):
        place = f" at {at}" if each.kind is each.POSITIONAL_OR_KEYWORD else ""
        default = "" if each.default is each.empty or "factory" in repr(each.default) else repr(each.default)
        yield f"{name}({each.name}{place})" + f" = {default}" * bool(default and "function" not in default)


def python_names(folder):
    for name in scxl.__all__:
        yield name
        if inspect.isfunction(value := getattr(scxl, name)) or name in ("Problem", "Progress", "Watch"):
            yield from arguments_of(name, value)
    result, study = scxl.solve(template("closed-loop")), scxl.stress(template("interval-two-stage"), draws=2)
    for value in (result, study, scxl.InputError("wrong")):
        own = set(dir(value)) - set(dir(Exception))
        yield from (f"{type(value).__name__}.{name}" for name in own if not name.startswith("_"))
    studies = {
        "solve": result,
        "stress": study,
        "compare": scxl.compare(template("interval-two-stage"), ["rank"], draws=2),
        "sweep": scxl.sweep(template("interval-two-stage"), "Weight", [0]),
        "frontier": scxl.frontier(template("robust-scenarios"), frontier_points=2),
        "greenfield": scxl.greenfield(template("customer-towns"), 1),
        "solve with Shipments": scxl.solve(template("last-year-and-what-ifs")),
        "what_if": scxl.what_if(template("last-year-and-what-ifs")),
        "outages": scxl.what_if(template("last-year-and-what-ifs"), outages=True),
        "rank_suppliers": scxl.rank_suppliers(template("supplier-ranking")),
    }
    for name, each in studies.items():
        yield from (f"{name}: {table}.{column}" for table, frame in each.tables.items() for column in frame.columns)


def flags(folder, command=None, path="scxl"):
    command = command or typer.main.get_command(app)
    yield path
    yield from (f"{path} {flag}" for parameter in command.params for flag in parameter.opts if flag[0] == "-")
    for name, inner in getattr(command, "commands", {}).items():
        yield from flags(folder, inner, f"{path} {name}")


def keys_of(value, path):
    yield path
    if isinstance(value, dict):
        yield from (key for name, inner in value.items() for key in keys_of(inner, f"{path}.{name}"))
    elif isinstance(value, list):
        yield from (key for inner in value if isinstance(inner, dict) for key in keys_of(inner, f"{path}[]"))


def json_keys(folder):
    interval, robust = template("interval-two-stage"), template("robust-scenarios")
    today = write_xlsx(
        folder / "today.xlsx", TINY | {"Plants": "Name | Capacity | Today ;; North | 60 ;; South | | yes"}
    )
    runs = [
        ("solve", today),
        ("solve", template("closed-loop")),
        ("solve", RELEASED.with_name("format-2") / "rank.xlsx"),
        ("solve", robust, "--method", "stochastic", "--set", "Objectives=cost"),
        ("solve", interval, "--set", "Stance=safe"),
        ("solve", interval, "--time-limit", "0.000001"),
        ("solve", folder / "missing.xlsx"),
        ("stress", interval, "--draws", 2),
        ("compare", interval, "--methods", "rank", "--draws", 2),
        ("sweep", robust, "--setting", "Weight", "--values", "0,1"),
        ("frontier", robust, "--points", 2),
        ("rank-suppliers", template("supplier-ranking")),
        ("greenfield", template("customer-towns"), "--sites", "1..2"),
        ("solve", template("last-year-and-what-ifs")),
        ("what-if", template("last-year-and-what-ifs")),
        ("what-if", interval, "--outages"),
        ("export", interval),
        ("batch", interval, folder / "missing.xlsx"),
    ]
    for command, *arguments in [*runs, ("check", interval)]:
        code, found = invoke(command, *arguments, *["-o", folder] * (command != "check"))
        yield f"{command} exits {code} when {found['status']}"
        yield from keys_of(found, command)
    code, found = invoke("import", today, "-o", folder / "imported.xlsx")
    yield f"import exits {code} when {found['status']}"
    yield from keys_of(found, "import")
    yield from (f"sheet {name}" for path in folder.glob("*.*.xlsx") for name in sheets_of(path))


def workbook_names(folder):
    yield from (f"{table.name}: {column.name}" for table in TABLES.values() for column in table.columns)
    yield from (f"setting {setting.name} = {setting.default_text}" for setting in SETTINGS.values())
    yield from (f"setting {setting.name}: {choice}" for setting in SETTINGS.values() for choice in setting.choices)


PARTS = {part.__name__: part for part in (python_names, flags, json_keys, workbook_names)}


@pytest.mark.parametrize("part", PARTS)
def test_nothing_released_has_gone_and_nothing_new_is_unlisted(part, tmp_path):
    released, present = set(json.loads(RELEASED.read_text())[part]), set(PARTS[part](tmp_path))
    assert sorted(released - present) == [], "a released name is gone"
    assert sorted(present - released) == [], "list what is new, as this module's docstring says"


def test_no_released_function_gained_a_required_argument():
    required = {"batch": 2, "export": 2, "import_files": 2, "sweep": 2}
    for name in scxl.__all__:
        if inspect.isfunction(function := getattr(scxl, name)):
            assert inspect.signature(function).bind(*[None] * required.get(name, 1))


if __name__ == "__main__":
    known = json.loads(RELEASED.read_text())
    with tempfile.TemporaryDirectory() as scratch:
        known = {name: sorted({*known.get(name, ()), *part(Path(scratch))}) for name, part in PARTS.items()}
    RELEASED.write_text(json.dumps(known, indent=0) + "\n")
