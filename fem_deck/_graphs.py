"""Connected components. SciPy has them, but loads all its linear algebra first: a tenth of a small run."""

import numpy as np

from fem_deck._arrays import Ints


def component_labels(count: int, first: Ints, second: Ints) -> Ints:
    """For each of `count` vertices, given the edges' ends. Labels rise with their lowest vertices."""
    root = np.arange(count)
    while (apart := first != second).any():
        first, second = first[apart], second[apart]
        np.minimum.at(root, np.maximum(first, second), np.minimum(first, second))
        while not np.array_equal(further := root[root], root):
            root = further
        first, second = root[first], root[second]
    return (np.cumsum(root == np.arange(count)) - 1)[root]
