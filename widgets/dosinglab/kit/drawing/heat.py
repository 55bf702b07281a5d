"""Heat maps as pictures. Zero is transparent, so one picture suits a light and a dark page."""

import struct
import zlib

import numpy as np

from dosinglab.core.checks import Array
from dosinglab.kit.values.scene import Heat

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


def zero_contour(heat: Heat) -> tuple[Array, Array]:
    """Return the curve where the map is 0, as a short segment for each cell that it crosses."""
    x, y = np.meshgrid(np.asarray(heat.x), np.asarray(heat.y))
    points = np.array([x, y, np.asarray(heat.z)])
    # A cell's corners, in order round it.
    below, above = points[:, :-1], points[:, 1:]
    corners = np.stack([below[..., :-1], below[..., 1:], above[..., 1:], above[..., :-1]], axis=-1)
    following = np.roll(corners, -1, axis=-1)
    crossed = (corners[2] < 0) != (following[2] < 0)
    start, end = corners[:, crossed], following[:, crossed]
    crossings = start[:2] + start[2] / (start[2] - end[2]) * (end[:2] - start[:2])
    segments = np.pad(crossings.reshape(2, -1, 2), ((0, 0), (0, 0), (0, 1)), constant_values=np.nan)
    return segments[0].ravel(), segments[1].ravel()
