@echo off
rem Runs UtiLisp/J from an unpacked package.
setlocal
set "UTILISP_LIB=%~dp0..\lib"
set "UTILISP_JAVA=java"
if defined JAVA_HOME set "UTILISP_JAVA=%JAVA_HOME%\bin\java"
rem Our choice of the JVM's collector and of its heap's size yields to the user's.
set UTILISP_COLLECTOR="@%UTILISP_LIB%\collector.options"
set UTILISP_MEMORY="@%UTILISP_LIB%\memory.options"
set | findstr /r /c:"^[A-Z_]*JAVA[A-Z_]*_OPT[A-Z]*=.*-XX:+Use[A-Za-z1]*GC\>" >nul && set UTILISP_COLLECTOR=
set | findstr /r /c:"^[A-Z_]*JAVA[A-Z_]*_OPT[A-Z]*=.*-Xmx" /c:"^[A-Z_]*JAVA[A-Z_]*_OPT[A-Z]*=.*-XX:MaxRAMPercentage" >nul && set UTILISP_MEMORY=
"%UTILISP_JAVA%" "@%UTILISP_LIB%\jvm.options" %UTILISP_COLLECTOR% %UTILISP_MEMORY% "@%UTILISP_LIB%\compiler.options" %UTILISP_JAVA_OPTS% -jar "%UTILISP_LIB%\utilisp.jar" %*
exit /b %ERRORLEVEL%
