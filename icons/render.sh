#!/bin/sh
# Renders the PNG files that are built into the program. Run it after changing an SVG file; it needs rsvg-convert.
set -eu
cd "$(dirname "$0")"
rsvg-convert --width 256 ringlight.svg --output ringlight.png
for icon in toolbar/*.svg; do
    rsvg-convert --width 36 "$icon" --output "${icon%.svg}.png"
done
