"""Copies a Windows program, and marks the copy as one that opens no console.

A terminal neither waits for such a program nor shows what it prints, so the commands need the original.
"""

import sys
from pathlib import Path

# These offsets and values are those of the PE format.
HEADER_POINTER = 0x3C
SUBSYSTEM = 92
WINDOWED, CONSOLE = b"\2\0", b"\3\0"

source, copy = map(Path, sys.argv[1:])
program = bytearray(source.read_bytes())
header = int.from_bytes(program[HEADER_POINTER : HEADER_POINTER + 4], "little")
subsystem = slice(header + SUBSYSTEM, header + SUBSYSTEM + 2)
if not program.startswith(b"PE\0\0", header) or program[subsystem] != CONSOLE:
    sys.exit(f"error: {source} is not a Windows console program")
program[subsystem] = WINDOWED
copy.write_bytes(program)
