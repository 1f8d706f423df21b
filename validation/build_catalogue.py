"""Try to improve the catalogue: ``python -m validation.build_catalogue [--counts 4 5 6]``.

An entry is replaced only by one of greater dimension. Every budget is in steps, so each run from
the same recipes writes the same file.
"""

import argparse
import itertools
import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

import gfweyr as gw
from gfweyr.catalogue import Entry, entry, listing, shape_tuple
from gfweyr.climbing.lattices import signature
from gfweyr.climbing.shapes import Try, run_try
from gfweyr.formats.fields import FieldSpec

Recipe = dict[str, Any]

F = FieldSpec(2).build()
SCOUTED = range(10, 65, 5)
MOVES, STEPS = 5000, 30_000


def good_steps(count: int) -> list[Any]:
    """Return the steps that win a search of shapes at some size."""
    found = (
        gw.climb(n, F, count, method="shapes", steps=3**count * 800 * n).shape for n in SCOUTED
    )
    listed = [tuple(map(tuple, shape["steps"])) for shape in found if shape]
    return list({signature(steps): steps for steps in listed}.values())


def best_sum(size: int, count: int) -> list[int]:
    parts = {n: e.dimension for n in range(4, size) if (e := entry(n, count)).nilpotent} | {1: 1}
    best: dict[int, list[int]] = {0: []}
    for total in range(1, size + 1):
        ways = [[n, *best[total - n]] for n in parts if n <= total]
        best[total] = max(ways, key=lambda way: (sum(parts[n] for n in way), -len(way)))
    return best[size]


def candidates(size: int, count: int, steps: list[Any]) -> Iterator[Recipe]:
    """Yield recipes, the plainest first."""
    for degree, (sources, targets) in itertools.product(range(1, 7), [(2, 2), (2, 3)]):
        if (math.comb(sources + targets + degree - 1, degree), sources * targets) == (size, count):
            yield {"exchange": [degree, *([sources, targets] if targets > 2 else [])]}
    if count > listing.COUNTS[0]:
        yield {"fewer": count - 1}
    yield {"sum": best_sum(size, count)}
    tries = (Try(each, size, MOVES * size, key) for each in steps for key in range(2))
    found = max((run_try(each, np.zeros(1, np.uint8)) for each in tries), key=lambda f: f.dimension)
    yield {"shape": {"steps": found.steps, "points": found.points}}


def climbed(size: int, count: int, start: str, matrices: Any) -> Recipe:
    """Walk over entries from a nilpotent tuple of a size near by."""
    found = gw.climb(size, F, count, steps=STEPS, start=matrices)
    origin = f"climb({size}, F, {count}, steps={found.found_at}, start={start}).matrices"
    return {"dimension": found.dimension, "origin": origin, "entries": found.matrices}


def measured(size: int, count: int, recipe: Recipe) -> Recipe:
    dimension = gw.algebra_dimension(Entry(size, count, recipe).matrices)
    return (
        {"count": count, "size": size, "dimension": dimension} | recipe | {"dimension": dimension}
    )


def described(size: int, count: int, recipe: Recipe) -> Recipe:
    """Add whether the tuple is indecomposable, and the fields for which it holds."""
    facts = ("dimension", "indecomposable", "lifts", "except")
    recipe = measured(size, count, {k: v for k, v in recipe.items() if k not in facts})
    built = Entry(size, count, recipe)
    recipe["indecomposable"] = len(gw.decompose(built.matrices)[0]) == 1
    primes = gw.rational.exceptional_primes(built.lift.matrices)
    if primes.commuting is not None or primes.dimension != built.dimension or primes.unfactored:
        recipe["lifts"] = False
    elif primes:
        recipe["except"] = list(primes)
    return recipe


def sparse(matrices: Any) -> list[list[int]]:
    integers = np.array([m.tolist() for m in gw.lift(matrices) or matrices], np.int64)
    return [[*place, int(integers[*place])] for place in np.argwhere(integers).tolist()]


def build(count: int) -> None:
    recipes, steps = listing.recipes(), good_steps(count)
    for size in listing.SIZES:
        known = [recipes[size, count]] if (size, count) in recipes else []
        tried = [measured(size, count, each) for each in [*known, *candidates(size, count, steps)]]
        best = max(tried, key=lambda recipe: recipe["dimension"])
        shape, near = tried[-1]["shape"], [n for n in (size - 1, size + 1) if (n, count) in recipes]
        starts = {
            f"entry({n}, {count}).matrices": entry(n, count).matrices
            for n in near
            if entry(n, count).nilpotent
        }
        starts[f"shape_tuple({shape['steps']}, {shape['points']}, F)"] = shape_tuple(
            **shape, field=F
        )
        for start, matrices in starts.items():
            walked = climbed(size, count, start, matrices)
            if walked["dimension"] > best["dimension"]:
                best = walked | {"entries": sparse(walked["entries"])}
        recipes[size, count] = described(size, count, best)
        print(entry(size, count), entry(size, count).origin[:60], flush=True)
    lines = (
        json.dumps(recipes[key], separators=(",", ":"))
        for key in sorted(recipes, key=lambda key: key[::-1])
    )
    listing.RECIPES.write_text("[\n" + ",\n".join(lines) + "\n]\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--counts", nargs="+", type=int, default=listing.COUNTS)
    for count in parser.parse_args().counts:
        build(count)
