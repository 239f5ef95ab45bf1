#!/usr/bin/env bash
# Opens the window from the zip $1 under Wine, drags a robot, saves, and recovers from a kill. It needs a display.
set -euo pipefail

work=$(mktemp -d)
program=
trap 'if [ -n "$program" ]; then kill -KILL "$program"; fi; rm -rf "$work"' EXIT
python3 -m zipfile --extract "$1" "$work"
cd "$work"/ringlight-*
settings=$(winepath --unix "$(wine cmd /c 'echo %APPDATA%' | tr -d '\r')")/ringlight
rm -rf "$settings"

# Waits for up to a minute until the command succeeds. $1 says what for.
wait_until() {
    local aim=$1
    shift
    for _ in $(seq 60); do
        if "$@"; then return; fi
        sleep 1
    done
    echo "error: waited in vain until $aim" >&2
    exit 1
}

has_window() {
    window=$(xdotool search --onlyvisible --name 'Ringlight$')
}

open_window() {
    wine ringlight-window.exe "$@" &
    program=$!
    wait_until "the window opens" has_window
    xdotool windowfocus --sync "$window"
    # The first frames are slow without a graphics card.
    sleep 5
}

# Drags a White robot from the palette to node 0. The places are those of tests/snapshots/first-screen-light.png.
drag_a_robot() {
    xdotool mousemove --window "$window" 28 75 sleep 0.5 mousedown 1
    for x in 100 300 500 618; do
        xdotool sleep 0.5 mousemove --window "$window" "$x" 128
    done
    xdotool sleep 0.5 mouseup 1 sleep 0.5
}

press_the_first_button() {
    xdotool key Tab sleep 1 key Return sleep 2
}

# Whether the scenario $1 has $2 robots.
has_robots() {
    [ -f "$1" ] && wine ringlight.exe check "$1" --json | grep --quiet "\"robots\": *$2,"
}

recovery_has_robots() {
    has_robots "$(find "$settings" -name work.ron)" "$1"
}

cp scenarios/welcome.ron mine.ron
has_robots mine.ron 7
open_window mine.ron
drag_a_robot
xdotool key ctrl+s
wait_until "the dragged robot is saved" has_robots mine.ron 8

drag_a_robot
wait_until "there is a copy for recovery" recovery_has_robots 9
kill -KILL "$program"
wait "$program" 2>/dev/null || true
has_robots mine.ron 8

open_window
press_the_first_button # Restore it.
xdotool key ctrl+s sleep 2
# Restored work asks before it replaces its file.
press_the_first_button # Overwrite.
wait_until "the restored work is saved" has_robots mine.ron 9
echo "The window from the zip has saved a dragged robot, and restored another after a kill."
