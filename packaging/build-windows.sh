#!/usr/bin/env bash
# Builds target/ringlight-VERSION-windows-x86_64.zip. It needs Git Bash, the MSVC toolchain and python3.
# Given a program that is already built, it only packs that one, and runs on any system.
set -euo pipefail
program=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."
source packaging/common.sh
triple=x86_64-pc-windows-msvc

if [ -z "$program" ]; then
    # With the C runtime linked in, users need not install Visual C++'s.
    RUSTFLAGS="-C target-feature=+crt-static" cargo rustc --profile download --locked --target "$triple" \
        --package ringlight --bin ringlight -- -C "link-arg=$(cygpath --absolute --windows icons/ringlight.res)"
    program=$target/$triple/download/ringlight.exe
    "$program" --version
fi

begin_download windows-x86_64
cp "$program" "$download/ringlight.exe"
python3 packaging/without-console.py "$program" "$download/ringlight-window.exe"
cp packaging/start-windows.txt "$download/START.txt"
add_licenses "$download/licenses" "$triple"
finish_download
