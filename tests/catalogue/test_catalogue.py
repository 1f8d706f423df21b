import pytest
from helpers import commutes, field_of, plain_dimension, square_zero

import gfweyr as gw
from gfweyr import catalogue


@pytest.mark.parametrize("count", [4, 5])
@pytest.mark.parametrize("size", range(4, 33))
def test_the_reference_confirms_each_entry(size, count):
    entry = catalogue.entry(size, count)
    assert (len(entry.record.matrices), entry.record.claims["size"]) == (count, size)
    assert entry.dimension >= catalogue.direct_sum_bound(size, count) == 5 * size // 4
    for record in filter(None, [entry.record, entry.lift]):
        assert record.claims["commuting"] and record.claims["dimension"] == entry.dimension
        assert all(verdict.holds for verdict in record.verify())
    if entry.lift:
        prime = entry.record.field.order
        assert entry.lift.field.order == 0
        assert [
            [[x % prime for x in row] for row in m] for m in entry.lift.matrices
        ] == entry.record.matrices
    assert entry.nilpotent == all(
        sum(gw.weyr_structure(m, eigenvalue=0)) == size for m in entry.matrices
    )


@pytest.mark.parametrize("order", [2, 3, 101])
@pytest.mark.parametrize(
    ("degree", "size", "dimension"), [(0, 1, 1), (1, 4, 5), (2, 10, 14), (3, 20, 30)]
)
def test_exchange_tuples(order, degree, size, dimension):
    matrices = catalogue.exchange_tuple(degree, field_of(order))
    assert matrices.shape == (4, size, size) and commutes(matrices)
    assert plain_dimension(matrices) == dimension


def test_an_origin_gives_its_entry():
    entry, field = catalogue.entry(12), field_of(2)
    assert (
        entry.origin == "climb(12, F, 4, seed=1, steps=54000, start=exchange_tuple(2, F)).matrices"
    )
    found = gw.climb(12, field, 4, seed=1, steps=54000, start=catalogue.exchange_tuple(2, field))
    assert found.matrices.tolist() == entry.record.matrices


def test_direct_sums():
    block = square_zero(field_of(2))
    assert plain_dimension(catalogue.direct_sum([block] * 3)) == 15
    with pytest.raises(ValueError, match="too few joint eigenvalues"):
        catalogue.direct_sum([block] * 17)
    assert catalogue.direct_sum_bound(5, 6) == 7
