; Lists Juncture under "Open with" for TextGrids, and leaves the default to Praat or whoever has it.

!macro customInstall
  WriteRegStr SHELL_CONTEXT "Software\Classes\Juncture.TextGrid" "" "Praat TextGrid"
  WriteRegStr SHELL_CONTEXT "Software\Classes\Juncture.TextGrid\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  WriteRegStr SHELL_CONTEXT "Software\Classes\.TextGrid\OpenWithProgids" "Juncture.TextGrid" ""
  ; An earlier installer made itself the default, and its uninstaller leaves that behind.
  Push $0
  ReadRegStr $0 SHELL_CONTEXT "Software\Classes\.TextGrid" ""
  StrCmp $0 "Juncture.TextGrid" 0 +2
    DeleteRegValue SHELL_CONTEXT "Software\Classes\.TextGrid" ""
  Pop $0
!macroend

!macro customUnInstall
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.TextGrid\OpenWithProgids" "Juncture.TextGrid"
  DeleteRegKey SHELL_CONTEXT "Software\Classes\Juncture.TextGrid"
!macroend
