"""The palette as people with and without color blindness see it."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

from msm_ui.figures import palette

# On linear RGB, after Machado, Oliveira and Fernandes (2009), at full severity.
VISIONS = {
    "normal": np.eye(3),
    "protanopia": [[0.1523, 1.0526, -0.2049], [0.1145, 0.7863, 0.0992], [-0.0039, -0.0481, 1.052]],
    "deuteranopia": [[0.3673, 0.8606, -0.228], [0.2801, 0.6725, 0.0474], [-0.0118, 0.0429, 0.9689]],
    "tritanopia": [[1.2555, -0.0767, -0.1788], [-0.0784, 0.9308, 0.1476], [0.0047, 0.6914, 0.3039]],
}
TO_CONES = [[0.4122, 0.5363, 0.0514], [0.2119, 0.6807, 0.1074], [0.0883, 0.2817, 0.63]]
TO_OKLAB = [[0.2105, 0.7936, -0.0041], [1.978, -2.4286, 0.4506], [0.0259, 0.7828, -0.8087]]
NOTICEABLE = 0.02
"""The least distance in Oklab that one sees."""


def seen(colors, vision):
    rgb = np.array([list(bytes.fromhex(color[1:])) for color in colors]).T / 255
    linear = np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)
    return (TO_OKLAB @ np.cbrt(TO_CONES @ np.clip(VISIONS[vision] @ linear, 0, 1))).T


@pytest.mark.parametrize("vision", VISIONS)
def test_colors_differ_from_each_other_and_from_the_backgrounds_of_both_themes(vision):
    config = Path(__file__).parents[2] / ".streamlit/config.toml"
    themes = tomllib.loads(config.read_text("utf-8"))["theme"]
    backgrounds = seen([themes[name]["backgroundColor"] for name in ("light", "dark")], vision)
    colors = seen([*palette.COLORS, palette.NEUTRAL, palette.ACCENT], vision)
    assert pdist(colors).min() > 4 * NOTICEABLE
    assert cdist(colors, backgrounds).min() > 9 * NOTICEABLE
