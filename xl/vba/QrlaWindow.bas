' What an action may ask of Excel's window. As in QrlaHost, a String is a problem.
Option Explicit
Option Private Module

' An array with the path, or Empty if the planner cancels.
Public Function QrlaChooseFile(ByVal title As String, ByVal filters As String) As Variant
    Dim chosen As Variant
    On Error GoTo Failed
    If Not Application.Visible Then Exit Function
    Application.Cursor = xlDefault
    chosen = Application.GetOpenFilename(filters, 1, title)
    Application.Cursor = xlWait
    If VarType(chosen) = vbString Then QrlaChooseFile = Array(chosen)
    Exit Function
Failed:
    QrlaChooseFile = "Excel cannot show its file dialog: " & Err.Description
End Function

Public Function QrlaConfirm(ByVal question As String) As Variant
    QrlaConfirm = False
    On Error GoTo Failed
    If Not Application.Visible Then Exit Function
    Application.Cursor = xlDefault
    QrlaConfirm = MsgBox(question, vbYesNo + vbQuestion + vbDefaultButton2, "qrla") = vbYes
    Application.Cursor = xlWait
Failed:
End Function

Public Function QrlaProgress(ByVal text As String) As Variant
    QrlaProgress = Empty
    On Error Resume Next
    Application.StatusBar = text
End Function

Public Function QrlaCursor() As Variant
    On Error GoTo NoCell
    QrlaCursor = BlockOf(Application.ActiveCell)
    Exit Function
NoCell:
    QrlaCursor = Array("", 1, 1, Empty) ' a chart sheet is in front
End Function

' A hidden sheet cannot be shown, and that is no reason to undo the work.
Public Function QrlaShow(ByVal rangeName As String) As Variant
    QrlaShow = Empty
    On Error Resume Next
    Application.Goto NamedRange(rangeName).Worksheet.Range("A1"), True
End Function

Public Function QrlaFit(ByVal rangeName As String, ByVal height As Long, ByVal filled As Variant) As Variant
    Dim area As Range, j As Long, breadth As Long, wanted As Boolean
    On Error GoTo Failed
    Set area = NamedRange(rangeName)
    breadth = UBound(filled) - LBound(filled) + 1
    area.Worksheet.AutoFilterMode = False
    Set area = UsedPart(area)
    area.EntireRow.Hidden = False
    For j = 1 To area.Columns.Count
        If j > breadth Then wanted = height = 1 Else wanted = filled(LBound(filled) + j - 1)
        area.Columns(j).EntireColumn.Hidden = Not wanted
    Next j
    ' With no arguments it switches the buttons on, as they are off by now.
    area.Resize(Larger(height, 2), breadth).AutoFilter
    area.Offset(1, 0).Resize(Larger(area.Rows.Count - 1, 1)).EntireRow.AutoFit
    Exit Function
Failed:
    QrlaFit = "Excel cannot fit the filter of " & rangeName & ": " & Err.Description
End Function
