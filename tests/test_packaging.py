"""scxl as it is installed, away from the checkout. Its dependencies are this environment's, so nothing is fetched."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.support.books import ROOT, run


def call(*command, **options):
    return subprocess.run([*map(str, command)], check=True, capture_output=True, text=True, **options).stdout


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    for name in ("scxl", "addin", "workbook_templates"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


def wheel(project, folder):
    call(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, project)
    return next(folder.glob("*.whl"))


def git_url(project, folder):
    git = [shutil.which("git") or pytest.skip("needs git"), "-c", "user.name=test", "-c", "user.email=test@localhost"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Copy"]):
        call(*git, *step, cwd=project)
    return f"git+{project.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_installed_outside_the_checkout(source, project, tmp_path):
    site, pip = tmp_path / "site", [sys.executable, "-m", "pip", "install", "--no-index", "--no-deps"]
    call(*pip, "--no-build-isolation", "--target", site, source(project, tmp_path))
    there = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(site)}}
    assert call(sys.executable, "-c", "import scxl; print(scxl.__file__)", **there).startswith(str(site))
    for part in (
        "py.typed",
        "shipped/addin/ribbon.xml",
        "templates/examples/closed-loop/Lanes.csv",
        "geography/data/places.zip",
        "report/writers/web/map.js",
    ):
        assert (site / "scxl" / part).is_file()
    assert not (site / "scxl" / "shipped" / "addin" / "setup").exists()
    assert run("new", "a.xlsx", "--example", "interval-two-stage", **there).returncode == 0
    assert json.loads(run("solve", "a.xlsx", "--json", "-", **there).stdout)["objective"] == 3224.75
    assert run("addin", "build", **there).returncode == 0
    assert (tmp_path / "scxl.xlam").is_file()
