' Starts Python through xlwings' bridge, and says why if it cannot.
Option Explicit
Option Private Module

Public Const CANNOT_START As Long = vbObjectError + 513

' A failed start can take a minute, so it is not tried again for every cell.
Private startFailure As String

Private Function InterpreterPath() As String
    InterpreterPath = $interpreter
End Function

' Replaces the bridge's own, which would let any open workbook name the program to run.
Public Function GetConfig(configKey As String, Optional fallback As String = "", Optional source As String = "") As Variant
    GetConfig = fallback
    If configKey = "INTERPRETER_WIN" Then GetConfig = InterpreterPath()
End Function

' Replaces the bridge's own, which would start one Python for each workbook.
Public Function XLPyCommand() As String
    XLPyCommand = """" & InterpreterPath() & """ " & $arguments
End Function

Public Function PythonServer() As Object
    If startFailure = "" Then
        On Error Resume Next
        Set PythonServer = XLPy
        If Err.Number <> 0 Then startFailure = "qrla cannot start Python: " & FirstLine(Err.Description)
        On Error GoTo 0
    End If
    If startFailure <> "" Then Err.Raise CANNOT_START, "qrla", startFailure
End Function

' True if a start had failed, and so has left errors in cells.
Public Function ForgetFailedStart() As Boolean
    ForgetFailedStart = startFailure <> ""
    startFailure = ""
End Function

' xlwings puts Python's exception first and its traceback below.
Private Function FirstLine(ByVal description As String) As String
    FirstLine = Split(Replace(description, vbCr, "") & vbLf, vbLf)(0)
End Function

Public Function Explained(ByVal description As String) As String
    Explained = FirstLine(description) & " (Run ""qrla doctor"" in a terminal to find the mend.)"
End Function
