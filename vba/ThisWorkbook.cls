' Listens to Excel, so that each workbook is bound when it opens or leaves Protected View.
Option Explicit

Private WithEvents host As Application
Private waiting As Collection

Private Sub Workbook_Open()
    Dim book As Variant
    Listen
    For Each book In Application.Workbooks
        BindWorkbook book
    Next book
End Sub

Private Sub Workbook_BeforeClose(Cancel As Boolean)
    ForgetJob
End Sub

Public Sub Listen()
    Set host = Application
    Set waiting = New Collection
End Sub

' After Enable Editing this event comes too early, while much of Excel still refuses calls.
' The workbook is ready when it is activated, which follows.
Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    If Application.ProtectedViewWindows.Count > 0 Then
        waiting.Add Wb
    Else
        BindWorkbook Wb
    End If
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    Dim book As Workbook
    Do While waiting.Count > 0
        Set book = waiting(1)
        waiting.Remove 1
        BindWorkbook book
    Loop
End Sub

Private Sub host_WorkbookBeforePrint(ByVal Wb As Workbook, Cancel As Boolean)
    ThawPrintAreas Wb
End Sub

' A function must not put up a dialog while Excel calculates, so a failed start is told afterwards.
Private Sub host_AfterCalculate()
    Notify UnseenFailure()
End Sub
