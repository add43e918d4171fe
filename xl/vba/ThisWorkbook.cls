' Looks after each workbook that is opened. None of this is worth an error dialog.
Option Explicit

Private WithEvents app As Application
Private described As Boolean

Private Sub Workbook_Open()
    Set app = Application
End Sub

' Excel takes no function help while every workbook is hidden, as it is at start-up.
Private Sub app_WorkbookActivate(ByVal book As Workbook)
    If described Then Exit Sub
    described = True
    If Describe(ThisWorkbook) Then Exit Sub
    ' Some refuse an add-in even now, until it is shown for a moment.
    On Error Resume Next
    ThisWorkbook.IsAddin = False
    Describe ThisWorkbook
    ThisWorkbook.IsAddin = True
    ThisWorkbook.Saved = True
End Sub

Private Sub app_WorkbookOpen(ByVal book As Workbook)
    Relink book
    If IsPlanner(book) Then Describe book ' its own functions hide the add-in's
End Sub

Private Function IsPlanner(ByVal book As Workbook) As Boolean
    On Error GoTo Other
    IsPlanner = book.HasVBProject And Len(book.Names("qrla_format").Name) > 0
Other:
End Function

Private Function Describe(ByVal book As Workbook) As Boolean
    Dim wasSaved As Boolean
    On Error GoTo Refused
    wasSaved = book.Saved
    DescribeFunctions "'" & Replace(book.Name, "'", "''") & "'!"
    Describe = True
Refused:
    If wasSaved Then book.Saved = True
End Function

' A workbook not made from the template holds its last user's path to the add-in.
Private Sub Relink(ByVal book As Workbook)
    Dim links As Variant, link As Variant
    On Error GoTo Refused
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        If LCase(link) Like "*[\/]$file_name" And LCase(link) <> LCase(ThisWorkbook.FullName) Then
            book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
        End If
    Next link
Refused:
End Sub
