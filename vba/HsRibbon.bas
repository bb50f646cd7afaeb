Attribute VB_Name = "HsRibbon"
' The buttons of ribbon.xml. Their work is done in Python, by cli/ribbon.py.
Option Explicit
Option Private Module

Private Const MOST_CALLS As Long = 3 ' explained for one cell

Public Sub HsTemplateMenu(control As IRibbonControl, ByRef content As Variant)
    On Error GoTo Failed
    content = Act(control, "template_menu", Array("HsNewFromTemplate"))
    Exit Sub
Failed:
    ShowFailure Err.Description
End Sub

Public Sub HsNewFromTemplate(control As IRibbonControl)
    On Error GoTo Failed
    BindWorkbook Application.Workbooks.Add(Act(control, "template_file", Array(control.Tag)))
    Exit Sub
Failed:
    ShowFailure Err.Description
End Sub

Public Sub HsExplainCell(control As IRibbonControl)
    On Error GoTo Failed
    If Application.ActiveCell Is Nothing Then Refuse "Select a cell first."
    Tell Explanation(Application.ActiveCell)
    Exit Sub
Failed:
    ShowFailure Err.Description
End Sub

' The cell is calculated while the bridge listens, so the arguments are those that Excel really passes.
Private Function Explanation(ByVal cell As Range) As String
    Dim block As Range, made As Collection, i As Long, lines As String
    Set block = FormulaBlock(cell)
    Explanation = HiddenCall(block.Cells(1, 1), ClashingNames(cell.Worksheet.Parent))
    If Len(Explanation) > 0 Then Exit Function
    Set made = CallsMadeBy(block)
    For i = 1 To made.Count
        If i > MOST_CALLS Then Exit For
        lines = lines & vbLf & vbLf & WorkingOf(made(i), cell.Row - block.Row, cell.Column - block.Column)
    Next i
    If made.Count > MOST_CALLS Then
        lines = lines & vbLf & vbLf & "These are the first " & MOST_CALLS & " of " & made.Count & " calls."
    ElseIf made.Count = 0 And Len(FirstCall(block.Cells(1, 1).Formula)) = 0 Then
        lines = " calls no hydrosheet function."
    ElseIf made.Count = 0 Then
        lines = " did not reach its hydrosheet function. If it shows #NAME?, click Restart Python. " & _
            "If it shows #VALUE!, look for too many arguments, or one made of several ranges. " & _
            "Otherwise the call is in a branch of the formula that is not in use."
    End If
    Explanation = cell.Address(False, False) & lines
End Function

Public Sub HsShowReference(control As IRibbonControl)
    On Error GoTo Failed
    ShowPage Act(control, "reference_page", Array("reference")), control
    Exit Sub
Failed:
    ShowFailure Err.Description
End Sub

Public Sub HsRestartPython(control As IRibbonControl)
    Dim book As Variant, state As String
    On Error GoTo Failed
    ForgetJob
    ResetPython
    ThisWorkbook.Listen
    state = Act(control, "status", Array("Python has restarted."))
    For Each book In Application.Workbooks
        BindWorkbook book, True
    Next book
    If Application.Workbooks.Count > 0 Then Application.CalculateFull
    Tell state
    Exit Sub
Failed:
    ShowFailure Err.Description
End Sub

' The control's tag names the job: verify, mark, convert or share.
Public Sub HsStartJob(control As IRibbonControl)
    Dim book As Workbook, offer As Variant, target As Variant
    On Error GoTo Failed
    If JobIsRunning() Then Refuse "hydrosheet is still at work, as the status bar shows. Wait, or click Cancel."
    Set book = OpenWorkbook()
    target = ""
    If control.Tag <> "verify" Then
        offer = Act(control, "offered_name", Array(control.Tag, book.Name, book.Path))
        target = Application.GetSaveAsFilename(offer(0), offer(1), 1, "Save the copy as")
        If VarType(target) = vbBoolean Then Exit Sub
    End If
    StartJob control, CopyAsItStands(control, book), CStr(target)
    Exit Sub
Failed:
    ShowFailure Err.Description
End Sub

Public Sub HsCancelJob(control As IRibbonControl)
    On Error GoTo Failed
    If Not JobIsRunning() Then Refuse "There is nothing to cancel."
    CancelJob
    Exit Sub
Failed:
    ShowFailure Err.Description
End Sub

Private Function OpenWorkbook() As Workbook
    If Application.ActiveWorkbook Is Nothing Then Refuse "Open a workbook first, and enable editing."
    Set OpenWorkbook = Application.ActiveWorkbook
End Function

' A copy has the unsaved changes, and is on disk even when the workbook is on SharePoint.
Private Function CopyAsItStands(ByVal control As IRibbonControl, ByVal book As Workbook) As String
    Dim copyPath As String
    copyPath = Act(control, "copy_path", Array(book.Name))
    book.SaveCopyAs copyPath
    CopyAsItStands = copyPath
End Function

' Python answers with a row: why it refused, or "" and then one value or two.
Public Function Act(ByVal control As IRibbonControl, ByVal action As String, ByVal request As Variant) As Variant
    Dim reply As Variant
    reply = AskPython(control, action, request)
    If Len(reply(0)) > 0 Then Refuse reply(0)
    If UBound(reply) = 1 Then
        Act = reply(1)
    Else
        Act = Array(reply(1), reply(2))
    End If
End Function

Public Sub Refuse(ByVal reason As String)
    Err.Raise vbObjectError + 5, "hydrosheet", reason
End Sub

Public Sub ShowFailure(ByVal reason As String)
    UnseenFailure ' it is about to be seen
    Tell reason & PythonAdvice(), vbExclamation
End Sub

' A warning that nobody asked for. None is shown while a program drives a hidden Excel.
Public Sub Notify(ByVal message As String)
    If Len(message) = 0 Then Exit Sub
    If Application.Visible Then Tell message, vbExclamation
End Sub

Public Sub Tell(ByVal message As String, Optional ByVal style As Long = vbInformation)
    Dim native As New HsNative
    native.ShowMessage message, style
End Sub

' Only for a click: a formula, which can call this too, must not be able to open a file.
Public Sub ShowPage(ByVal page As String, ByVal clicked As IRibbonControl)
    Dim native As New HsNative
    If Not clicked Is Nothing Then native.OpenPage page
End Sub
