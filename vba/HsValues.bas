Attribute VB_Name = "HsValues"
' A call's arguments as plain values for Python, and its answer as values for cells.
Option Explicit
Option Private Module

Private Const MOST_ROWS As Long = 1048576
Private Const TALL_ARRAY As Long = 65000 ' rows; whole columns are not cut beside an argument so tall

' Ranges become their values. Omitted arguments at the end are left off, so that Python can
' tell a forgotten argument from a blank one. Empty if Excel has yet to calculate an argument.
Public Function PlainValues(ByRef given As Variant) As Variant
    Dim values() As Variant, last As Long, i As Long, lastRow As Long, target As Range
    last = UBound(given)
    Do While IsMissing(given(last))
        last = last - 1
    Loop
    ReDim values(0 To last)
    For i = 0 To last
        If IsObject(given(i)) Then
            Set target = given(i)
            If target.Areas.Count > 1 Then Err.Raise 5 ' Value2 would read only the first
            If ReachesBottom(target) Then
                If lastRow = 0 Then lastRow = LastRowNeeded(given)
                If lastRow < target.Worksheet.Rows.Count Then Set target = target.Resize(lastRow - target.Row + 1)
            End If
            values(i) = target.Value2 ' dates and currency as plain, unrounded numbers
            If AwaitsCalculation(target, values(i)) Then Exit Function
        Else
            values(i) = given(i)
        End If
    Next i
    PlainValues = values
End Function

Private Function ReachesBottom(ByVal target As Range) As Boolean
    Dim height As Long
    height = target.Rows.Count
    If height > 1 Then ReachesBottom = target.Row + height > target.Worksheet.Rows.Count
End Function

' Where whole columns such as A:A are cut. All are cut at one row, so that they still match, and
' each stays a range of two rows or more.
Private Function LastRowNeeded(ByRef given As Variant) As Long
    Dim i As Long, lastRow As Long, used As Range
    For i = 0 To UBound(given)
        If IsObject(given(i)) Then
            If ReachesBottom(given(i)) Then
                Set used = given(i).Worksheet.UsedRange
                lastRow = Larger(lastRow, Larger(used.Row + used.Rows.Count - 1, given(i).Row + 1))
            ElseIf given(i).Rows.Count >= TALL_ARRAY Then
                lastRow = MOST_ROWS
            End If
        ElseIf IsArray(given(i)) Then
            If UBound(given(i), 1) >= TALL_ARRAY Then lastRow = MOST_ROWS
        End If
    Next i
    LastRowNeeded = lastRow
End Function

Private Function Larger(ByVal one As Long, ByVal other As Long) As Long
    If one > other Then Larger = one Else Larger = other
End Function

' Excel may call a function before it has calculated a formula among the arguments. That cell then
' reads as Empty, which a formula's result never is. In an iteration an error would stay for ever.
Private Function AwaitsCalculation(ByVal target As Range, ByRef values As Variant) As Boolean
    On Error GoTo FormulasHidden
    If IsArray(values) Then
        If MayHoldFormulas(target) Then AwaitsCalculation = HasEmptyFormula(target, values)
    ElseIf IsEmpty(values) Then
        AwaitsCalculation = target.HasFormula
    End If
    If AwaitsCalculation Then AwaitsCalculation = Not Application.Iteration
FormulasHidden:
End Function

Private Function HasEmptyFormula(ByVal target As Range, ByRef values As Variant) As Boolean
    Dim texts As Variant, r As Long, c As Long
    For c = 1 To UBound(values, 2)
        For r = 1 To UBound(values, 1)
            If IsEmpty(values(r, c)) Then
                If IsEmpty(texts) Then texts = target.Formula
                HasEmptyFormula = Left$(texts(r, c), 1) = "="
                If HasEmptyFormula Then Exit Function
            End If
        Next r
    Next c
End Function

' Python sends each number as a Double, and each error as the Long that CVErr takes.
' A single row arrives with one dimension.
Public Function CellValues(ByRef answer As Variant) As Variant
    Dim r As Long, c As Long
    If Not IsArray(answer) Then
        If VarType(answer) = vbLong Then answer = CVErr(answer)
    ElseIf HasTwoDimensions(answer) Then
        For c = LBound(answer, 2) To UBound(answer, 2)
            For r = LBound(answer, 1) To UBound(answer, 1)
                If VarType(answer(r, c)) = vbLong Then answer(r, c) = CVErr(answer(r, c))
            Next r
        Next c
    Else
        For c = LBound(answer) To UBound(answer)
            If VarType(answer(c)) = vbLong Then answer(c) = CVErr(answer(c))
        Next c
    End If
    CellValues = answer
End Function

Private Function HasTwoDimensions(ByRef values As Variant) As Boolean
    On Error GoTo Flat
    HasTwoDimensions = UBound(values, 2) >= LBound(values, 2)
Flat:
End Function
