@echo off
rem Runs UtiLisp/J from an unpacked package.
setlocal
set "UTILISP_LIB=%~dp0..\lib"
set "UTILISP_JAVA=java"
if defined JAVA_HOME set "UTILISP_JAVA=%JAVA_HOME%\bin\java"
"%UTILISP_JAVA%" "@%UTILISP_LIB%\jvm.options" "@%UTILISP_LIB%\compiler.options" %UTILISP_JAVA_OPTS% -jar "%UTILISP_LIB%\utilisp.jar" %*
exit /b %ERRORLEVEL%
