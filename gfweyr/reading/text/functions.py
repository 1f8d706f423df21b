"""The names under which each system knows the functions and constants that are read."""

from collections.abc import Callable
from typing import Any

from gfweyr.fields.spec import RATIONALS
from gfweyr.reading.text import field_calls, matrix_calls
from gfweyr.reading.text.calls import Call
from gfweyr.reading.text.values import Ring

_NAMES: dict[Callable[[Call], Any], str] = {
    matrix_calls.matrix: """
        matrix Matrix ImmutableMatrix ImmutableDenseMatrix MutableDenseMatrix SparseMatrix Mat
        mutableMatrix map sub substitute promote change_ring ChangeRing change_base_ring""",
    matrix_calls.array: """
        array asarray sym double sparse full int int8 int16 int32 int64 uint8 uint16 uint32
        uint64 Integer S mpz integer numeric as.matrix""",
    matrix_calls.identity: """
        eye speye identity identity_matrix IdentityMat IdentityMatrix matid ident id_ I unitmat
        freemodule""",
    matrix_calls.filled(0): "zeros zero_matrix NullMat ZeroMatrix zeromatrix",
    matrix_calls.filled(1): "ones ones_matrix",
    matrix_calls.scalar_matrix: "ScalarMatrix scalar_matrix diagmatrix",
    matrix_calls.diagonal: """
        diag diagm Diagonal diagonal diagonal_matrix DiagonalMat DiagonalMatrix diagonalMatrix
        diag_matrix matdiagonal""",
    matrix_calls.unit: "E e",
    matrix_calls.transpose: "transpose Transpose TransposedMat mattranspose t permutedims",
    matrix_calls.rows_bound: "rbind cbind",
    matrix_calls.reshape: "reshape structure",
    field_calls.residue: "Mod mod ZmodpZObj ZmodnZObj",
    field_calls.fraction: "Fraction Rational",
    field_calls.conway_root: "Z",
    field_calls.one: "One one",
    field_calls.generator: "gen PrimitiveElement PrimitiveRoot polygen Indeterminate",
    field_calls.finite_field: """
        GF FiniteField GaloisField finite_field FF toField ext ExtensionField""",
    field_calls.integers_mod: """
        Integers IntegerRing Zmod ZmodnZ ZmodpZ IntegerModRing ResidueClassRing""",
    (lambda call: Ring(RATIONALS)): "Rationals RationalField",
    field_calls.ffgen: "ffgen",
    field_calls.polynomials: "PolynomialRing polynomial_ring",
    matrix_calls.matrix_space: """
        MatrixSpace MatrixAlgebra MatrixRing KMatrixSpace RMatrixSpace matrix_space matrix_ring
        MatrixGroup GL""",
    field_calls.singular_ring: "singular_ring",
    field_calls.singular_minpoly: "singular_minpoly",
    matrix_calls.singular_matrix: "singular_matrix",
    matrix_calls.shown: """
        print Print println printp disp display Display show pprint View ViewObj PrintArray
        MatrixForm toString toExternalString entries grind dput mat2str str repr tolist""",
    matrix_calls.made_of: """
        Algebra AlgebraWithOne Group GroupWithGenerators Semigroup Monoid GModuleByMats RModule
        matrix_algebra list List tuple Dimension dim Rank rank RankMat matrank matrix_rank det
        size Size length Length len nrows ncols numel isequal""",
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
