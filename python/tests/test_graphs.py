import networkx
import pytest

from panework import planarity


@pytest.mark.parametrize("seed", range(40))
def test_verdicts_are_networkxs_and_proofs_hold(seed):
    graph = networkx.relabel_nodes(networkx.gnm_random_graph(12, 5 + seed // 2, seed), str)
    result = planarity(graph)
    assert bool(result) == networkx.is_planar(graph)
    proof = result.to_networkx()
    if result:
        proof.check_structure()
        assert networkx.utils.edges_equal(networkx.Graph(proof).edges, graph.edges)
        components = networkx.number_connected_components(graph)
        assert len(result.faces) == len(graph.edges) - len(graph) + 1 + components
    else:
        assert all(graph.has_edge(*edge) for edge in result.witness)
        assert not networkx.is_planar(proof) and result.faces is None


def test_multigraphs_tuples_and_arrays():
    graph = networkx.MultiDiGraph([((0, 0), "b"), ("b", (0, 0)), ("b", "b")])
    result = planarity(graph)
    assert result.rotation[0, 0] == ["b", "b"] and len(result.faces) == 3
    result.to_networkx().check_structure()
    assert len(planarity([[a, b] for a in range(5) for b in range(a)]).witness) == 10
    assert planarity([]).is_planar
