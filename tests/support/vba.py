"""Running the VBA that is inside a built add-in, in pyOpenVBA's interpreter."""

from functools import cache

from oletools.olevba import VBA_Parser
from pyopenvba.apps.excel import ExcelApplication

from scxl.excel import building

CONTROL = "Public Tag As String"
HARNESS = """
Public Issued As String
Public Sub RunPython(command As String)
    Issued = command
End Sub
Public Function Press(tag As String) As String
    Dim control As IRibbonControl
    Set control = New IRibbonControl
    control.Tag = tag
    ScxlPress control
    Press = Issued
End Function
"""


@cache
def built_modules():
    """Each module's source, read back out of the .xlam by oletools."""
    found = VBA_Parser("scxl.xlam", data=building.addin_bytes()).extract_macros()
    return {name.rpartition(".")[0]: code.replace("\r\n", "\n") for _, _, name, code in found}


def excel_with(book_name, *modules):
    app = ExcelApplication()
    if book_name:
        app.add_workbook().name = book_name
    for number, source in enumerate(modules):
        app.add_module(source, name=f"Module{number}")
    return app


def command_for(tag, book_name):
    """The Python command that a button issues, and the code by which it names the workbook."""
    app = excel_with(book_name, built_modules()[building.MODULE], HARNESS)
    app.add_module(CONTROL, name="IRibbonControl", kind="class")
    return app.run("Press", tag), app.run("ScxlCallerCode")
