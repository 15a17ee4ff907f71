@echo off
rem Starts Polyad. JAVA_HOME chooses the Java runtime, and POLYAD_JAVA_OPTS adds options for it.
setlocal
for %%I in ("%~dp0..") do set "POLYAD_HOME=%%~fI"
call "%POLYAD_HOME%\lib\java.bat" || exit /b 1

if not defined POLYAD_PLUGINS set "POLYAD_PLUGINS=%POLYAD_HOME%\plugins"
"%JAVA%" "@%POLYAD_HOME%\lib\jvm.options" %HEAP% %COLLECTOR% %POLYAD_JAVA_OPTS% "-Dpolyad.home=%POLYAD_HOME%" ^
  "-Dpolyad.plugins=%POLYAD_PLUGINS%\." -cp "%POLYAD_HOME%\lib\*" dev.polyad.cli.Main %*
set "STATUS=%ERRORLEVEL%"
if defined CODE_PAGE chcp %CODE_PAGE% <nul >nul
exit /b %STATUS%
