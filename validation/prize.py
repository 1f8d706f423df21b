"""Look for four commuting matrices with dimension above 5n/4: ``python -m validation.prize``.

It searches for just over half an hour, and has the reference confirm every tuple that it prints.
"""

import galois

import gfweyr as gw
from gfweyr.catalogue import exchange_tuple
from gfweyr.formats.claims import record_of

# Size, field order, seconds, and the degree of the exchange tuple to start from, if any.
PLAN = [
    *((size, order, 30, None) for size in (5, 6, 7) for order in (2, 3)),
    *((size, order, 100, None) for size in (8, 9) for order in (2, 3)),
    *((size, order, 40, 2) for size in (8, 9) for order in (2, 3)),
    *((size, 5, 75, None) for size in (8, 9)),
    *((size, 2, 40, None) for size in (10, 11, 12, 16, 20, 24)),
    *((size, 2, 75, None) for size in (32, 40, 48, 56, 64)),
    *((size, 2, 75, degree) for size, degree in ((35, 4), (40, 4), (48, 5), (56, 5), (64, 5))),
]

if __name__ == "__main__":
    print("| n | field | start | seconds | steps | dimension | floor(5n/4) |")
    print("|---|---|---|---|---|---|---|")
    for size, order, seconds, degree in PLAN:
        field = galois.GF(order)
        start = None if degree is None else exchange_tuple(degree, field)
        found = gw.climb(size, field, 4, seconds, start=start)
        record = record_of(found.matrices)
        for claim in "structure", "leading_edges":
            del record.claims[claim]
        if record.claims["dimension"] != found.dimension or not all(
            v.holds for v in record.verify()
        ):
            raise SystemExit(f"the reference does not confirm the tuple at n = {size}")
        origin = "nothing" if degree is None else f"exchange, degree {degree}"
        row = size, field.name, origin, seconds, f"{found.steps:,}", found.dimension, 5 * size // 4
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
