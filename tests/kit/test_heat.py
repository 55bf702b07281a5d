import numpy as np
from numpy.testing import assert_allclose

from dosinglab.kit import Heat
from dosinglab.kit.drawing.heat import zero_contour


def test_the_contour_of_a_bowl_is_a_whole_circle():
    x, y = np.linspace(-2, 2, 81), np.linspace(-1.5, 1.5, 50)
    across, up = (
        each.reshape(-1, 3)[:, :2]
        for each in zero_contour(Heat(x, y, x**2 + y[:, None] ** 2 - 1, 1))
    )
    assert_allclose(np.hypot(across, up), 1, atol=1e-3)
    assert_allclose(np.hypot(np.diff(across), np.diff(up)).sum(), 2 * np.pi, rtol=1e-3)
