@echo off
"%~dp0python.exe" -m hydrosheet doctor --excel
set status=%errorlevel%
pause
exit /b %status%
