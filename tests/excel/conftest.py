import shutil
import sys
import tempfile
from pathlib import Path
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

from scxl.excel import building, native
from tests.support import calc_engine, office
from tests.support.books import ROOT
from tests.support.vba import command_for


@pytest.fixture(scope="session")
def calc(tmp_path_factory):
    with office.desktop(tmp_path_factory.mktemp("profile")) as desktop:
        yield desktop


class Excel:
    """LibreOffice in Excel's place, with the ribbon's buttons."""

    def __init__(self, app, monkeypatch):
        self.app, self.monkeypatch = app, monkeypatch
        self.buttons = {
            e.get("tag") for e in ElementTree.fromstring(building.source("ribbon.xml")).iter() if e.get("tag")
        }

    def open(self, path):
        """A shipped workbook is copied first, as LibreOffice would lock it against the other test processes."""
        if path.is_relative_to(ROOT):
            path = Path(shutil.copy(path, tempfile.mkdtemp()))
        return self.app._open(path.as_uri(), path.name)

    @property
    def book(self):
        return self.app._active

    def press(self, tag):
        """Run the button's VBA, then the Python command that it issues. Gives Python's message, if it was started."""
        assert tag in self.buttons
        command, code = command_for(tag, self.book.name if self.book else None)
        if not command:
            return None
        if code and not self.book:
            self.app.books._add()
        self.monkeypatch.setattr(sys, "argv", ["-c", f"--wb={code}", "--from_xl=1", "--hwnd=1"])
        before, state = len(self.app._alerts), dict(self.app._state)
        exec(command, {})
        assert self.app._state == state
        assert self.app._statuses[-1:] in ([], [False])
        return "\n".join(self.app._alerts[before:])

    def sheet(self, name):
        return self.book.sheets(name)

    def cell(self, name, address):
        return self.sheet(name)._uno.getCellRangeByName(address)

    def type(self, name, address, text):
        """As in Excel, a leading apostrophe marks the rest as text. LibreOffice would keep it."""
        if text.startswith("'"):
            self.cell(name, address).String = text[1:]
        else:
            self.cell(name, address).FormulaLocal = text

    def values(self, name):
        cursor = self.sheet(name).used_range._box
        return [
            [value if value != "" else None for value in row]
            for row in self.sheet(name).range((1, 1), cursor[2:])._uno.DataArray
        ]

    @property
    def names(self):
        return [sheet.name for sheet in self.book.sheets if sheet.visible]

    @property
    def on_view(self):
        return self.book._document.CurrentController.ActiveSheet.Name


@pytest.fixture
def excel(calc, request, monkeypatch, tmp_path):
    import xlwings

    mac = getattr(request, "param", "windows") == "mac"
    app = calc_engine.App(calc, mac)
    monkeypatch.setattr(native, "platform", native.Mac if mac else native.Windows)
    monkeypatch.setattr(xlwings, "apps", [xlwings.App(impl=app)])
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setitem(sys.modules, "appscript", SimpleNamespace(k=SimpleNamespace(workbook="workbook", landscape=2)))
    for home in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(home, str(tmp_path))
    yield Excel(app, monkeypatch)
    for book in app._books:
        book._document.close(True)
