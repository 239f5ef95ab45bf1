# shellcheck shell=bash
# What the packaging scripts share. They source it from the top of the repository.

version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml)
target=${CARGO_TARGET_DIR:-target}

fail() {
    echo "error: $*" >&2
    exit 1
}

# Makes the empty folder $download, named after the version and the platform $1.
begin_download() {
    work=$(mktemp -d)
    trap 'rm -rf "$work"' EXIT
    download=$work/ringlight-$version-$1
    mkdir -p "$download" "$target"
}

# Puts the licenses of all that is built into the program for the Rust target $2 in the folder $1.
add_licenses() {
    mkdir -p "$1"
    cp LICENSE app/fonts/*-LICENSE.txt "$1"
    python3 packaging/crate-licenses.py "$2" >"$1/crate-licenses.txt"
}

# Puts the manual in the folder $1, with the pictures and the files that it links to.
add_manual() {
    mkdir -p "$1/tests/snapshots"
    cp -R README.md CITATION.cff docs scenarios "$1"
    grep -oh 'tests/snapshots/[a-z-]*\.png' docs/*.md | while read -r picture; do
        cp "$picture" "$1/$picture"
    done
}

# Adds the documents to $download, and writes it as a zip file in the target folder.
finish_download() {
    add_manual "$download"
    cp CHANGELOG.md LICENSE "$download"
    local archive=$target/${download##*/}.zip
    # Git for Windows has no zip command. Python's keeps the programs executable too.
    python3 -m zipfile --create "$archive" "$download"
    echo "$archive"
}
