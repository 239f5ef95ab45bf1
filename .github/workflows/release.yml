name: Release

on:
  push:
    tags: ["v[0-9]*"]
  # Started by hand on a branch, it builds the downloads and releases nothing.
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

# The downloads are built with the current Rust, because the optimizer of the oldest supported one has a known fault.
jobs:
  version:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - if: github.ref_type == 'tag'
        run: packaging/release-notes.sh "$GITHUB_REF_NAME"

  deb:
    needs: version
    runs-on: ubuntu-latest
    # A package needs a C library as new as the one it was built with, so it is built on an old one.
    container: rust:bookworm
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - run: apt-get update -qq && apt-get install -y -qq --no-install-recommends dpkg-dev python3
      - run: packaging/build-deb.sh
        env:
          MAINTAINER: ${{ vars.MAINTAINER }}
      - uses: actions/upload-artifact@v6
        with:
          name: deb
          path: target/ringlight_*.deb
          if-no-files-found: error

  zip:
    needs: version
    strategy:
      fail-fast: false
      matrix:
        system: [windows, macos]
    runs-on: ${{ matrix.system }}-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: rustup toolchain install stable --profile minimal --no-self-update && rustup default stable
      - run: packaging/build-${{ matrix.system }}.sh
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.system }}
          path: target/ringlight-*.zip
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: [deb, zip]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v7
        with:
          path: downloads
          merge-multiple: true
      - run: sha256sum ringlight* >SHA256SUMS
        working-directory: downloads
      # The release stays a draft, so that someone can open each download before users get it.
      - run: |
          packaging/release-notes.sh "$GITHUB_REF_NAME" >notes.md
          gh release create "$GITHUB_REF_NAME" downloads/* --draft --verify-tag \
            --title "Ringlight ${GITHUB_REF_NAME#v}" --notes-file notes.md
        env:
          GH_TOKEN: ${{ github.token }}
