#!/usr/bin/env bash
# Writes the page to target/web/, as static files that work from any folder of any web server.
set -euo pipefail
cd "$(dirname "$0")/.."

# shellcheck source=packaging/common.sh
. packaging/common.sh

platform=wasm32-unknown-unknown
bindgen_version=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)

missing=()
if ! command -v cargo >/dev/null; then
    missing+=("Rust. Get it from https://rustup.rs, and then run: rustup target add $platform")
elif [ ! -d "$(rustc --print sysroot)/lib/rustlib/$platform" ]; then
    missing+=("Rust's library for $platform. Run: rustup target add $platform
    Without rustup: micromamba create -n web -c conda-forge rust rust-std-$platform")
fi
if [ "$(wasm-bindgen --version 2>/dev/null)" != "wasm-bindgen $bindgen_version" ]; then
    missing+=("wasm-bindgen $bindgen_version. Run: cargo install wasm-bindgen-cli --version $bindgen_version")
fi
if ! command -v wasm-opt >/dev/null; then
    missing+=("wasm-opt. It is in the package binaryen of conda-forge, Homebrew and most Linux distributions.")
fi
if ! command -v python3 >/dev/null; then
    missing+=("Python 3, which lists the licenses. Get it from https://www.python.org or your package manager.")
fi
if [ ${#missing[@]} -gt 0 ]; then
    echo "To build the page, these tools are missing:" >&2
    printf '  - %s\n' "${missing[@]}" >&2
    exit 1
fi

cargo build --locked --package ringlight-web --profile web --target "$platform"

files=$(mktemp -d)
trap 'rm -rf "$files"' EXIT
for program in page renderer; do
    wasm-bindgen --target web --remove-name-section --out-dir "$files" "$target/$platform/web/$program.wasm"
    # The lint of the scripts reads the types.
    mv "$files/$program.d.ts" app/web/
    # Higher levels take minutes, and make the gzipped file no smaller.
    wasm-opt -O1 "$files/${program}_bg.wasm" -o "$files/${program}_bg.wasm"
done
rm "$files"/*.d.ts
cp app/web/{files,in-worker,main,pool,render-worker,shell,unsaved,worker}.js app/web/style.css icons/ringlight.svg "$files"

# The folder is named by its content, so a browser's cache cannot mix the files of two releases.
folder=app-$(cat "$files"/* | cksum | cut -d ' ' -f 1)
page=target/web
rm -rf "$page"
mkdir -p "$page/$folder"
cp "$files"/* "$page/$folder"
add_licenses "$page/licenses" "$platform"
bytes=$(($(wc -c <"$files/page_bg.wasm")))
sed "s/@FOLDER@/$folder/g; s/@BYTES@/$bytes/" app/web/index.html >"$page/index.html"
rm "$files"/render*
first_load=$(($(cat "$files"/* "$page/index.html" | gzip -c | wc -c) / 1000))
echo "Wrote $page. Its first load is $first_load kB when gzipped."
