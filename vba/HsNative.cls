' Every call into a DLL: xlwings', which starts and stops Python, and Windows'. The build fills in
' the interpreter and the version, so nothing is read from a file or a workbook.
' This is a class because a formula can call anything in a standard module, even what is Private.
Option Explicit

#If Win64 Then
    Private Const DLL_NAME As String = "xlwings64-{{XLWINGS}}.dll"
    Private Declare PtrSafe Function ActivateServer Lib "xlwings64-{{XLWINGS}}.dll" Alias "XLPyDLLActivateAuto" _
        (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#Else
    Private Const DLL_NAME As String = "xlwings32-{{XLWINGS}}.dll"
    Private Declare PtrSafe Function ActivateServer Lib "xlwings32-{{XLWINGS}}.dll" Alias "XLPyDLLActivateAuto" _
        (ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
#End If
Private Declare PtrSafe Function LoadLibrary Lib "kernel32" Alias "LoadLibraryA" _
    (ByVal libraryPath As String) As LongPtr
Private Declare PtrSafe Function MessageBox Lib "user32" Alias "MessageBoxW" _
    (ByVal owner As LongPtr, ByVal message As LongPtr, ByVal title As LongPtr, ByVal style As Long) As Long
Private Declare PtrSafe Function GetFileAttributes Lib "kernel32" Alias "GetFileAttributesA" _
    (ByVal filePath As String) As Long
Private Declare PtrSafe Function ShellExecute Lib "shell32" Alias "ShellExecuteW" _
    (ByVal owner As LongPtr, ByVal verb As LongPtr, ByVal filePath As LongPtr, ByVal arguments As LongPtr, _
    ByVal folder As LongPtr, ByVal showAs As Long) As LongPtr

Private Const MODE_START As Long = 1
Private Const MODE_STOP As Long = -1
Private Const NO_SUCH_FILE As Long = -1
Private Const SHOW_NORMAL As Long = 1
Private Const LAST_SHELL_ERROR As Long = 32

Private interpreter As String ' known once the DLL is loaded
Private lastCommand As String
Private starts As Long

' xlwings' COM server, which the DLL ends with Excel. The DLL gives each command line one class id,
' and COM may remember a dead server by it. So each start has a number, which Python ignores.
Public Function StartServer() As Object
    Dim result As Variant
    If Len(interpreter) = 0 Then LoadDll
    starts = starts + 1
    lastCommand = """" & interpreter & """ {{ARGUMENTS}} " & starts
    If ActivateServer(result, lastCommand, MODE_START) <> 0 Then
        Err.Raise vbObjectError + 1, "hydrosheet", CStr(result)
    End If
    Set StartServer = result
End Function

Public Sub StopServer()
    Dim unused As Variant
    If Len(lastCommand) > 0 Then ActivateServer unused, lastCommand, MODE_STOP
End Sub

' Unlike MsgBox, this shows any alphabet and more than 1,024 characters.
Public Sub ShowMessage(ByVal message As String, ByVal style As Long)
    Dim title As String
    title = "hydrosheet"
    MessageBox Application.Hwnd, StrPtr(message), StrPtr(title), style
End Sub

' In the user's browser. FollowHyperlink would first warn of a file that we have just written.
Public Sub OpenPage(ByVal page As String)
    If ShellExecute(0, 0, StrPtr(page), 0, 0, SHOW_NORMAL) <= LAST_SHELL_ERROR Then
        Err.Raise vbObjectError + 6, "hydrosheet", "No browser opened " & page
    End If
End Sub

' Once the DLL is in the process, the Declare above finds it by its bare name.
Private Sub LoadDll()
    If Len(BuiltForPython()) = 0 Then
        LoadFromPath
    ElseIf GetFileAttributes(BuiltForPython()) = NO_SUCH_FILE Then
        Err.Raise vbObjectError + 2, "hydrosheet", BuiltForPython() & " is not there. If its folder " & _
            "was moved or renamed, close Excel and {{INSTALL}} again."
    Else
        LoadFor BuiltForPython(), DllFolders()
    End If
    If Len(interpreter) = 0 Then Err.Raise vbObjectError + 2, "hydrosheet", DLL_NAME & " could not be loaded."
End Sub

' Windows' own search would begin in the current folder, which may be that of a download.
Private Sub LoadFromPath()
    Dim entry As Variant, folder As String
    For Each entry In Split(Environ$("PATH"), ";")
        folder = Replace(entry, """", "")
        If Right$(folder, 1) <> "\" Then folder = folder & "\"
        If folder Like "?:\*" Or folder Like "\\*" Then
            If GetFileAttributes(folder & "python.exe") <> NO_SUCH_FILE Then
                LoadFor folder & "python.exe", Array(folder, folder & "..\")
                If Len(interpreter) > 0 Then Exit Sub
            End If
        End If
    Next entry
End Sub

Private Sub LoadFor(ByVal python As String, ByVal folders As Variant)
    Dim folder As Variant
    For Each folder In folders
        If LoadLibrary(folder & DLL_NAME) <> 0 Then
            interpreter = python
            Exit Sub
        End If
    Next folder
End Sub

Private Function BuiltForPython() As String
    BuiltForPython = {{PYTHON}}
End Function

Private Function DllFolders() As Variant
    DllFolders = Array({{DLL_FOLDERS}})
End Function
