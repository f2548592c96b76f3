@echo off
rem Runs Covey on Windows.
setlocal
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
"%java%" -version >nul 2>&1
if errorlevel 1 (
  echo Covey needs Java 17 or later. Install it, or set JAVA_HOME. 1>&2
  exit /b 2
)
"%java%" "@%~dp0java.options" %COVEY_JAVA_OPTS% -jar "%~dp0covey.jar" %*
exit /b %errorlevel%
