import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from fem_deck._graphs import component_labels


@pytest.mark.parametrize("edges", [0, 1, 300, 1000, 5000])
def test_labels_are_scipys(edges):
    first, second = np.random.default_rng(edges).integers(1000, size=(2, edges))
    graph = coo_array((np.ones(edges), (first, second)), shape=(1000, 1000))
    assert np.array_equal(component_labels(1000, first, second), connected_components(graph, False)[1])


def test_a_shuffled_chain_is_one_component():
    chain = np.random.default_rng(0).permutation(10_000)
    assert not component_labels(10_000, chain[1:], chain[:-1]).any()
