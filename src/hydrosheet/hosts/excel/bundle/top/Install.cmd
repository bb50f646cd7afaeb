@echo off
if not exist "%~dp0python.exe" goto zipped
echo Checking the files. This can take a minute.
"%~dp0python.exe" "%~dp0Lib\site-packages\hydrosheet\hosts\excel\bundle\contents.py"
if not %errorlevel%==0 goto failed
"%~dp0python.exe" -m hydrosheet install --excel
if not %errorlevel%==0 goto failed
echo Keep this folder where it is: Excel computes with it.
pause
exit /b 0

:zipped
echo python.exe is not beside this file. Right-click the zip, choose Extract All,
echo and double-click Install.cmd in the folder that this makes.

:failed
echo hydrosheet was not installed. README.txt says what to try.
pause
exit /b 2
