@echo off
rem Starts Polyad in Apache Felix. POLYAD_JAVA_OPTS adds options for the JVM.
setlocal
for %%i in ("%~dp0..") do set "POLYAD_DIR=%%~fi"
set "POLYAD_JAVA=java"
if defined JAVA_HOME set "POLYAD_JAVA=%JAVA_HOME%\bin\java.exe"
if exist "%POLYAD_DIR%\runtime\bin\java.exe" set "POLYAD_JAVA=%POLYAD_DIR%\runtime\bin\java.exe"

"%POLYAD_JAVA%" "@%POLYAD_DIR%\lib\jvm.options" %POLYAD_JAVA_OPTS% ^
    "-Dpolyad.home=%POLYAD_DIR%" -cp "%POLYAD_DIR%\osgi\*" dev.polyad.osgi.internal.launch.Launcher %*
exit /b %ERRORLEVEL%
