Attribute VB_Name = "HsPrinting"
' A design sheet prints down to its last filled row, since its print area is the name hs_printed.
' The Page Setup dialog puts a fixed range in its place, and rows added later would not print.
Option Explicit
Option Private Module

Public Sub ThawPrintAreas(ByVal book As Workbook)
    Dim sheet As Variant
    For Each sheet In book.Worksheets
        ThawPrintArea sheet
    Next sheet
End Sub

' An area of other columns, or with another top, is the user's own choice, and stays.
Private Sub ThawPrintArea(ByVal sheet As Worksheet)
    Dim area As Object, frozen As Range, wanted As Range
    On Error GoTo NotOurs
    Set wanted = sheet.Range("hs_printed")
    Set area = sheet.Names("Print_Area")
    If InStr(area.RefersTo, "hs_printed") > 0 Then Exit Sub
    Set frozen = area.RefersToRange
    If frozen.Areas.Count = 1 And frozen.Rows(1).Address = wanted.Rows(1).Address Then
        area.RefersTo = "='" & Replace(sheet.Name, "'", "''") & "'!hs_printed"
    End If
NotOurs:
End Sub
