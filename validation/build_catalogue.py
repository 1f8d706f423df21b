"""Rebuild the catalogue from nothing: ``python -m validation.build_catalogue``.

Sizes are taken in increasing order, so an entry that starts from another starts from its final
form. Every budget is in steps, so each run writes the same files.
"""

import dataclasses
from collections.abc import Iterator

import galois
from galois import FieldArray

import gfweyr as gw
from gfweyr.catalogue import direct_sum, entry, exchange_tuple, listing
from gfweyr.formats.claims import record_of
from gfweyr.formats.tuple_file import TupleRecord

F = galois.GF(2)
STEPS = 200_000
EXCHANGE_SIZES = {1: 4, 2: 10, 3: 20, 4: 35}


def best_split(size: int, count: int) -> list[int]:
    """Return the sizes of the smaller nilpotent entries whose sum does best; 1 is a point."""
    parts = {n: e.dimension for n in range(4, size) if (e := entry(n, count)).nilpotent} | {1: 1}
    best: dict[int, list[int]] = {0: []}
    for total in range(1, size + 1):
        ways = [[n, *best[total - n]] for n in parts if n <= total]
        best[total] = max(ways, key=lambda way: sum(parts[n] for n in way))
    return best[size]


def candidates(size: int, count: int) -> Iterator[tuple[str, FieldArray]]:
    """Yield tuples, each with an expression that gives it."""
    starts: dict[str, FieldArray | None] = {}
    for degree, reached in EXCHANGE_SIZES.items():
        if reached == size and count == 4:
            yield f"exchange_tuple({degree}, F)", exchange_tuple(degree, F)
        if -8 <= size - reached <= 3:
            starts[f"exchange_tuple({degree}, F)"] = exchange_tuple(degree, F)
    for n, k in (size - 1, count), (size, count - 1):
        if n in listing.SIZES and k in listing.COUNTS and entry(n, k).nilpotent:
            starts[f"entry({n}, {k}).matrices"] = entry(n, k).matrices
    for name, start in {**starts, "None": None}.items():
        for seed in 1, 2:
            found = gw.climb(size, F, count, seed=seed, steps=STEPS, start=start)
            arguments = f"{size}, F, {count}, seed={seed}, steps={found.found_at}, start={name}"
            yield f"climb({arguments}).matrices", found.matrices
    point = f"F.Zeros(({count}, 1, 1))", F.Zeros((count, 1, 1))
    summands = [
        (f"entry({n}, {count}).matrices", entry(n, count).matrices) if n > 1 else point
        for n in best_split(size, count)
    ]
    names, tuples = zip(*summands, strict=True)
    yield f"direct_sum([{', '.join(names)}])", direct_sum(tuples)


def build(size: int, count: int) -> None:
    """Write the largest candidate. Among equals, the first that lifts to Q is preferred."""
    records = [(record_of(m, {"expression": name}), m) for name, m in candidates(size, count)]
    most = max(record.claims["dimension"] for record, _ in records)
    tied = [(record, m) for record, m in records if record.claims["dimension"] == most]
    lifted = ((record, lift) for record, m in tied if (lift := gw.lift(m)))
    record, lift = next(lifted, (tied[0][0], None))
    record.write(listing.path_of(size, count))
    listing.path_of(size, count, rational=True).unlink(missing_ok=True)
    if lift:
        origin = {"expression": f"lift(entry({size}, {count}).matrices)"}
        rational = dataclasses.replace(TupleRecord.of_lift(lift, most), origin=origin)
        rational.write(listing.path_of(size, count, rational=True))
    print(
        entry(size, count), "lifts" if lift else "no lift", record.origin["expression"], flush=True
    )


if __name__ == "__main__":
    for count in listing.COUNTS:
        for size in listing.SIZES:
            build(size, count)
