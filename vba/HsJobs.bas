Attribute VB_Name = "HsJobs"
' A long job of the ribbon. It runs in a Python of its own, and is asked after every second, so that
' Excel never waits for it and the user can go on working.
Option Explicit
Option Private Module

Private starter As IRibbonControl ' the button whose job is running
Private jobKind As String ' its tag
Private nextPoll As Date ' 0 if none is due

Public Function JobIsRunning() As Boolean
    JobIsRunning = Not starter Is Nothing
End Function

Public Sub StartJob(ByVal control As IRibbonControl, ByVal copyPath As String, ByVal target As String)
    Dim progress As String
    progress = Act(control, "start_job", Array(control.Tag, copyPath, target))
    Set starter = control
    jobKind = control.Tag
    WaitForJob progress
End Sub

Private Sub WaitForJob(ByVal progress As String)
    Application.StatusBar = "hydrosheet: " & progress & ". To stop it, click Cancel on the hydrosheet tab."
    nextPoll = Now + TimeSerial(0, 0, 1)
    Application.OnTime nextPoll, PollMacro()
End Sub

Private Function PollMacro() As String
    PollMacro = "'" & Replace(ThisWorkbook.Name, "'", "''") & "'!HsPollJob"
End Function

' Python answers with its progress and "", or with its summary and the file that it wrote.
Public Sub HsPollJob()
    Dim reply As Variant, control As IRibbonControl
    nextPoll = 0
    If Not JobIsRunning() Then Exit Sub
    On Error GoTo Failed
    reply = Act(starter, "poll_job", Array(jobKind))
    If Len(reply(1)) = 0 Then
        WaitForJob reply(0)
        Exit Sub
    End If
    Set control = starter
    ForgetJob
    If jobKind <> "verify" Then BindWorkbook OpenAsUser(reply(1)), True
    Tell reply(0)
    If jobKind = "verify" Then ShowPage reply(1), control
    Exit Sub
Failed:
    GiveUp Err.Description
End Sub

Private Sub GiveUp(ByVal reason As String)
    ForgetJob
    ShowFailure reason
End Sub

Public Sub CancelJob()
    Dim control As IRibbonControl
    Set control = starter
    ForgetJob
    Tell Act(control, "cancel_job", Array(jobKind))
End Sub

' A poll that stayed due would make Excel open the add-in again after it has closed it.
Public Sub ForgetJob()
    If Not JobIsRunning() Then Exit Sub
    On Error Resume Next
    Set starter = Nothing
    If nextPoll <> 0 Then Application.OnTime nextPoll, PollMacro(), , False
    nextPoll = 0
    Application.StatusBar = False
End Sub

' A workbook that VBA opens would otherwise run its macros unasked. Its links are not followed.
Private Function OpenAsUser(ByVal target As String) As Workbook
    Dim security As Long, hadEvents As Boolean, cancelKey As Long, reason As String
    security = Application.AutomationSecurity
    hadEvents = Application.EnableEvents
    cancelKey = Application.EnableCancelKey
    Application.EnableCancelKey = xlDisabled ' Esc must not leave events off
    Application.EnableEvents = False
    Application.AutomationSecurity = msoAutomationSecurityByUI
    On Error Resume Next
    Set OpenAsUser = Application.Workbooks.Open(target, 0)
    reason = Err.Description
    On Error GoTo 0
    Application.AutomationSecurity = security
    Application.EnableEvents = hadEvents
    Application.EnableCancelKey = cancelKey
    If Len(reason) > 0 Then Refuse reason
End Function
