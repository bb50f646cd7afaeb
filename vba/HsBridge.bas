Attribute VB_Name = "HsBridge"
' Carries a cell's call to Python and its answer back. One Python serves every workbook.
Option Explicit
Option Private Module

Private Const SERVER_MODULE As String = "hydrosheet.hosts.excel.server"
Private Const RIBBON_MODULE As String = "hydrosheet.cli.ribbon"
Private Const PROTOCOL As Long = 1
Private Const MOST_DEATHS As Long = 4 ' in a row, before we stop starting Python again

Private native As New HsNative
Private server As Object
Private deaths As Long
Private failure As String ' why we have given up on Python; empty while all is well
Private failureShown As Boolean

Private watched As Range ' the cell that is being explained
Private heard As Collection ' the calls that it has made

' The body of every function in HsFunctions. The first item is the function's name.
Public Function HsCall(ByRef nameAndArguments As Variant) As Variant
    Dim request As Variant
    On Error GoTo Unreadable
    request = PlainValues(nameAndArguments)
    If IsEmpty(request) Then GoTo NoAnswer ' Excel calls again when it has calculated the arguments
    On Error GoTo NoAnswer
    If Not watched Is Nothing Then Overhear request
    HsCall = CellValues(AskPython(Nothing, "compute", request))
    Exit Function
Unreadable:
    HsCall = CVErr(xlErrValue)
    Exit Function
NoAnswer:
    HsCall = CVErr(xlErrNA)
End Function

' Calls a Python function. If Python has died, it is started again and asked once more.
' The ribbon's functions write files, so they are reached only with the control that was clicked,
' which no formula can supply.
Public Function AskPython(ByVal clicked As IRibbonControl, ByVal action As String, ByRef request As Variant) As Variant
    Dim attempt As Long, answer As Variant, reason As String
    For attempt = 1 To 2
        If server Is Nothing And Len(failure) = 0 Then Connect
        If Len(failure) > 0 Then Exit For
        If Answered(clicked, action, request, answer, reason) Then
            deaths = 0
            AskPython = answer
            Exit Function
        End If
        Disconnect
        deaths = deaths + 1
        If deaths >= MOST_DEATHS Then failure = "Python keeps stopping: " & reason
    Next attempt
    If Len(failure) > 0 Then reason = failure
    Err.Raise vbObjectError + 3, "hydrosheet", reason
End Function

Private Function Answered(ByVal clicked As IRibbonControl, ByVal action As String, ByRef request As Variant, _
        ByRef answer As Variant, ByRef reason As String) As Boolean
    Dim moduleName As String
    On Error GoTo Failed
    If clicked Is Nothing Then moduleName = SERVER_MODULE Else moduleName = RIBBON_MODULE
    ' The brackets pass copies, which COM does not have to carry back.
    answer = server.CallUDF((moduleName), (action), (request))
    Answered = True
    Exit Function
Failed:
    reason = Err.Description
End Function

' A failed start is remembered: trying again for every cell would freeze Excel.
Private Sub Connect()
    On Error GoTo Failed
    Set server = native.StartServer()
    If server.CallUDF(SERVER_MODULE, "protocol", Array("hello")) = PROTOCOL Then Exit Sub
    Err.Raise vbObjectError + 4, "hydrosheet", "the add-in is out of date. Close Excel and {{INSTALL}}."
Failed:
    failure = "Python could not be started: " & Err.Description
    Disconnect
End Sub

Private Sub Disconnect()
    On Error Resume Next
    Set server = Nothing
    native.StopServer
End Sub

' Stops Python and forgets any failure. The next call starts it again.
Public Sub ResetPython()
    Disconnect
    deaths = 0
    failure = ""
    failureShown = False
End Sub

Public Function PythonAdvice() As String
    If Len(failure) = 0 Then Exit Function
    PythonAdvice = vbLf & vbLf & "Until it starts, hydrosheet's functions give #N/A. To find the cause, " & _
        "{{DOCTOR}}. Then click Restart Python on the hydrosheet tab."
End Function

' The failure, the first time that it is asked for; after that, nothing.
Public Function UnseenFailure() As String
    If failureShown Or Len(failure) = 0 Then Exit Function
    failureShown = True
    UnseenFailure = failure & PythonAdvice()
End Function

' Calculates a cell, or the array that it heads, and gives each call that it made to our functions.
Public Function CallsMadeBy(ByVal target As Range) As Collection
    Set heard = New Collection
    Set watched = target.Cells(1, 1)
    On Error Resume Next
    target.Calculate
    Set watched = Nothing
    Set CallsMadeBy = heard
    Set heard = Nothing
End Function

' Cells that depend on the watched one may be calculated with it.
Private Sub Overhear(ByRef request As Variant)
    On Error GoTo NotFromCell
    With Application.ThisCell
        If .Row = watched.Row And .Column = watched.Column And .Worksheet Is watched.Worksheet Then heard.Add request
    End With
NotFromCell:
End Sub

' The working of a call, with that of one element if its result is an array.
Public Function WorkingOf(ByVal request As Variant, ByVal rowOffset As Long, ByVal columnOffset As Long) As String
    WorkingOf = AskPython(Nothing, "working", Array(request, rowOffset, columnOffset))
End Function
