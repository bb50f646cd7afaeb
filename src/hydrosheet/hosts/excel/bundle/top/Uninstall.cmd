@echo off
"%~dp0python.exe" -m hydrosheet uninstall --excel
if not %errorlevel%==0 goto failed
echo You can now delete this folder.
pause
exit /b 0

:failed
echo To remove the add-in by hand, close Excel and delete hydrosheet.xlam in
echo "%APPDATA%\Microsoft\Excel\XLSTART".
pause
exit /b 2
