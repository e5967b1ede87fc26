#!/bin/sh
# The command line of the macOS app. A link to the program itself would keep it from finding its frameworks.
exec "$(dirname "$(readlink -f "$0")")/../../MacOS/Juncture" "$@"
