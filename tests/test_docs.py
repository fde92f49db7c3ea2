"""The manual is run. `console` and `python` blocks execute in order, a page to a folder, and the lines of a `text`
block must be in the output of the command before it. `sh` blocks need more than a test has, so are only parsed."""

import re
import shlex
import shutil

import openpyxl
import pytest
from typer.testing import CliRunner

from scxl.cli.app import app
from scxl.templates.guide import reference_markdown
from tests.support.books import ROOT, rows_of, write_xlsx

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PARTS = re.compile(r"^```(\w+)\n(.*?)^```|^### ([^\n]+)\n\n(\|.*?\|)\n\n", re.M | re.S)


def commands_in(block):
    lines = (line.removeprefix("python run.py ") for line in block.splitlines())
    return [shlex.split(line)[1:] for line in lines if line.startswith("scxl ")]


def rows_in(markdown):
    header, _, *lines = (line[1:-1] for line in markdown.splitlines())
    return rows_of("\n".join([header, *lines]))


def type_into_study(sheet, markdown):
    book = openpyxl.load_workbook("study.xlsx")
    for row, values in enumerate(rows_in(markdown), 1):
        for column, value in enumerate(values, 1):
            assert row > 1 or book[sheet].cell(row, column).value in (value, None)
            book[sheet].cell(row, column, value)
    book.save("study.xlsx")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_commands_and_snippets_work(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(ROOT / "workbook_templates", "workbook_templates")
    output, scope, study = None, {}, {}
    for kind, block, sheet, table in PARTS.findall(page.read_text(encoding="utf-8")):
        for arguments in commands_in(block) if kind in ("console", "sh") else ():
            done = CliRunner().invoke(app, arguments + ["--help"] * (kind == "sh"), catch_exceptions=False)
            assert done.exit_code == 0 or arguments == ["doctor"], (arguments, done.output)
            output = done.stdout.splitlines()
        if kind == "text" and output:
            assert [line for line in block.splitlines() if line not in output] == []
        elif kind == "python":
            exec(block, scope)
        elif sheet and page.stem == "first-study":
            type_into_study(sheet, table)
        elif sheet and page.stem in ("planning", "questions"):
            study[sheet] = rows_in(table)
            write_xlsx("study.xlsx", study)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_reference_is_current():
    """Run `python -m scxl.templates` if this fails."""
    assert (ROOT / "docs" / "reference.md").read_text(encoding="utf-8") == reference_markdown()


def test_the_readme_lists_every_page_and_ci_runs_its_test_command():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
    (command,) = re.findall(r"^python (run.py pytest.*)", readme, re.M)
    assert (ROOT / ".ci" / "run").read_text().rstrip().endswith(command)
