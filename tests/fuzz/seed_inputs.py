"""Writes a small input of each form into a folder, for the fuzzer to start from.

The first three bytes of each choose the options; zeros leave all of them to be worked out.
"""

import hashlib
import struct
import sys
from pathlib import Path

NOISE = hashlib.shake_128(b"seeds").digest(200)
ROWS = [NOISE[at : at + 16] for at in range(0, 64, 16)]
SYMBOLS, TALLY, SHUFFLE, DRAW, TOKEN = range(3, 8)
SOUND = b"RIFF\0\0\0\0WAVEfmt " + struct.pack("<IHHIIHH", 16, 1, 1, 8000, 16000, 2, 16) + b"data\x20\0\0\0" + NOISE[:32]

SEEDS: list[tuple[int, str | bytes]] = [
    (0, SOUND),
    (0, b"==== a terminal's banner, 7 bits wide ====\r\n" + NOISE),
    (0, "".join(f"{16 * n:08x}: {row.hex(' ', 2)}  ................\n" for n, row in enumerate(ROWS))),
    (0, f"0000000 {ROWS[0].hex(' ')}\n*\n0000060 {ROWS[1].hex(' ')}\n0000100\n"),
    (0, "3." + "1415926535 " * 8),
    (0, "x =\n\n  Columns 1 through 3\n\n  1  5  2\n\n  Column 4\n\n  6\n"),
    (0, '{"id": 4, "r": {"data": [1, 5, 2, 6], "at": "\\u00e9"}}'),
    (0, '{"n": 0, "x": 3}\n{"n": 1, "x": 6}\n{"n": 2, "x": 1}\n'),
    (0, "/* t */ int t[4] = {1u, (byte) 0x5, 2, 6};"),
    (0, "array([[1, 2], [3, 4]], dtype=int)"),
    (0, "".join(f"2024-05-06 07:08:0{n},0{n}1 INFO x={n * 5 % 6 + 1}\n" for n in range(5))),
    (0, "flip\n" + "H\nT\nT\n" * 5),
    (SYMBOLS, "HTTHHHTH" * 3),
    (TALLY, "face,count\n1,30\n2,41\n3,28\ntotal,99\n"),
    (TALLY, '{"a": 30, "b": 41}'),
    (SHUFFLE, "AS 2S 3S 4S AH 2H 3H 4H\n4H 2S AH 3S AS 4S 3H 2H\n"),
    (DRAW, "a b\nc a\nb c\nb a\na c\nc b\n"),
    (TOKEN, "".join(f"key_{row.hex()[:8]}-{row.hex()[8:14]}=\n" for row in ROWS)),
    (0, "".join(f"{row.hex()[:12]}4{row.hex()[13:16]}a{row.hex()[17:]}\n" for row in ROWS)),
    (0, "".join(f"{row.hex()}\n" for row in ROWS)),
]

for number, (kind, content) in enumerate(SEEDS):
    data = content.encode() if isinstance(content, str) else content
    (Path(sys.argv[1]) / f"seed-{number}").write_bytes(bytes([0, 0, kind]) + data)
