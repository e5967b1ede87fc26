@echo off
rem The command line of the Windows app. A console waits for this file, and would not for the program itself.
"%~dp0..\Juncture.exe" %*
