# shellcheck shell=bash disable=SC2154 # $tools is from tests/setup.sh
# Wine, for the tests that run Windows programs. Source this after tests/setup.sh.

install_packages wine wine64 gcc-mingw-w64-x86-64-win32 xvfb

# start_wine NAME: lets `wine` run until this shell exits, on a display of its own. All programs of
# one Windows folder share a display, so scripts that may run together need different names.
start_wine() {
    export WINEPREFIX=$tools/wine/$1 WINEDEBUG=-all
    # No offer to install Mono or Gecko, and no entries in the desktop's menu.
    export WINEDLLOVERRIDES='mscoree=;mshtml=;winemenubuilder.exe='
    local display
    read -r xvfb_pid display < <(echo -n "$BASHPID " && exec Xvfb -displayfd 1 -nolisten tcp 2>/dev/null) ||
        die "Xvfb did not start"
    export DISPLAY=:$display
    trap stop_wine EXIT
    mkdir -p "$WINEPREFIX"
    # The server stays between programs. Its services must not inherit a pipe that a test waits on.
    wineserver --persistent </dev/null >/dev/null 2>&1 || true
    wine wineboot </dev/null >/dev/null 2>&1 || die "Wine did not start in $WINEPREFIX"
}

stop_wine() {
    wineserver --kill || true
    kill "$xvfb_pid"
}
