"""What is on the screen, for faults that no element's box shows."""

import base64

import numpy as np

_BRIGHTNESS = """async source => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(source), c => c.charCodeAt(0))]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
    pen.drawImage(image, 0, 0);
    const { data } = pen.getImageData(0, 0, image.width, image.height);
    return [image.width, [...data].filter((_, index) => index % 4 === 1)];
}"""


def ink(page, png):
    """Return which pixels of a screenshot on light paper are dark. The page decodes it."""
    width, values = page.evaluate(_BRIGHTNESS, base64.b64encode(png).decode())
    return np.reshape(values, (-1, width)) < 170
