"""The functions that a file may call, and the names under which each system knows them."""

import dataclasses
import math
from collections.abc import Callable
from typing import Any

from gfweyr.formats import entries
from gfweyr.formats.contents import Contents, Place, RawMatrix, Stated, Units
from gfweyr.formats.entries import ONE, Element
from gfweyr.formats.fields import RATIONALS, FieldSpec, field_of_order, parse_polynomial
from gfweyr.formats.text import values
from gfweyr.formats.text.syntax import NotRun
from gfweyr.formats.text.values import SCALAR, Block, Holder, Ring, as_matrix


@dataclasses.dataclass
class Scope:
    """What the statements so far have set up."""

    contents: Contents
    names: dict[str, Any] = dataclasses.field(default_factory=dict)
    defined: dict[FieldSpec, int] = dataclasses.field(default_factory=dict)  # with their lines
    stated: set[tuple[FieldSpec, bool]] = dataclasses.field(default_factory=set)
    ring: Ring | None = None  # Singular's current ring

    def state(self, field: FieldSpec, line: Place, subfield: bool = False) -> None:
        """Record that the matrices are over a field, or hold elements of it."""
        if (field, subfield) not in self.stated:
            self.stated.add((field, subfield))
            self.contents.fields.append(Stated(line, (field,), subfield))

    def define(self, field: FieldSpec, line: int) -> FieldSpec:
        """Record a field that is made, and may be only a step toward another."""
        self.defined.setdefault(field, line)
        return field


@dataclasses.dataclass
class Call:
    scope: Scope
    name: str
    arguments: list[Any]
    keywords: dict[str, Any]
    line: int

    def unknown(self) -> NotRun:
        return NotRun(self.line, f"{self.name} is not read with these arguments")

    def of_kind(self, *kinds: type) -> list[Any]:
        return [each for each in self.arguments if isinstance(each, kinds)]

    def exactly(self, *kinds: Any) -> list[Any]:
        if len(self.arguments) != len(kinds) or not all(map(isinstance, self.arguments, kinds)):
            raise self.unknown()
        return self.arguments

    @property
    def ring(self) -> Ring | None:
        return next(iter(self.of_kind(Ring)), self.keywords.get("ring"))

    def size(self, sizes: list[Any]) -> int | None:
        """Return the one size that these numbers, the keywords and the rings state, if any."""
        keywords = [self.keywords.get(key) for key in ("nrow", "ncol", "nrows", "ncols")]
        sizes = [*sizes, *keywords, *(ring.size for ring in self.of_kind(Ring))]
        if not all(isinstance(size, int | None) for size in sizes):
            raise self.unknown()
        if len(found := set(sizes) - {None}) > 1:
            raise ValueError("the sizes differ, so the matrix is not square")
        return min(found, default=None)

    def result(self, matrix: RawMatrix) -> RawMatrix:
        return into(self.scope, self.ring, matrix, self.line) if self.ring else matrix

    def units(self, units: Units, size: int | None) -> RawMatrix:
        rows = units if size is None else self.scope.contents.written_out(units, size)
        return self.result(RawMatrix(rows, [self.line]))


def into(scope: Scope, ring: Ring, matrix: RawMatrix, line: int) -> RawMatrix:
    """Return a matrix as put into a ring."""
    if ring.field:
        scope.state(ring.field, line)
    return values.converted(matrix, counted=not ring.codes)


def _sizes(call: Call) -> list[Any]:
    """Return the sizes in ``zeros(4, 4)``, ``zeros((4, 4))`` and ``zeros(F, 4, 'int')``."""
    given = [each for each in call.arguments if not isinstance(each, Ring | str)]
    return [x for each in given for x in (each.entries if isinstance(each, Block) else [each])]


def matrix(call: Call) -> Any:
    sizes, data = call.of_kind(int), call.of_kind(Block, RawMatrix, list)
    if len(sizes) + len(data) + len(call.of_kind(Ring)) < len(call.arguments):
        raise call.unknown()
    if not data:
        return _constant_matrix(call, sizes)
    size, first = call.size(sizes), data[0]
    if len(data) > 1:  # Maxima lists the rows
        first = values.listed(data, call.line)
    if size and isinstance(first, Block) and not first.semicolons:
        flat = first.entries
        if len(flat) != size * size:
            raise ValueError(f"{len(flat)} entries do not fill a matrix of size {size}")
        # Only R puts the entries before the sizes, and it fills column by column.
        sage = "nrows" in call.keywords or "ncols" in call.keywords
        by_rows = sage or call.arguments[0] is not first or call.keywords.get("byrow") == "true"
        rows = [flat[k * size : (k + 1) * size] if by_rows else flat[k::size] for k in range(size)]
        first = RawMatrix(rows, first.lines[:1])
    if isinstance(first, list) and not size:
        return [call.result(as_matrix(each, call.line)) for each in first]
    found = as_matrix(first, call.line)
    if size and not found.sized:
        return call.units(found.rows, size)
    if size and size != len(found.rows):
        raise ValueError(f"the entries do not fill a matrix of size {size}")
    return call.result(found)


def _constant_matrix(call: Call, numbers: list[int]) -> RawMatrix:
    """Read Sage's ``matrix(F, 4, 4)`` and ``matrix(F, 4, 4, 1)``, and R's ``matrix(0, 4, 4)``."""
    sized = call.ring and call.ring.size
    if call.ring and len(numbers) == (1 if sized else 3):
        return call.units(Units({}, numbers[-1]), call.size(numbers[:-1]))
    if numbers[:1] == [0]:
        numbers = numbers[1:]
    elif call.keywords or len(numbers) > 2 or len(numbers) + bool(call.ring) < 2:
        raise call.unknown()
    return call.units(Units({}), call.size(numbers))


def array(call: Call) -> Any:
    """A change of type that leaves the values as they are."""
    (value,) = call.exactly((*SCALAR, Block, RawMatrix, list))
    return values.converted(value, counted=False) if isinstance(value, RawMatrix) else value


def identity(call: Call) -> RawMatrix:
    return call.units(Units({}, 1), call.size(_sizes(call)))


def filled(entry: int) -> Callable[[Call], Any]:
    def make(call: Call) -> Any:
        sizes = _sizes(call)
        is_vector = len(sizes) == 1 and call.name.startswith(("np.", "numpy."))
        if is_vector or (len(sizes) == 2 and sizes.count(1) == 1):
            length = max(call.size([each]) or 0 for each in sizes)
            call.scope.contents.spend(math.isqrt(max(length, 0)))
            return Block([[entry] * length], [call.line])
        size = call.scope.contents.spend(call.size(sizes) or 0)
        return call.result(RawMatrix([[entry] * size for _ in range(size)], [call.line]))

    return make


def scalar_matrix(call: Call) -> RawMatrix:
    *sizes, scalar = call.of_kind(*SCALAR) or [None]
    if len(sizes) != 1:
        raise call.unknown()
    return call.units(Units({}, scalar), call.size(sizes))


def diagonal(call: Call) -> RawMatrix:
    given, offset = [each for each in call.arguments if not isinstance(each, Ring)], 0
    match given:
        case [int(size)] if call.name == "diag":  # R
            return call.units(Units({}, 1), size)
        case [Block(semicolons=False) as vector]:
            given, offset = vector.entries, call.keywords.get("k", 0)
        case [Block(semicolons=False) as vector, int(offset)]:
            given = vector.entries
        case [int(), int()] if "<-" in call.scope.names:  # in R the second is a size
            raise call.unknown()
        case [int(size), Block(semicolons=False) as vector] if size == len(vector.entries):
            given = vector.entries
    if not all(isinstance(each, SCALAR) for each in given) or not isinstance(offset, int):
        raise call.unknown()
    down, across = max(0, -offset), max(0, offset)
    cells = {(at + down, at + across): entry for at, entry in enumerate(given, 1)}
    return call.units(Units(cells), call.size([len(given) + abs(offset)]))


def unit(call: Call) -> RawMatrix:
    row, column = call.exactly(int, int)
    if not 1 <= min(row, column) <= max(row, column) < 10**9:
        raise ValueError("the indices of a matrix unit count from 1, and must fit the size")
    return RawMatrix(Units({(row, column): 1}), [call.line])


def transpose(call: Call) -> RawMatrix:
    (value,) = call.exactly((Block, RawMatrix))
    return values.transposed(call.scope.contents, as_matrix(value, call.line))


def rows_bound(call: Call) -> RawMatrix:
    found = as_matrix(values.listed(call.arguments, call.line), call.line)
    return values.transposed(call.scope.contents, found) if call.name == "cbind" else found


def reshape(call: Call) -> RawMatrix:
    """numpy's method fills row by row; MATLAB's function and R's ``structure`` by columns."""
    data, *rest = call.arguments or [None]
    sizes = _sizes(dataclasses.replace(call, arguments=[*rest, call.keywords.get("dim", "")]))
    if not isinstance(data, Block) or data.semicolons or len(sizes) != 2:
        raise call.unknown()
    arguments = [*sizes, data] if "." in call.name else [data, *sizes]
    return matrix(dataclasses.replace(call, arguments=arguments))


def residue(call: Call) -> Any:
    value, modulus = call.exactly((*SCALAR, Block, RawMatrix, list), int)
    call.scope.state(_prime_field(modulus), call.line, subfield=True)
    if isinstance(value, SCALAR):
        return ONE if value == 1 else Element("sum", value)
    found = [values.converted(each) for each in values.matrices_in(value, call.line)]
    return found if isinstance(value, list) else found[0]


def fraction(call: Call) -> Any:
    top, bottom = call.exactly(int, int) if len(call.arguments) > 1 else (*call.exactly(int), 1)
    return entries.product(top, entries.power(bottom, -1))


def conway_root(call: Call) -> Element:
    field = _finite_field(call, call.arguments)
    call.scope.state(field, call.line, subfield=True)
    return Element("conway", field.order)


def one(call: Call) -> Any:
    (ring,) = call.exactly(Ring)
    if ring.size:
        return identity(call)
    if not ring.field or ring.field == RATIONALS:
        return 1 if ring.field else ONE
    call.scope.state(ring.field, call.line, subfield=True)
    return ONE


def generator(call: Call) -> Element:
    (ring,) = call.exactly(Ring)
    if ring.variables or (found := ring.generator) is None:
        return Element("variable" if ring.variables else "symbol", (*ring.variables, "$.1")[0])
    assert ring.field is not None
    call.scope.state(ring.field, call.line, subfield=True)
    return found


def _prime_field(modulus: int) -> FieldSpec:
    try:
        if (field := field_of_order(modulus)).degree == 1:
            return field
    except ValueError:
        pass
    raise ValueError(f"the integers mod {modulus!s:.40} are not a field that gfweyr reads")


def _order(base: int, degree: int) -> Any:
    return entries.power(base, max(0, degree))


def _finite_field(call: Call, numbers: list[Any]) -> FieldSpec:
    if len(numbers) not in (1, 2) or not all(isinstance(each, int) for each in numbers):
        raise call.unknown()
    return field_of_order(_order(numbers[0], numbers[-1] if numbers[1:] else 1))


def extended(base: FieldSpec | None, polynomial: Any, line: int) -> FieldSpec:
    """Return the extension of a prime field by a root of a polynomial."""
    if not base or base.degree > 1 or not base.characteristic:
        raise NotRun(line, "only a finite prime field can be extended")
    found = entries.coefficients(polynomial)
    field = field_of_order(_order(base.characteristic, len(found) - 1))
    return field.with_modulus(found)


def finite_field(call: Call) -> Any:
    if call.of_kind(Block, RawMatrix, list):  # as galois prints an array
        call.scope.contents.generator = "galois"
        if "order" in call.keywords:
            call.scope.state(_finite_field(call, [call.keywords["order"]]), call.line)
        return array(call)
    if call.ring:  # Macaulay2's GF(ZZ/3[a]/(a^2+1)), and Magma's ext<GF(3) | x^2+1>
        field = call.ring.field
        for polynomial in call.of_kind(Element):
            field = extended(field, polynomial, call.line)
        for degree in call.of_kind(int):
            field = _finite_field(call, [field and field.order, degree])
        return Ring(field and call.scope.define(field, call.line))
    field = _finite_field(call, call.of_kind(int) or [call.keywords.get("order")])
    given = [call.keywords.get(key) for key in ("modulus", "irreducible_poly")]
    for polynomial in filter(None, [*given, *call.of_kind(Element)]):
        if isinstance(polynomial, Block):  # Sage's list starts from the constant
            field = field.with_modulus(polynomial.entries[:: -1 if given[0] else 1])
        elif not isinstance(polynomial, str):
            field = field.with_modulus(entries.coefficients(polynomial))
        elif polynomial != "conway":
            field = field.with_modulus(parse_polynomial(polynomial))
    return Ring(call.scope.define(field, call.line), codes=call.name.startswith("galois."))


def integers_mod(call: Call) -> Ring:
    if not (numbers := call.of_kind(int)):
        return Ring()
    return Ring(call.scope.define(_prime_field(numbers[0]), call.line))


def ffgen(call: Call) -> Element:
    """gp's generator, which is a root of the polynomial given, or else of one that gp chooses."""
    scope = call.scope
    if polynomials := call.of_kind(Element):
        primes = [each.options[0] for each in scope.contents.fields if each.subfield]
        scope.state(extended((None, *primes)[-1], polynomials[0], call.line), call.line)
        return entries.ROOT
    scope.state(_finite_field(call, _sizes(call)), call.line)
    scope.contents.generator = "gp"
    return Element("symbol", "a")


def polynomials(call: Call) -> Ring:
    if not call.ring:
        raise call.unknown()
    return Ring(call.ring.field, variables=("x",))


def matrix_space(call: Call) -> Any:
    """With matrices after the size, this is Magma's algebra that they generate."""
    ring = Ring(call.ring and call.ring.field, call.size(call.of_kind(int)))
    given = call.of_kind(Block, RawMatrix, list)
    parts = [each for part in given for each in (part if isinstance(part, list) else [part])]
    made = [matrix(dataclasses.replace(call, arguments=[ring, each])) for each in parts]
    return Holder(made) if made else ring


def singular_ring(call: Call) -> Ring:
    (order, parameter, variables), scope = call.exactly(int, str, str), call.scope
    field = field_of_order(order) if order and parameter else _prime_field(order) if order else None
    scope.ring = Ring(scope.define(field or RATIONALS, call.line))
    scope.names |= {name.strip(): Element("variable", name) for name in variables.split(",")}
    scope.names.pop(parameter, None)
    if scope.ring.generator:
        scope.names[parameter] = scope.ring.generator
    return scope.ring


def singular_minpoly(call: Call) -> Ring:
    (polynomial,), scope = call.exactly(Element), call.scope
    field = extended(scope.ring and scope.ring.field, polynomial, call.line)
    scope.ring = Ring(scope.define(field, call.line))
    scope.names[entries.split_power(min(polynomial.symbols))[0]] = entries.ROOT
    return scope.ring


def singular_matrix(call: Call) -> Any:
    ring = call.scope.ring or Ring()
    return matrix(dataclasses.replace(call, arguments=[ring, *call.arguments]))


def shown(call: Call) -> Any:
    """A function that prints what it is given."""
    return call.arguments[0] if len(call.arguments) == 1 else made_of(call)


def made_of(call: Call) -> Holder:
    """A function whose result is no matrix, such as an algebra or a rank."""
    parts = call.of_kind(RawMatrix, list, Holder)
    if call.ring and (found := [*values.matrices_in(parts, call.line)]):
        parts = [call.result(each) for each in found]
    return Holder([*parts, *(each for each in call.of_kind(Block) if len(each.rows) > 1)])


_NAMES: dict[Callable[[Call], Any], str] = {
    matrix: """matrix Matrix ImmutableMatrix ImmutableDenseMatrix MutableDenseMatrix SparseMatrix
        Mat mutableMatrix map sub substitute promote change_ring ChangeRing change_base_ring""",
    array: """array asarray sym double sparse full int int8 int16 int32 int64 uint8 uint16 uint32
        uint64 Integer S mpz integer numeric as.matrix""",
    identity: "eye speye identity identity_matrix IdentityMat IdentityMatrix matid ident id_ I "
    "unitmat freemodule",
    filled(0): "zeros zero_matrix NullMat ZeroMatrix zeromatrix",
    filled(1): "ones ones_matrix",
    scalar_matrix: "ScalarMatrix scalar_matrix diagmatrix",
    diagonal: """diag diagm Diagonal diagonal diagonal_matrix DiagonalMat DiagonalMatrix
        diagonalMatrix diag_matrix matdiagonal""",
    unit: "E e",
    transpose: "transpose Transpose TransposedMat mattranspose t permutedims",
    rows_bound: "rbind cbind",
    reshape: "reshape structure",
    residue: "Mod mod ZmodpZObj ZmodnZObj",
    fraction: "Fraction Rational",
    conway_root: "Z",
    one: "One one",
    generator: "gen PrimitiveElement PrimitiveRoot polygen Indeterminate",
    finite_field: "GF FiniteField GaloisField finite_field FF toField ext ExtensionField",
    integers_mod: "Integers IntegerRing Zmod ZmodnZ ZmodpZ IntegerModRing ResidueClassRing",
    (lambda call: Ring(RATIONALS)): "Rationals RationalField",
    ffgen: "ffgen",
    polynomials: "PolynomialRing polynomial_ring",
    matrix_space: """MatrixSpace MatrixAlgebra MatrixRing KMatrixSpace RMatrixSpace matrix_space
        matrix_ring MatrixGroup GL""",
    singular_ring: "singular_ring",
    singular_minpoly: "singular_minpoly",
    singular_matrix: "singular_matrix",
    shown: """print Print println printp disp display Display show pprint View ViewObj PrintArray
        MatrixForm toString toExternalString entries grind dput mat2str str repr tolist""",
    made_of: """Algebra AlgebraWithOne Group GroupWithGenerators Semigroup Monoid GModuleByMats
        RModule matrix_algebra list List tuple Dimension dim Rank rank RankMat matrank matrix_rank
        det size Size length Length len nrows ncols numel isequal""",
}
FUNCTIONS = {name: function for function, names in _NAMES.items() for name in names.split()}

KEYWORDS = {
    *("nrow", "ncol", "nrows", "ncols", "byrow", "dim", "k", "ring"),
    *("order", "modulus", "irreducible_poly"),
}
"""The keyword arguments that are read. Any that is neither here nor below is refused."""

IDLE_KEYWORDS = {
    *("dtype", "sparse", "immutable", "datatype", "storage", "shape", "dimnames", "name", "names"),
    *("repr", "compile", "impl", "verify", "Variable", "use_unicode", "num_columns"),
}

CONSTANTS: dict[str, Any] = {
    **dict.fromkeys(["QQ", "Q", "Rationals"], Ring(RATIONALS)),
    # A paste often uses a field that was defined before it began.
    **dict.fromkeys(["ZZ", "Integers", "F", "K", "R", "kk", "Fp", "Fq"], Ring()),
    **dict.fromkeys(["Int", "Int32", "Int64", "BigInt", "int"], Ring(codes=True)),
    **dict.fromkeys(["TRUE", "True", "true", "T"], "true"),
    **dict.fromkeys(["FALSE", "False", "false", "null", "None"], "false"),
}
