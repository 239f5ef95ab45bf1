#!/usr/bin/env bash
# Builds target/ringlight_VERSION_ARCH.deb. It needs Debian's dpkg-dev, and python3.
# Given a program that is already built, it only packs that one.
# To distribute it, set MAINTAINER="Name <address>": lintian wants an address, and the project has none.
set -euo pipefail
program=${1:+$(realpath "$1")}
cd "$(dirname "$0")/.."
umask 022

# shellcheck source=packaging/common.sh
. packaging/common.sh

if [ -z "$program" ]; then
    cargo build --profile download --locked
    program=$target/download/ringlight
fi
[ "$("$program" --version | cut -d' ' -f2)" = "$version" ] || fail "$program is not version $version, as these sources are"
maintainer=${MAINTAINER:-The Ringlight developers}
architecture=$(dpkg --print-architecture)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/ringlight
share=$root/usr/share

install -D "$program" "$root/usr/bin/ringlight"
strip --remove-section=.comment "$root/usr/bin/ringlight"
install -Dm644 packaging/ringlight.xml -t "$share/mime/packages"
install -Dm644 packaging/ringlight.desktop -t "$share/applications"
install -Dm644 icons/ringlight.svg -t "$share/icons/hicolor/scalable/apps"
install -Dm644 icons/ringlight.png -t "$share/icons/hicolor/256x256/apps"
install -Dm644 app/fonts/*-LICENSE.txt -t "$share/doc/ringlight"
install -Dm644 LICENSE "$share/doc/ringlight/copyright"
add_manual "$share/doc/ringlight"
gzip -9n <CHANGELOG.md >"$share/doc/ringlight/NEWS.gz"
gzip -9n >"$share/doc/ringlight/changelog.gz" <<CHANGELOG
ringlight ($version) unstable; urgency=medium

  * NEWS.gz lists the changes of each release.

 -- $maintainer  $(date -R -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
CHANGELOG
mkdir -p "$share/man/man1"
"$program" manual "$share/man/man1"
gzip -9n "$share/man/man1"/*
python3 packaging/crate-licenses.py | gzip -9n >"$share/doc/ringlight/crate-licenses.txt.gz"
for completion in bash:bash-completion/completions/ringlight zsh:zsh/vendor-completions/_ringlight \
    fish:fish/vendor_completions.d/ringlight.fish; do
    "$program" completions "${completion%%:*}" | install -Dm644 /dev/stdin "$share/${completion#*:}"
done

touch "$work/debian/control"
linked=$(cd "$work" && dpkg-shlibdeps -O "$root/usr/bin/ringlight" 2>/dev/null | cut -d= -f2-)
# The window loads these at run time, so dpkg-shlibdeps cannot see them.
loaded="libgl1, libegl1, libx11-6, libx11-xcb1, libxcursor1, libxi6, libxkbcommon0, libxkbcommon-x11-0"
install -Dm644 /dev/stdin "$root/DEBIAN/control" <<CONTROL
Package: ringlight
Version: $version
Architecture: $architecture
Section: science
Priority: optional
Maintainer: $maintainer
Installed-Size: $(du -sk "$root/usr" | cut -f1)
Depends: $linked, $loaded, libwayland-client0, libwayland-egl1
Recommends: xdg-desktop-portal | zenity
Suggests: cadical, graphviz, spin
Description: simulator and model checker for robots that gather on a ring
 Design a start, watch short-sighted robots with lights gather, play the
 adversary, write rules of your own and verify them over every schedule.
CONTROL
mkdir -p "$target"
dpkg-deb --root-owner-group --build "$root" "$target/ringlight_${version}_$architecture.deb"
