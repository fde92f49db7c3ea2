"""Members of the application, its workbooks, sheets and ranges that pyOpenVBA lacks, or has with fewer parameters."""

import pathlib

from pyopenvba.apps.excel._model import Application, ColumnsOf, RowsOf, Workbook, Workbooks, Worksheet
from pyopenvba.interpreter._values import EMPTY, MISSING

from .members import Part, adds, is_flag, is_text, keeps, original, require

keeps(Application, Interactive=(True, is_flag), UseSystemSeparators=(True, is_flag), Ready=(True, lambda _: False))
keeps(Application, PrintCommunication=(True, is_flag))


class Printing(Part):
    vba_type_name = "PageSetup"


keeps(
    Printing,
    Orientation=(1, lambda value: value in (1, 2)),
    Zoom=(100, lambda value: value is False or 10 <= value <= 400),
    FitToPagesTall=(1, lambda value: value is False or value >= 1),
    PrintTitleRows=("", is_text),
)


@adds(Worksheet, "property")
def PageSetup(self):
    return vars(self).setdefault("printing", Printing(self))


@adds(Application, "property")
def Hwnd(self):
    return self.frame.handle


@adds(Application, "property")
def Path(self):
    return r"C:\Program Files\Microsoft Office\root\Office16"


@adds(Application, "property")
def OperatingSystem(self):
    return "Windows (64-bit) NT 10.00"


@adds(RowsOf)
@adds(ColumnsOf)
def AutoFit(self):
    """Nothing is drawn here, so no text is measured."""
    require(not self.target.sheet.vba_get("ProtectContents"), "AutoFit method of Range class failed")
    return EMPTY


_open = original(Workbooks, "Open").getter


@adds(Workbooks)
def Open(
    self,
    Filename=MISSING,
    UpdateLinks=MISSING,
    ReadOnly=MISSING,
    Format=MISSING,
    Password=MISSING,
    WriteResPassword=MISSING,
    IgnoreReadOnlyRecommended=MISSING,
    Origin=MISSING,
    Delimiter=MISSING,
    Editable=MISSING,
    Notify=MISSING,
    Converter=MISSING,
    AddToMru=MISSING,
    Local=MISSING,
    CorruptLoad=MISSING,
):
    require(isinstance(Filename, str) and pathlib.Path(Filename).is_file(), f"Sorry, we couldn't find {Filename}")
    return _open(self, Filename)


_save_as = original(Workbook, "SaveAs").getter


@adds(Workbook)
def SaveAs(self, Filename=MISSING, FileFormat=MISSING, Password=MISSING):
    return _save_as(self, Filename)
