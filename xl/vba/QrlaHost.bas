' What an action may ask of the active workbook. Python calls these through Application.Run.
' An error must not escape, or VBA shows its dialog: each gives a String for a problem.
Option Explicit
Option Private Module

' Empty if the name is gone.
Public Function QrlaRead(ByVal rangeName As String) As Variant
    Dim area As Range
    On Error GoTo Failed
    Set area = NamedRange(rangeName)
    If Not area Is Nothing Then QrlaRead = BlockOf(area)
    Exit Function
Failed:
    QrlaRead = "Excel cannot read " & rangeName & ": " & Err.Description
End Function

Public Function QrlaSelection() As Variant
    Dim area As Range
    On Error GoTo Failed
    If TypeName(Application.Selection) <> "Range" Then
        QrlaSelection = "Click a cell of your table first. In Protected View, choose Enable Editing."
        Exit Function
    End If
    Set area = Application.Selection
    If area.CountLarge = 1 Then Set area = area.CurrentRegion
    QrlaSelection = BlockOf(area)
    Exit Function
Failed:
    QrlaSelection = "Select the whole table, headers included. Excel says: " & Err.Description
End Function

Public Function QrlaWrite(ByVal rangeName As String, ByVal height As Long, ByVal breadth As Long, ByVal grid As Variant) As Variant
    Dim area As Range, grown As Range, sheet As Worksheet
    On Error GoTo Failed
    Set area = NamedRange(rangeName)
    If area Is Nothing Then
        QrlaWrite = NameIsGone(rangeName)
        Exit Function
    End If
    Set sheet = area.Worksheet
    Set grown = Covering(area, height, breadth)
    If sheet.ProtectContents Then
        QrlaWrite = SheetIsProtected(sheet)
    ElseIf Application.WorksheetFunction.CountA(grown) > Application.WorksheetFunction.CountA(area) Then
        QrlaWrite = "The results need " & sheet.Name & "!" & grown.Address(False, False) & _
            ". Move what you have typed there, outside " & area.Address(False, False) & ", and try again."
    Else
        If sheet.FilterMode Then sheet.ShowAllData ' Excel writes wrongly round filtered rows
        RecordChange FindName(rangeName), Covering(UsedPart(area), height, breadth), 0
        UsedPart(area).Value = Empty
        If height > 0 Then area.Resize(height, breadth).Value = WithErrors(grid)
        If grown.Address <> area.Address Then
            FindName(rangeName).RefersTo = "='" & Replace(sheet.Name, "'", "''") & "'!" & grown.Address
        End If
    End If
    Exit Function
Failed:
    QrlaWrite = "Excel cannot write " & rangeName & ": " & Err.Description
End Function

Public Function QrlaReplace(ByVal rangeName As String, ByVal height As Long, ByVal breadth As Long, ByVal grid As Variant) As Variant
    Dim area As Range, sheet As Worksheet
    On Error GoTo Failed
    Set area = NamedRange(rangeName)
    If area Is Nothing Then
        QrlaReplace = NameIsGone(rangeName)
        Exit Function
    End If
    Set sheet = area.Worksheet
    If sheet.ProtectContents Then
        QrlaReplace = SheetIsProtected(sheet)
        Exit Function
    End If
    sheet.AutoFilterMode = False
    Set area = UsedPart(area)
    RecordChange FindName(rangeName), Covering(area, height, breadth), area.Rows.Count
    Set area = Covering(area, height, breadth)
    area.UnMerge
    area.ClearContents
    area.NumberFormat = "General"
    If height > 0 Then area.Resize(height, breadth).Value = WithErrors(grid)
    Exit Function
Failed:
    QrlaReplace = "Excel cannot write " & rangeName & ": " & Err.Description
End Function

Private Function Covering(ByVal area As Range, ByVal height As Long, ByVal breadth As Long) As Range
    Set Covering = area.Resize(Larger(height, area.Rows.Count), Larger(breadth, area.Columns.Count))
End Function

Private Function NameIsGone(ByVal rangeName As String) As String
    NameIsGone = "The cells named " & rangeName & " are gone. Undo their deletion, or start a new planner workbook."
End Function

Private Function SheetIsProtected(ByVal sheet As Worksheet) As String
    SheetIsProtected = "The sheet " & sheet.Name & " is protected. Choose Review > Unprotect Sheet, and try again."
End Function

' Names(x) may give a copied sheet's own name instead of the workbook's.
Private Function FindName(ByVal rangeName As String) As Object
    Dim candidate As Object
    For Each candidate In Application.ActiveWorkbook.Names
        If LCase(candidate.Name) = LCase(rangeName) Then
            Set FindName = candidate
            Exit Function
        End If
    Next candidate
End Function

Public Function NamedRange(ByVal rangeName As String) As Range
    On Error GoTo Gone
    Set NamedRange = FindName(rangeName).RefersToRange
Gone:
End Function

Public Function BlockOf(ByVal area As Range) As Variant
    If area.Areas.Count > 1 Then
        BlockOf = area.Address(False, False) & " is in several pieces. Choose one block of cells."
    Else
        BlockOf = Array(area.Worksheet.Name, area.Row, area.Column, ValuesOf(UsedPart(area)))
    End If
End Function

' Value rounds currency to four decimals, and Value2 hides dates, so each gives what it does well.
Public Function ValuesOf(ByVal area As Range) As Variant
    Dim plain As Variant, typed As Variant, i As Long, j As Long
    plain = area.Value2
    On Error Resume Next ' a number too large for its date or currency format
    typed = area.Value
    On Error GoTo 0
    If IsArray(typed) Then
        For i = 1 To UBound(typed, 1)
            For j = 1 To UBound(typed, 2)
                If VarType(typed(i, j)) = vbDate Then plain(i, j) = typed(i, j)
            Next j
        Next i
    ElseIf VarType(typed) = vbDate Then
        plain = typed
    End If
    ValuesOf = plain
End Function

Private Function WithErrors(ByRef grid As Variant) As Variant
    Dim i As Long, j As Long
    For i = LBound(grid, 1) To UBound(grid, 1)
        For j = LBound(grid, 2) To UBound(grid, 2)
            grid(i, j) = ErrorOrValue(grid(i, j))
        Next j
    Next i
    WithErrors = grid
End Function
