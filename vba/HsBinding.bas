Attribute VB_Name = "HsBinding"
' Points a workbook's calls at this add-in. Excel saves a call as a link to the add-in's path,
' which differs on a colleague's machine; other programs write a plain name, which Excel may
' leave as #NAME? until the formula is entered again.
Option Explicit
Option Private Module

' Changes nothing in a workbook without our functions. One that links to no add-in has only
' plain names. In one that does, most calls are bound already, and unless everyCall is set
' only the doubtful ones are entered again.
Public Sub BindWorkbook(ByVal book As Workbook, Optional ByVal everyCall As Boolean = False)
    Dim links As Collection, strayLinks As Collection, work As Collection, unbound As String, clash As String
    On Error GoTo Failed
    If book.IsAddin Then Exit Sub
    Set links = AddinLinks(book)
    Set strayLinks = LinksToOtherCopies(links)
    If links.Count = 0 Then everyCall = True
    Set work = CellsToEnter(book, everyCall)
    If strayLinks.Count + work.Count + NamesToEnter(book, everyCall).Count = 0 Then Exit Sub
    unbound = Rebind(book, strayLinks, work, everyCall)
    clash = FirstHiddenCall(book, work)
    If Len(clash) > 0 Then Notify book.Name & ": " & clash
    If Len(unbound) = 0 Then Exit Sub
    Notify "Some hydrosheet functions in " & book.Name & " could not be connected to this add-in:" & unbound & _
        vbLf & vbLf & "If a sheet has a password, unprotect it (Review > Unprotect Sheet). " & _
        "Then click Restart Python on the hydrosheet tab."
    Exit Sub
Failed:
    ' A call that stays unbound shows #NAME?. A workbook that is not ours deserves no message.
End Sub

' Does the work with calculation and events off, and puts everything back. Gives what it could not bind.
' There is one way out: Esc cannot stop it, and nor can an error.
Private Function Rebind(ByVal book As Workbook, ByVal strayLinks As Collection, ByVal work As Collection, _
        ByVal everyCall As Boolean) As String
    Dim wasSaved As Boolean, hadEvents As Boolean, hadAlerts As Boolean, calculation As Long, cancelKey As Long
    Dim opened As Collection, item As Variant
    wasSaved = book.Saved
    hadEvents = Application.EnableEvents
    hadAlerts = Application.DisplayAlerts
    cancelKey = Application.EnableCancelKey
    Set opened = New Collection
    Application.EnableCancelKey = xlDisabled
    On Error Resume Next
    calculation = Application.Calculation ' which fails while no workbook has a window
    If calculation <> 0 Then Application.Calculation = xlCalculationManual
    Application.EnableEvents = False
    Application.DisplayAlerts = False

    For Each item In book.Worksheets
        OpenSheet item, opened
    Next item
    Rebind = EnterAll(book, strayLinks, work, everyCall, opened.Count > 0)

    For Each item In opened
        CloseSheet item
    Next item
    Application.DisplayAlerts = hadAlerts
    Application.EnableEvents = hadEvents
    If calculation <> 0 Then Application.Calculation = calculation
    book.Saved = wasSaved
    Application.EnableCancelKey = cancelKey
End Function

Private Function EnterAll(ByVal book As Workbook, ByVal strayLinks As Collection, ByVal work As Collection, _
        ByVal everyCall As Boolean, ByVal unprotected As Boolean) As String
    Dim item As Variant, unbound As String, place As String
    On Error Resume Next ' whatever fails, the rest is still done
    For Each item In strayLinks
        If Not Relinked(book, CStr(item)) Then unbound = unbound & vbLf & "the link to " & item
    Next item
    ' Hidden formulas, and calls that had a path before them, can be seen only now.
    If unprotected Or strayLinks.Count > 0 Then Set work = CellsToEnter(book, everyCall)
    For Each item In NamesToEnter(book, everyCall)
        item.RefersTo = item.RefersTo
    Next item
    For Each item In work
        If Not EnterAgain(item) Then
            place = vbLf & "sheet '" & item.Worksheet.Name & "'"
            If InStr(unbound, place) = 0 Then
                FormulaBlock(item).Calculate
                If Shows(item, xlErrName) Or HidesErrors(item) Then unbound = unbound & place
            End If
        End If
    Next item
    EnterAll = unbound
End Function

Private Function FirstHiddenCall(ByVal book As Workbook, ByVal work As Collection) As String
    Dim clashing As Collection, cell As Variant
    Set clashing = ClashingNames(book)
    If clashing.Count = 0 Then Exit Function
    For Each cell In work
        FirstHiddenCall = HiddenCall(cell, clashing)
        If Len(FirstHiddenCall) > 0 Then Exit Function
    Next cell
End Function

Private Function AddinLinks(ByVal book As Workbook) As Collection
    Dim found As Collection, sources As Variant, source As Variant
    Set found = New Collection
    sources = book.LinkSources(xlExcelLinks)
    If IsArray(sources) Then
        For Each source In sources
            If source Like "*.[Xx][Ll][Aa]" Or source Like "*.[Xx][Ll][Aa][Mm]" Then found.Add CStr(source)
        Next source
    End If
    Set AddinLinks = found
End Function

Private Function LinksToOtherCopies(ByVal links As Collection) As Collection
    Dim found As Collection, link As Variant, fileName As String
    Set found = New Collection
    For Each link In links
        fileName = Mid$(link, InStrRev(Replace(link, "/", "\"), "\") + 1)
        If LCase$(Left$(fileName, 10)) = "hydrosheet" Then
            If StrComp(link, ThisWorkbook.FullName, vbTextCompare) <> 0 Then found.Add link
        End If
    Next link
    Set LinksToOtherCopies = found
End Function

Private Function Relinked(ByVal book As Workbook, ByVal link As String) As Boolean
    On Error GoTo Refused
    book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    Relinked = True
Refused:
End Function

Private Function CellsToEnter(ByVal book As Workbook, ByVal everyCall As Boolean) As Collection
    Dim found As Collection, sheet As Variant, cell As Variant
    Set found = New Collection
    For Each sheet In book.Worksheets
        For Each cell In CellsWithCalls(sheet)
            If everyCall Then
                found.Add cell
            ElseIf MayBeUnbound(cell) Then
                found.Add cell
            End If
        Next cell
    Next sheet
    Set CellsToEnter = found
End Function

' Protection is lifted only for a call that is seen to be unbound.
Private Function MayBeUnbound(ByVal cell As Range) As Boolean
    If Shows(cell, xlErrName) Or Shows(cell, xlErrRef) Then ' #REF! is a call that a defined name hides
        MayBeUnbound = True
    ElseIf Not cell.Worksheet.ProtectContents Then
        MayBeUnbound = HidesErrors(cell)
    End If
End Function

Private Function Shows(ByVal cell As Range, ByVal errorNumber As Long) As Boolean
    Dim shown As Variant
    shown = cell.Value2
    If IsError(shown) Then Shows = (CStr(shown) = CStr(CVErr(errorNumber)))
End Function

' IFERROR, ISERROR or ISERR would turn #NAME? into a plausible number.
Private Function HidesErrors(ByVal cell As Range) As Boolean
    HidesErrors = InStr(cell.Formula, "ERR") > 0
End Function

Private Function NamesToEnter(ByVal book As Workbook, ByVal everyCall As Boolean) As Collection
    Dim found As Collection, defined As Variant
    Set found = New Collection
    If everyCall Then
        For Each defined In book.Names
            If Len(FirstCall(Definition(defined))) > 0 Then found.Add defined
        Next defined
    End If
    Set NamesToEnter = found
End Function

' Lifts protection that has no password, and notes how to put it back. With an empty password
' given, Excel raises an error where it would otherwise ask for one.
Private Sub OpenSheet(ByVal sheet As Worksheet, ByVal opened As Collection)
    Dim state As Variant
    On Error GoTo HasPassword
    If Not sheet.ProtectContents Then Exit Sub
    With sheet.Protection
        state = Array(sheet, sheet.ProtectDrawingObjects, sheet.ProtectScenarios, sheet.ProtectionMode, _
            .AllowFormattingCells, .AllowFormattingColumns, .AllowFormattingRows, _
            .AllowInsertingColumns, .AllowInsertingRows, .AllowInsertingHyperlinks, _
            .AllowDeletingColumns, .AllowDeletingRows, .AllowSorting, .AllowFiltering, .AllowUsingPivotTables)
    End With
    sheet.Unprotect ""
    If Not sheet.ProtectContents Then opened.Add state
HasPassword:
End Sub

Private Sub CloseSheet(ByVal state As Variant)
    Dim sheet As Worksheet
    Set sheet = state(0)
    sheet.Protect , state(1), True, state(2), state(3), state(4), state(5), state(6), state(7), state(8), _
        state(9), state(10), state(11), state(12), state(13), state(14)
End Sub
