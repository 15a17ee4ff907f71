@echo off
rem Starts Polyad. JAVA_HOME chooses the Java runtime, and POLYAD_JAVA_OPTS adds options for it.
setlocal
for %%I in ("%~dp0..") do set "POLYAD_HOME=%%~fI"

set "JAVA=java.exe"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
if exist "%POLYAD_HOME%\runtime\bin\java.exe" set "JAVA=%POLYAD_HOME%\runtime\bin\java.exe"
if exist "%JAVA%" goto found
where "%JAVA%" >nul 2>nul && goto found
echo polyad: Java 17 or later is needed; put it on the PATH or set JAVA_HOME 1>&2
exit /b 1

:found
if not defined POLYAD_PLUGINS set "POLYAD_PLUGINS=%POLYAD_HOME%\plugins"
set "COLLECTOR=-XX:+UseSerialGC -Xmn32m -XX:+UseCountedLoopSafepoints -XX:LoopStripMiningIter=1000 -XX:InitialRAMPercentage=0 -XX:MinHeapFreeRatio=10"
set POLYAD_JAVA_OPTS 2>nul | findstr /r /c:"-XX:+Use[A-Za-z0-9]*GC" >nul && set "COLLECTOR="
"%JAVA%" "@%POLYAD_HOME%\lib\jvm.options" %COLLECTOR% %POLYAD_JAVA_OPTS% "-Dpolyad.home=%POLYAD_HOME%" ^
  "-Dpolyad.plugins=%POLYAD_PLUGINS%\." -cp "%POLYAD_HOME%\lib\*" dev.polyad.cli.Main %*
exit /b %ERRORLEVEL%
