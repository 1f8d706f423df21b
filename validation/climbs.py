"""What 30 seconds on two cores reach, for five seeds: ``python -m validation.climbs``.

A climb stops early on reaching its target, and the time that this took is printed.
"""

import galois

import gfweyr as gw

TARGETS = [
    ((7, 5, 5, 2, 1), 2, 25),
    ((7, 5, 5, 2, 1), 101, 24),
    (12, 2, 15),
    (16, 2, 20),
    (20, 2, 25),
    (24, 2, 29),
]

if __name__ == "__main__":
    print("| structure or size | field | target | seeds that reach it | slowest |")
    print("|---|---|---|---|---|")
    for where, order, target in TARGETS:
        field = galois.GF(order)
        results = [
            gw.climb(where, field, 4, 30, seed, target=target, workers=2) for seed in range(1, 6)
        ]
        reached = sum(result.dimension >= target for result in results)
        slowest = max(result.seconds for result in results)
        print(
            f"| {where} | {field.name} | {target} | {reached} of 5 | {slowest:.1f} s |", flush=True
        )
