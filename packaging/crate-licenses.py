"""Prints the license of every crate that is built into the program on this platform."""

import json
import subprocess
from pathlib import Path


def cargo(*arguments):
    return subprocess.check_output(["cargo", *arguments, "--locked"], text=True)


tree = cargo("tree", "--package", "ringlight", "--edges", "normal", "--prefix", "none")
built = {tuple(line.split()[:2]) for line in tree.splitlines()}
for crate in json.loads(cargo("metadata", "--format-version", "1"))["packages"]:
    if crate["source"] and (crate["name"], "v" + crate["version"]) in built:
        print(f"==== {crate['name']} {crate['version']}: {crate['license']}\n")
        folder = Path(crate["manifest_path"]).parent
        for pattern in ["LICEN[CS]E*", "COPYING*", "NOTICE*", "fonts/*.txt"]:
            for file in sorted(filter(Path.is_file, folder.glob(pattern))):
                print(file.read_text(errors="replace"))
