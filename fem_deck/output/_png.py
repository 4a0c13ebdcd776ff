"""PNG files of plots. Pillow tries five filters on every row, which takes longer and compresses them less."""

import struct
import zlib

import numpy as np

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_BITS, _RGB = 8, 2
_LEVEL = 3  # the default saves a tenth of the size, in twice the time


def _chunk(kind: bytes, data: bytes) -> bytes:
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png(pixels: np.ndarray) -> bytes:
    """`pixels` are bytes, (rows, columns, RGBA). Alpha is dropped."""
    height, width, _ = pixels.shape
    rows = np.zeros((height, 1 + 3 * width), dtype=np.uint8)  # the leading zero means no filter
    for channel in range(3):
        rows[:, 1 + channel :: 3] = pixels[..., channel]
    header = _chunk(b"IHDR", struct.pack(">II5B", width, height, _BITS, _RGB, 0, 0, 0))
    return _SIGNATURE + header + _chunk(b"IDAT", zlib.compress(rows.data, _LEVEL)) + _chunk(b"IEND", b"")
