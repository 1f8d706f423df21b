"""The paper's misprints. Figure 1's constant is in test_beta.py."""

from helpers import commutes, field_of, plain_edges, units

import gfweyr as gw

F = field_of(101)


def test_the_right_side_is_minus_z():
    # The system is linear, so negating the last blocks gives the solution for the printed +Z.
    x, wrong = (3, 3, 3), 0
    for seed in range(30):
        W, *others = gw.commuting_tuple(x, F, 3, seed, early_sparsity=0.5, late_sparsity=1)
        assert commutes([W, *others])
        tops = [gw.top_row(matrix, x) for matrix in others]
        for top in tops:
            top[:, 6:] = -top[:, 6:]
        needed_z = any(top[:, 6:].any() for top in tops)
        assert commutes([gw.from_top_row(top, x) for top in tops]) is (not needed_z)
        wrong += needed_z
    assert wrong > 0


def test_the_index_is_not_bounded_by_the_corners_index_plus_r():
    top = F.Zeros((4, 16))
    top[0, 1] = top[1, 4] = 1
    B = gw.from_top_row(top, (4, 4, 4, 4))
    assert (len(gw.weyr_structure(B[:4, :4])), len(gw.weyr_structure(B))) == (2, 8)
    pair = [gw.weyr_matrix((4, 4, 4, 4), F), B]
    assert gw.leading_edge_dimensions(pair) == plain_edges(pair, (4, 4, 4, 4))


def test_a_full_first_edge_does_not_force_dimension_n():
    result = gw.trial(
        (3, 2, 1), F, corners=units(F, 3, (1, 3), (2, 3)), early_sparsity=1, late_sparsity=1
    )
    assert (result.leading_edges[0], result.dimension) == (3, 5)
    full = {"min_corner_dimension": 3, "max_corner_dimension": 3, "trials_per_corner": 10}
    assert set(gw.search((3, 3, 3), F, 3, range(1, 2001), **full).histogram) == {9}
    full |= {"min_corner_dimension": 4, "max_corner_dimension": 4, "corner_candidates": 1}
    quadruple = gw.search((4, 3, 2), F, 4, range(1, 2001), **full).best
    assert quadruple.is_eureka and plain_edges(quadruple.matrices, (4, 3, 2))[0] == 4
