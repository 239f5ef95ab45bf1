#!/usr/bin/env bash
# Builds target/ringlight-VERSION-macos.zip, for Apple and Intel processors. It needs Xcode's tools and python3.
# Given a program that is already built, it only packs that one, and runs on any system.
set -euo pipefail
program=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."
source packaging/common.sh
umask 022
export MACOSX_DEPLOYMENT_TARGET=11.0

if [ -z "$program" ]; then
    rustup target add aarch64-apple-darwin x86_64-apple-darwin
    cargo build --profile download --locked --target aarch64-apple-darwin --target x86_64-apple-darwin
    program=$target/ringlight-universal
    lipo -create -output "$program" "$target"/{aarch64,x86_64}-apple-darwin/download/ringlight
    "$program" --version
fi

begin_download macos
bundle=$download/Ringlight.app
mkdir -p "$bundle/Contents/MacOS" "$bundle/Contents/Resources"
install -m755 "$program" "$bundle/Contents/MacOS/ringlight"
cp icons/ringlight.icns "$bundle/Contents/Resources"
sed -e "s/@VERSION@/$version/" -e "s/@OLDEST_MACOS@/$MACOSX_DEPLOYMENT_TARGET/" packaging/Info.plist \
    >"$bundle/Contents/Info.plist"
add_licenses "$bundle/Contents/Resources/licenses" aarch64-apple-darwin
if [ "$(uname)" = Darwin ]; then
    # macOS calls a download damaged if its program is signed, as the linker does, and its bundle is not.
    codesign --force --sign - "$bundle"
    codesign --verify --strict "$bundle"
else
    echo "note: the bundle is not signed, because only macOS has codesign" >&2
fi
cp packaging/start-macos.txt "$download/START.txt"
finish_download
