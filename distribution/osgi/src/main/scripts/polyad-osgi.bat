@echo off
rem Starts Polyad in Apache Felix. POLYAD_JAVA_OPTS adds options for the JVM.
setlocal
for %%I in ("%~dp0..") do set "POLYAD_HOME=%%~fI"
call "%POLYAD_HOME%\lib\java.bat" || exit /b 1

"%JAVA%" "@%POLYAD_HOME%\lib\jvm.options" %HEAP% %POLYAD_JAVA_OPTS% ^
    "-Dpolyad.home=%POLYAD_HOME%" -cp "%POLYAD_HOME%\osgi\*" dev.polyad.osgi.internal.launch.Launcher %*
set "STATUS=%ERRORLEVEL%"
if defined CODE_PAGE chcp %CODE_PAGE% <nul >nul
exit /b %STATUS%
