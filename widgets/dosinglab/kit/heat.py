"""Heat maps as pictures. Zero is transparent, so one picture suits a light and a dark page."""

import struct
import zlib

import numpy as np

from dosinglab.kit.scene import Heat

SHRINKS, GROWS = (38, 166, 154), (204, 143, 34)
_STRONGEST = 0.85
RAMP = (
    f"linear-gradient(90deg, rgba{(*SHRINKS, _STRONGEST)}, transparent, rgba{(*GROWS, _STRONGEST)})"
)


def picture(heat: Heat) -> bytes:
    """Return a PNG with a pixel for each value, which the browser smooths as it stretches it."""
    shares = np.clip(np.nan_to_num(np.asarray(heat.z)[::-1, :, None] / heat.limit), -1, 1)
    pixels = np.dstack([np.where(shares < 0, SHRINKS, GROWS), 255 * _STRONGEST * np.abs(shares)])
    height, width, _ = pixels.shape
    # Each row opens with its filter type, 0.
    rows = np.pad(pixels.astype(np.uint8).reshape(height, -1), ((0, 0), (1, 0)))
    chunks = (
        b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0),
        b"IDAT" + zlib.compress(rows.tobytes(), 1),
        b"IEND",
    )
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )
