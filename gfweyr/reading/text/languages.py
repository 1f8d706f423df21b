"""What the same characters mean in each language, and which languages may have written a text.

``A * B`` is a matrix product in Sage, and an entrywise one in numpy. So before such a thing is
worked out, the languages that could have written the text are asked what it means. If they differ,
the text is refused. To add a language, add a row to ``LANGUAGES``.
"""

import functools
import re
from pathlib import PurePath
from typing import NamedTuple

PRODUCT, ENTRYWISE = "the matrix product", "entrywise"
POWER, KRONECKER, XOR = "the matrix power", "the Kronecker product", "a bitwise operation"
FROM_0, FROM_1 = "counted from 0", "counted from 1"
SHARED, COPIED = "one matrix under two names", "a copy"
SCALAR, IDENTITY, IMAGINARY = "a multiple of the identity", "the identity", "the imaginary unit"
BLOCKS, DIAGONAL = "block diagonal", "the diagonal of a matrix"
SIZE_FIRST, EIGENVALUE_FIRST = "given the size first", "given the eigenvalue first"
OTHER = "something else"


class Language(NamedTuple):
    name: str
    suffixes: str
    only: str  # a pattern that no other language would write
    writes: str  # a pattern that any matrix in it must show
    meanings: dict[str, str]  # what is left out is an error in the language
    never: str = ""  # a pattern that it would not write
    exact_bits: int | None = None  # past which its numbers round or overflow
    traits: str = ""


# The traits.
LISTS = "lists"  # brackets alone make a list, which * repeats and + joins
VIEWS = "views"  # a transpose shares its entries with the matrix
MUTATORS = "mutators"  # a function may change its argument
REMAINDER = "remainder"  # % starts no comment
TRUNCATES = "truncates"  # a fraction is cut to an integer when it is put in an array of integers
COLON = "colon"  # A: ... is an assignment, and no title
ROWS = "rows"  # [1 2 3] is a matrix of one row

_INDEX_0 = r"\w\[ *0 *[,:\]]|\w\[[^][\n]*, *0 *\] *=|\]\[0\]"
_ROWS = r"\[[^][]*[;\n]|\b(?:zeros|ones|kron)\("
_NESTED = r"\[\s*\["
_PYTHON = {"A @ B": PRODUCT, "A[i, j]": FROM_0, "A[i][j]": FROM_0, "A . B": OTHER, "B = A": SHARED}
_NUMPY = _PYTHON | {"A ^ k": XOR, "A + 1": ENTRYWISE, "dot": PRODUCT, "diag(A)": DIAGONAL}
_ALGEBRA = {"A * B": PRODUCT, "A ^ k": POWER, "A + 1": SCALAR, "A[i, j]": FROM_1}
_DOTTED = {"A .* B": ENTRYWISE, "A .^ k": ENTRYWISE, "diag(A)": DIAGONAL}
_ENTRYWISE = {"A * B": ENTRYWISE, "A ^ k": ENTRYWISE, "A + 1": ENTRYWISE}

PAPER = Language(
    "a paper",
    suffixes="",
    only="",
    writes="",
    never=rf"\b(?:[Mm]atrix|array)[({{]|\w_matrix\(|{_INDEX_0}",
    meanings=_ALGEBRA
    | {"A B": PRODUCT, "A ** k": POWER, "A . B": PRODUCT, "A @ B": PRODUCT, "diag(A)": BLOCKS}
    | {"A(i, j)": FROM_1, "A[i][j]": FROM_1, "I": IDENTITY},
    traits=ROWS,
)

LANGUAGES = (
    Language(
        "MATLAB",
        suffixes=".m",
        only=r"^ *>> |^octave:?\d*>|\bblkdiag\(|\bgallery\(",
        writes=rf"{_ROWS}|= *\[[^[]|\b(?:eye|diag)\(",
        meanings=_DOTTED
        | {"A * B": PRODUCT, "A ^ k": POWER, "A ** k": POWER, "A + 1": ENTRYWISE}
        | {"A(i, j)": FROM_1, "B = A": COPIED, "dot": OTHER},
        never=r"\bzeros\(\(|:=|\w\[\d",
        exact_bits=53,
        traits=ROWS,
    ),
    Language(
        "numpy",
        suffixes=".py",
        only=r"\b(?:np|numpy)\.(?:array|asarray|zeros|ones|eye|identity|diag|block)\("
        r"|(?<![\w.])array\(\[|\bgalois\.GF\(|^from numpy import|\bdtype *=",
        writes=rf"{_NESTED}|\bzeros\(\(|\b(?:eye|identity|diag)\(",
        meanings=_NUMPY | {"A * B": ENTRYWISE, "A ** k": ENTRYWISE},
        never=r"\^|:=|\b[Mm]atrix\(|\bE_?\{?\d\d",
        exact_bits=63,
        traits=f"{LISTS} {VIEWS} {MUTATORS} {REMAINDER} {TRUNCATES}",
    ),
    Language(
        "numpy's matrix class",
        suffixes=".py",
        only=r"\b(?:np|numpy)\.(?:matrix|mat|bmat|asmatrix)\(",
        writes=r"(?<![:\w])(?<!: )matrix\(\[",
        meanings=_NUMPY | {"A * B": PRODUCT, "A ** k": POWER},
        never=r"\^",
        exact_bits=63,
        traits=f"{LISTS} {VIEWS} {MUTATORS} {REMAINDER} {TRUNCATES}",
    ),
    Language(
        "sympy",
        suffixes=".py",
        only=r"\b(?:sp|sympy)\.(?:Matrix|zeros|eye|diag)\b|^from sympy\b|\bMatrix\.jordan_block",
        writes=r"Matrix\(|\b(?:zeros|eye|diag)\(\w",
        meanings=_PYTHON
        | {"A * B": PRODUCT, "A ** k": POWER, "I": IMAGINARY, "dot": OTHER}
        | {"diag(A)": BLOCKS, "jordan_block": SIZE_FIRST},
        never=r"\^|:=|\bE_?\{?\d\d|\bzeros\(Int",
        traits=f"{LISTS} {MUTATORS} {REMAINDER}",
    ),
    Language(
        "Sage",
        suffixes=".sage .py",
        only=r"^ *sage:|\w\.<|^from sage\b",
        writes=r"(?<!: )(?<!:)\b[Mm]atrix[(.]|\w_matrix\(|\bMatrixSpace\(|\bjordan_block\(",
        meanings=_ALGEBRA
        | _PYTHON
        | {"A ** k": POWER, "I": IMAGINARY, "jordan_block": EIGENVALUE_FIRST},
        never=r":=|\bE_?\{?\d\d",
        traits=f"{LISTS} {MUTATORS} {REMAINDER}",
    ),
    Language(
        "Julia",
        suffixes=".jl",
        only=r"^julia>|^using [A-Z]",
        writes=rf"{_ROWS}|\b(?:zero_)?matrix\([\w()]+, *(?:\w+, *\w+[,)]|\[[^[])|\bdiagm\(",
        meanings=_DOTTED
        | {"A * B": PRODUCT, "A ^ k": POWER, "A[i, j]": FROM_1, "B = A": SHARED}
        | {"I": IDENTITY, "dot": OTHER},
        never=rf"{_INDEX_0}|:=|\bzeros\(\d+\)|\beye\(|(?<!_)matrix\([\w()]+, *\w+, *\w+\)",
        traits=VIEWS,
    ),
    Language(
        "GAP",
        suffixes=".g .gap .gi",
        only=r"^ *gap>|;;|\b(?:Null|Identity|Transposed|DirectSum|Diagonal)Mat\(",
        writes=rf":=[^;]*{_NESTED}",
        meanings=_ALGEBRA | {"A + 1": ENTRYWISE, "A[i][j]": FROM_1, "B = A": SHARED},
        never=r"\bMatrix\(",
        traits=MUTATORS,
    ),
    Language(
        "Magma",
        suffixes=".magma .mag .m",
        only=r"\w *! *\[|\b(?:ZeroMatrix|DiagonalJoin|MatrixAlgebra)\(",
        writes=r":= *\w*Matrix\((?:GF|[A-Z])",
        meanings=_ALGEBRA | {"A[i][j]": FROM_1, "B = A": COPIED},
    ),
    Language(
        "Maple",
        suffixes=".mpl",
        only=r"\bwith\(LinearAlgebra\)",
        writes=r":= *Matrix\([\[\d]",
        meanings=_ALGEBRA
        | {"A . B": PRODUCT, "A ** k": POWER, "A(i, j)": FROM_1, "B = A": SHARED, "I": IMAGINARY},
        traits=MUTATORS,
    ),
    Language(
        "Mathematica",
        suffixes=".nb .wl .wls .m",
        only=r"^In\[\d+\]:=|\b[A-Z][a-z]{2,}[A-Za-z]*\[[{\w]",
        writes=r"(?<![\w(])(?<!matrix )\{\s*\{",
        meanings=_ENTRYWISE
        | {"A B": ENTRYWISE, "A . B": PRODUCT, "A[[i, j]]": FROM_1, "B = A": COPIED}
        | {"I": IMAGINARY},
    ),
    Language(
        "Maxima",
        suffixes=".mac .wxm",
        only=r"\(%i\d|\w *: *(?:matrix|zeromatrix|ident)\(",
        writes=r"\bmatrix\(\[[^[]",
        meanings=_ENTRYWISE
        | {"A ** k": ENTRYWISE, "A . B": PRODUCT, "A ^^ k": POWER, "B = A": SHARED}
        | {"A[i, j]": FROM_1, "A[i][j]": FROM_1},
        traits=f"{MUTATORS} {COLON}",
    ),
    Language(
        "R",
        suffixes=".r",
        only=r"\w *<-|\bc\(|%[*x]%|\bnrow *=|\bmatrix\(0,|\b[rc]bind\(",
        writes=r"\bdiag\(\d+\)",
        meanings=_ENTRYWISE
        | {"A ** k": ENTRYWISE, "A %*% B": PRODUCT, "A %x% B": KRONECKER}
        | {"A[i, j]": FROM_1, "B = A": COPIED, "diag(A)": DIAGONAL},
        exact_bits=53,
        traits=REMAINDER,
    ),
    Language(
        "gp",
        suffixes=".gp",
        only=r"^\? |\bgp ?>|\bmat(?:id|concat|transpose|diagonal)\(",
        writes=r"\[[^][]*,[^][]*;|\bmatrix\(\d",
        meanings=_ALGEBRA | {"B = A": COPIED, "I": IMAGINARY},
        never=rf"{_INDEX_0}|\b(?:zeros|eye)\(",
        traits=ROWS,
    ),
    Language(
        "Singular",
        suffixes=".sing",
        only=r"^ *(?:> *)?(?:ring \w+ *[=;]|(?:matrix|intmat) +\w+ *\[)",
        writes=r"^ *matrix \w",
        meanings=_ALGEBRA | {"B = A": COPIED},
    ),
    Language(
        "Macaulay2",
        suffixes=".m2",
        only=r"^i\d+ :|\bmatrix ?\{|\bmatrix\((?:[\w/]+, *)?\{\s*\{|\bmutableMatrix\b",
        writes=r"\bid_|\bmap\(",
        meanings={"A * B": PRODUCT, "A ^ k": POWER, "A ** k": KRONECKER, "A ++ B": BLOCKS}
        | {"A + 1": SCALAR, "A_(i, j)": FROM_0, "B = A": SHARED},
        traits=MUTATORS,
    ),
    PAPER,
)


class Authors:
    """The languages that could have written a text. They are found when they are first needed."""

    def __init__(self, text: str = "", file_name: str = "", paper: bool = False) -> None:
        self._text, self._paper = text, paper
        self._suffix = PurePath(file_name.lower().removesuffix(".gz")).suffix

    @functools.cached_property
    def languages(self) -> list[Language]:
        if self._paper:
            return [PAPER]
        outline = re.sub(r"(?<=[-\d\s,]{20})[-\d\s,]{20,}", " 0", self._text)  # of a large file

        def shows(pattern: str) -> bool:
            return bool(pattern and re.search(pattern, outline, re.MULTILINE))

        named = [each for each in LANGUAGES if self._suffix in each.suffixes.split()]
        marked = [each for each in LANGUAGES if shows(each.only)]
        if marked:  # if the suffix disagrees, both are heard
            return marked if any(each in marked for each in named) else marked + named
        possible = [
            each
            for each in named or LANGUAGES
            if (each is PAPER or shows(each.writes)) and not shows(each.never)
        ]
        return possible or named or list(LANGUAGES)

    def readings(self, notation: str) -> dict[str, str]:
        """Return each meaning of a notation, with the first language that gives it."""
        found: dict[str, str] = {}
        for language in self.languages:
            if notation in language.meanings:
                found.setdefault(language.meanings[notation], language.name)
        return found

    def meaning(self, notation: str) -> str:
        """Return the one meaning of a notation, or raise an error that names the readings."""
        found = self.readings(notation)
        if not found:
            names = " or ".join(each.name for each in self.languages[:3])
            raise ValueError(f"{notation} is not read in what seems to come from {names}")
        if len(found) > 1:
            ways = ", and ".join(f"{meaning} in {name}" for meaning, name in found.items())
            raise ValueError(
                f"{notation} is {ways}; show which is meant, by the file's suffix or an import"
            )
        return min(found)

    def agree(self, notation: str, meaning: str) -> bool:
        return [*self.readings(notation)] == [meaning]

    def any_have(self, trait: str) -> bool:
        return any(trait in each.traits.split() for each in self.languages)

    def all_have(self, trait: str) -> bool:
        return all(trait in each.traits.split() for each in self.languages)

    @property
    def exact_bits(self) -> int | None:
        """The length past which the numbers of every one of them go wrong."""
        lengths = [each.exact_bits or 0 for each in self.languages]
        return max(lengths) if all(lengths) else None
