import numpy as np
import pytest


@pytest.fixture
def random():
    return np.random.default_rng(1)


@pytest.fixture(params=["uniform", "tenths", "lattice"])
def points(request, random):
    """In the square from 0 to 10. Those in tenths have repeats and many ties."""
    if request.param == "lattice":
        return np.indices((11, 11)).reshape(2, -1).T.astype(float)
    uniform = random.uniform(0, 10, (600, 2))
    return uniform if request.param == "uniform" else uniform.round(1)
