Attribute VB_Name = "ScxlRibbon"
Option Explicit

' Every button's tag names one function in scxl.excel.buttons, with its argument if it has one.
' Tags come from the ribbon in this add-in, so nothing in a workbook can choose what runs.
Public Sub ScxlPress(control As IRibbonControl)
    RunPython "from scxl.excel import buttons; buttons." & control.Tag
End Sub

' The active workbook's name as four hex digits a character, or nothing if there is none.
' It goes on a command line, where a name as typed could be mangled or taken for a command.
Public Function ScxlCallerCode() As String
    Dim position As Long
    Dim bookName As String
    Dim code As String
    If ActiveWorkbook Is Nothing Then Exit Function
    bookName = ActiveWorkbook.Name
    For position = 1 To Len(bookName)
        code = code & Right$("0000" & Hex$(AscW(Mid$(bookName, position, 1))), 4)
    Next position
    ScxlCallerCode = code
End Function
