Attribute VB_Name = "HsFormulas"
' Finds our calls in formulas, and enters a formula again so that Excel looks its names up afresh.
Option Explicit
Option Private Module

Private Const LARGE_SHEET As Long = 20000 ' used cells

Private ourNames As String

' The first of our functions that a formula calls by its plain name, or "".
Public Function FirstCall(ByVal formulaText As String) As String
    FirstCall = FirstCallAmong(formulaText, AllNames())
End Function

' The names are in capitals, with a space on each side of each.
Private Function FirstCallAmong(ByVal formulaText As String, ByRef wanted As String) As String
    Dim outside As Variant, pieces As Variant, i As Long, j As Long, word As String
    If Left$(formulaText, 1) <> "=" Then Exit Function
    outside = Split(formulaText, """")
    For i = 0 To UBound(outside) Step 2 ' the odd parts are inside quotes
        pieces = Split(outside(i), "(")
        For j = 0 To UBound(pieces) - 1
            word = LastWord(pieces(j))
            If InStr(wanted, " " & word & " ") > 0 Then
                FirstCallAmong = word
                Exit Function
            End If
        Next j
    Next i
End Function

Private Function AllNames() As String
    If Len(ourNames) = 0 Then ourNames = FunctionNames()
    AllNames = ourNames
End Function

' The workbook's defined names that are also ours, such as Manning_n. Excel then takes the call
' for the name. One that stands for a LAMBDA is meant to be called.
Public Function ClashingNames(ByVal book As Workbook) As Collection
    Dim found As Collection, defined As Variant, bare As String
    Set found = New Collection
    For Each defined In book.Names
        bare = BareName(defined)
        If Len(LastWord(bare)) = Len(bare) And InStr(AllNames(), " " & LastWord(bare) & " ") > 0 Then
            If InStr(Definition(defined), "LAMBDA(") = 0 Then found.Add defined
        End If
    Next defined
    Set ClashingNames = found
End Function

' What to tell the user if one of those names hides a function that this cell calls, or "".
Public Function HiddenCall(ByVal cell As Range, ByVal clashing As Collection) As String
    Dim defined As Variant, bare As String, owner As String, hidden As String, applies As Boolean
    For Each defined In clashing
        bare = BareName(defined)
        owner = Replace(Left$(defined.Name, Len(defined.Name) - Len(bare)), "'", "")
        applies = Len(owner) = 0 Or owner = Replace(cell.Worksheet.Name, "'", "") & "!"
        If applies Then hidden = FirstCallAmong(cell.Formula, " " & LastWord(bare) & " ")
        If Len(hidden) > 0 Then
            HiddenCall = "The defined name " & bare & " hides hydrosheet's function " & hidden & ", which '" & _
                cell.Worksheet.Name & "'!" & cell.Address(False, False) & " calls. Rename it in " & _
                "Formulas > Name Manager, and enter the call again."
            Exit Function
        End If
    Next defined
End Function

' Without the sheet to which it may belong.
Private Function BareName(ByVal defined As Object) As String
    BareName = Mid$(defined.Name, InStrRev(defined.Name, "!") + 1)
End Function

' Old workbooks hold damaged names that cannot even be read.
Public Function Definition(ByVal defined As Object) As String
    On Error Resume Next
    Definition = defined.RefersTo
End Function

' The build fills these in, with a space on each side of each.
Private Function FunctionNames() As String
    {{NAMES}}
End Function

' In capitals, with any "book!" or "module." before it, which makes it someone else's.
' UCase$ is not used: in Turkish Windows it does not turn i into I.
Private Function LastWord(ByVal piece As String) As String
    Dim i As Long, code As Long, word As String
    For i = Len(piece) To 1 Step -1
        code = AscW(Mid$(piece, i, 1))
        If code >= 97 And code <= 122 Then code = code - 32
        If Not ChrW(code) Like "[A-Z0-9_.!]" Then Exit For
        word = ChrW(code) & word
    Next i
    LastWord = word
End Function

' The cells of a sheet that call our functions; of an array formula, its first cell. It only reads.
Public Function CellsWithCalls(ByVal sheet As Worksheet) As Collection
    Dim found As Collection, used As Range, c As Long
    Set found = New Collection
    Set used = sheet.UsedRange
    If MayHoldCalls(used) Then
        For c = 1 To used.Columns.Count
            SearchColumn used.Columns(c), found
        Next c
    End If
    Set CellsWithCalls = found
End Function

' The quick test that spares an unrelated large sheet from being read. Excel's own search looks
' for the underscore of our names before a bracket. It skips filtered rows, and so is no use there.
Private Function MayHoldCalls(ByVal used As Range) As Boolean
    Dim word As Variant, found As Boolean
    MayHoldCalls = MayHoldFormulas(used)
    If Not MayHoldCalls Or used.CountLarge < LARGE_SHEET Then Exit Function
    On Error GoTo Unsure
    If IsFiltered(used.Worksheet) Then Exit Function
    found = Finds(used, "_*(")
    For Each word In Split(Trim$(AllNames()), " ")
        If InStr(word, "_") = 0 And Not found Then found = Finds(used, word & "(")
    Next word
    Finds used.Resize(2, 1), "" ' leaves the Find dialog as it is when Excel starts
    MayHoldCalls = found
Unsure:
End Function

Private Function Finds(ByVal target As Range, ByVal pattern As String) As Boolean
    Finds = Not target.Find(pattern, , xlFormulas, xlPart, xlByRows, xlNext, False, , False) Is Nothing
End Function

Private Function IsFiltered(ByVal sheet As Worksheet) As Boolean
    Dim listed As Variant
    IsFiltered = sheet.FilterMode
    For Each listed In sheet.ListObjects
        If listed.ShowAutoFilter Then IsFiltered = IsFiltered Or listed.AutoFilter.FilterMode
    Next listed
End Function

Public Function MayHoldFormulas(ByVal target As Range) As Boolean
    Dim answer As Variant
    answer = target.HasFormula ' Null if only some cells do
    MayHoldFormulas = True
    If Not IsNull(answer) Then MayHoldFormulas = answer
End Function

' In R1C1 a filled-down formula has one text, which is read once.
Private Sub SearchColumn(ByVal strip As Range, ByVal found As Collection)
    Dim texts As Variant, r As Long, previous As String, ours As Boolean
    If Not MayHoldFormulas(strip) Then Exit Sub
    texts = FormulaTexts(strip)
    For r = 1 To UBound(texts, 1)
        If CStr(texts(r, 1)) <> previous Then
            previous = CStr(texts(r, 1))
            ours = Len(FirstCall(previous)) > 0
        End If
        If ours Then
            If HeadsFormula(strip.Cells(r, 1)) Then found.Add strip.Cells(r, 1)
        End If
    Next r
End Sub

' Always two-dimensional. A protected sheet may hide its formulas; those count as none.
Private Function FormulaTexts(ByVal strip As Range) As Variant
    Dim texts As Variant, lone(1 To 1, 1 To 1) As Variant
    On Error Resume Next
    texts = strip.FormulaR1C1
    On Error GoTo 0
    If IsArray(texts) Then
        FormulaTexts = texts
    Else
        If Not IsNull(texts) Then lone(1, 1) = texts
        FormulaTexts = lone
    End If
End Function

' False for text that only looks like a formula, and for the other cells of an array.
Private Function HeadsFormula(ByVal cell As Range) As Boolean
    Dim block As Range
    If Not cell.HasFormula Then Exit Function
    Set block = FormulaBlock(cell)
    HeadsFormula = block.Row = cell.Row And block.Column = cell.Column
End Function

' What holds the formula behind a cell: itself, its whole array, or the cell that spills into it.
Public Function FormulaBlock(ByVal cell As Object) As Range
    If Spills(cell) Then
        Set FormulaBlock = cell.SpillParent
    ElseIf cell.HasArray Then
        Set FormulaBlock = cell.CurrentArray
    Else
        Set FormulaBlock = cell
    End If
End Function

Private Function Spills(ByVal cell As Object) As Boolean
    On Error GoTo OlderExcel
    Spills = cell.HasSpill
OlderExcel:
End Function

' Enters a cell's formula again, as the same kind of formula. False if Excel refuses.
Public Function EnterAgain(ByVal cell As Object) As Boolean
    Dim block As Range, shownAs As String
    On Error GoTo Refused
    Set block = FormulaBlock(cell)
    shownAs = cell.NumberFormat
    If shownAs = "@" Then cell.NumberFormat = "General" ' or the formula would become text
    On Error Resume Next
    If cell.HasArray And Not Spills(cell) Then
        EnterArrayAgain block
    Else
        EnterCellAgain cell
    End If
    EnterAgain = Err.Number = 0
    If cell.NumberFormat <> shownAs Then cell.NumberFormat = shownAs
Refused:
End Function

' Where Formula2 exists, Formula would put an @ into a dynamic array formula.
Private Sub EnterCellAgain(ByVal cell As Object)
    Dim modern As String
    On Error Resume Next
    modern = cell.Formula2
    On Error GoTo 0
    If Len(modern) > 0 Then
        cell.Formula2 = modern
    Else
        cell.Formula = cell.Formula
    End If
End Sub

' FormulaArray takes at most 255 characters. Replacing a word with itself has no such limit.
Private Sub EnterArrayAgain(ByVal block As Range)
    Dim formulaText As String, word As String, taken As Boolean
    formulaText = block.Cells(1, 1).Formula
    On Error Resume Next
    block.FormulaArray = formulaText
    taken = Err.Number = 0
    On Error GoTo 0
    If taken Then Exit Sub
    If block.Worksheet.ProtectContents Then Err.Raise 1004 ' Replace would do nothing, and not say so
    word = FirstCall(formulaText) & "("
    block.Find word, , xlFormulas, xlPart ' resets the dialog's "Within: Workbook", which Replace obeys
    block.Replace word, word, xlPart, , False
End Sub
