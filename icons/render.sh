#!/bin/sh
# Renders the icons that are built into the program and its downloads. Run it after changing an SVG file.
# It needs rsvg-convert, png2icns, icotool and llvm-rc, from Debian's librsvg2-bin, icnsutils, icoutils and llvm.
set -eu
cd "$(dirname "$0")"
rsvg-convert --width 256 ringlight.svg --output ringlight.png
for icon in toolbar/*.svg; do
    rsvg-convert --width 36 "$icon" --output "${icon%.svg}.png"
done

icons=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
for size in 16 24 32 48 128 256 512 1024; do
    rsvg-convert --width "$size" "$icons/ringlight.svg" --output "$size.png"
done
png2icns "$icons/ringlight.icns" 16.png 32.png 128.png 256.png 512.png 1024.png >/dev/null
# The Windows icon is kept as a compiled resource, which the linker takes without any other tool.
icotool --create --output ringlight.ico 16.png 24.png 32.png 48.png --raw 256.png
echo '1 ICON "ringlight.ico"' >ringlight.rc
llvm-rc -no-preprocess -fo "$icons/ringlight.res" ringlight.rc
