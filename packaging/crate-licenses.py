"""Prints the license of every crate that is built into the program, for this platform or a given Rust target."""

import json
import subprocess
import sys
from pathlib import Path


def cargo(*arguments):
    return subprocess.check_output(["cargo", *arguments, "--locked"], encoding="utf-8")


# The default encoding on Windows cannot write every author's name.
sys.stdout.reconfigure(encoding="utf-8", newline="\n")
platform = [f"--target={triple}" for triple in sys.argv[1:]]
tree = cargo("tree", "--package", "ringlight", "--edges", "normal", "--prefix", "none", *platform)
built = {tuple(line.split()[:2]) for line in tree.splitlines()}
for crate in json.loads(cargo("metadata", "--format-version", "1"))["packages"]:
    if crate["source"] and (crate["name"], "v" + crate["version"]) in built:
        print(f"==== {crate['name']} {crate['version']}: {crate['license']}\n")
        folder = Path(crate["manifest_path"]).parent
        for pattern in ["LICEN[CS]E*", "COPYING*", "NOTICE*", "fonts/*.txt"]:
            for file in sorted(filter(Path.is_file, folder.glob(pattern))):
                print(file.read_text(encoding="utf-8", errors="replace"))
