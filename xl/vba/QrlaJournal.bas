' What an action has overwritten, so that a failure leaves the sheets as they were.
' Excel's own Undo does not cover a macro.
Option Explicit
Option Private Module

Private changes As Collection

Public Sub ForgetChanges()
    Set changes = Nothing
End Sub

' Call it before the area is changed. The number formats of its first "formatted" rows are kept.
Public Sub RecordChange(ByVal defined As Object, ByVal area As Range, ByVal formatted As Long)
    Dim formulas As Variant, formats As Variant
    If changes Is Nothing Then Set changes = New Collection
    If IsNull(area.HasFormula) Then
        formulas = area.Formula
    ElseIf area.HasFormula Then
        formulas = area.Formula
    End If
    If formatted > 0 Then formats = FormatsOf(area.Resize(formatted))
    changes.Add Array(defined, defined.RefersTo, area, ValuesOf(area), formulas, formats, formatted)
End Sub

' Gives what to add to the action's message: as a rule, nothing.
Public Function TakeBackChanges() As String
    Dim i As Long, change As Variant
    If changes Is Nothing Then Exit Function
    On Error GoTo Failed
    For i = changes.Count To 1 Step -1
        change = changes(i)
        If change(6) > 0 Then change(2).NumberFormat = "General"
        PutBack change(2), change(3), change(4)
        If change(6) > 0 Then PutFormats change(2).Resize(change(6)), change(5)
        If change(0).RefersTo <> change(1) Then change(0).RefersTo = change(1)
    Next i
    Exit Function
Failed:
    TakeBackChanges = vbLf & vbLf & "Excel could not restore the sheets (" & Err.Description & _
        "). Close the workbook without saving it."
End Function

Private Sub PutBack(ByVal area As Range, ByVal values As Variant, ByVal formulas As Variant)
    Dim i As Long, j As Long
    If IsArray(values) Then
        For i = 1 To UBound(values, 1)
            For j = 1 To UBound(values, 2)
                If IsArray(formulas) Then
                    values(i, j) = AsTyped(values(i, j), formulas(i, j))
                Else
                    values(i, j) = AsTyped(values(i, j), Empty)
                End If
            Next j
        Next i
    Else
        values = AsTyped(values, formulas)
    End If
    area.Formula = values
End Sub

Private Sub PutFormats(ByVal area As Range, ByVal formats As Variant)
    Dim j As Long
    For j = 1 To UBound(formats)
        If Not IsNull(formats(j)) Then BodyOf(area, j).NumberFormat = formats(j)
    Next j
End Sub

' The text "=A1" is its own formula, and so is told from a formula by its value.
Private Function AsTyped(ByVal content As Variant, ByVal formula As Variant) As Variant
    AsTyped = content
    If VarType(content) = vbString Then
        AsTyped = "'" & content
        If content = formula Then Exit Function
    End If
    If Left(formula, 1) = "=" Then AsTyped = formula
End Function

' One for each column, under its title. It is Null where the cells differ.
Private Function FormatsOf(ByVal area As Range) As Variant
    Dim formats() As Variant, j As Long
    ReDim formats(1 To area.Columns.Count)
    For j = 1 To area.Columns.Count
        formats(j) = BodyOf(area, j).NumberFormat
    Next j
    FormatsOf = formats
End Function

Private Function BodyOf(ByVal area As Range, ByVal place As Long) As Range
    Set BodyOf = area.Cells(2, place).Resize(Larger(area.Rows.Count - 1, 1), 1)
End Function
