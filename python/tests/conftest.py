from pathlib import Path

import numpy as np
import pytest

import ssi


@pytest.fixture
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def ball():
    return ssi.Surface.sphere((0, 0, 0), 5)


@pytest.fixture
def pipe():
    """It leaves the ball in a circle of radius 3 at z = 4."""
    return ssi.Surface.cylinder((0, 0, 0), (0, 0, 1), 3, v=(0, 10))


@pytest.fixture
def block():
    return ssi.box((0, 0, 0), (40, 30, 10))


@pytest.fixture
def drilled(block):
    return block - ssi.cylinder((20, 15, -1), (20, 15, 11), radius=5)


@pytest.fixture(scope="session")
def rough_pair():
    """Two terrains that cross in thousands of curves."""
    random = np.random.default_rng(1)
    x, y = np.meshgrid(np.arange(120.0), np.arange(120.0), indexing="ij")
    return [ssi.Surface.nurbs(np.dstack([x, y, random.normal(size=x.shape)])) for _ in range(2)]
