@echo off
rem Called by the Windows launchers once they have set POLYAD_HOME. It sets JAVA, and HEAP and COLLECTOR to the options
rem that the user has not chosen. It switches the console to UTF-8, and keeps its code page in CODE_PAGE.
set "JAVA=java.exe"
if not defined JAVA_HOME goto own
set "JAVA=%JAVA_HOME:"=%\bin\java.exe"
:own
if exist "%POLYAD_HOME%\runtime\bin\java.exe" set "JAVA=%POLYAD_HOME%\runtime\bin\java.exe"
if exist "%JAVA%" goto found
where "%JAVA%" >nul 2>nul && goto found
echo polyad: Java 17 or later is needed; put it on the PATH or set JAVA_HOME 1>&2
exit /b 1

:found
set "HEAP=-XX:MaxRAMPercentage=85"
set "COLLECTOR=-XX:+UseSerialGC -Xmn32m -XX:+UseCountedLoopSafepoints -XX:LoopStripMiningIter=1000 -XX:InitialRAMPercentage=0 -XX:MinHeapFreeRatio=10"
for %%V in (POLYAD_JAVA_OPTS JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS) do (
  set %%V 2>nul | findstr /r /c:"-XX:+Use[A-Za-z0-9]*GC" >nul && set "COLLECTOR="
  set %%V 2>nul | findstr /c:"-XX:MaxRAMPercentage=" /c:"-XX:MaxRAMFraction=" >nul && set "HEAP="
)
rem chcp would otherwise swallow piped input.
set "CODE_PAGE="
for /f "tokens=2 delims=:." %%C in ('chcp ^<nul') do set "CODE_PAGE=%%C"
if defined CODE_PAGE chcp 65001 <nul >nul
exit /b 0
