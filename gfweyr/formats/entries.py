"""Single entries, and matrices as they stand in a file before any field is chosen."""

import re
from fractions import Fraction
from typing import Any, NamedTuple

_DECIMAL = r"(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?"
# GAP breaks a long line between any two tokens.
_GAP_TERM = r"(?:(\d+)\s*\*\s*)?Z\(\s*(\d+)(?:\s*[\^,]\s*(\d+))?\s*\)(?:\s*\^\s*(\d+))?"
_GAP_SUM = rf"{_GAP_TERM}(?:\s*\+\s*{_GAP_TERM})*"
_GAP_RESIDUE = r"ZmodpZObj\(\s*(\d+),\s*(\d+)\s*\)"
_CALL = r"(?:Fraction|Rational)\((-?\d+), ?(\d+)\)"
_UNNAMED = re.compile(r"(?<!\\)\((?!\?)")

NUMBER = _UNNAMED.sub(
    "(?:",
    rf"(?:{_GAP_SUM}|{_GAP_RESIDUE}|{_CALL}|[+-]?{_DECIMAL}(?: ?/ ?-?\d+)?)",
)
"""A pattern, with no groups, for whatever ``parse_entry`` can judge."""

_IS_NUMBER = re.compile(NUMBER, re.ASCII)
_FLOAT = re.compile(r"[+-]?(\d*)\.?(\d*)(?:[eE]([+-]?\d+))?", re.ASCII)
_MAX_DIGITS = 4000


class GapElement(NamedTuple):
    """A sum of terms ``coefficient * Z(order) ** exponent``, in GAP's notation."""

    terms: tuple[tuple[int, int, int], ...]  # coefficient, order, exponent


Entry = int | Fraction | GapElement


class RawMatrix(NamedTuple):
    """Rows as read, with a description of where each stands."""

    name: str
    rows: list[list[Any]]
    places: list[str]
    order: int | None = None  # of the field, where the text names one


class ReadError(ValueError):
    """A fault at a place in a file. The reader of the file puts the file's name in front."""

    def __init__(self, place: int | str, message: str) -> None:
        super().__init__(f"{f'line {place}' if isinstance(place, int) else place}: {message}")


def is_number(text: str) -> bool:
    return _IS_NUMBER.fullmatch(text) is not None


def _whole_float(text: str) -> int:
    match = _FLOAT.fullmatch(text)
    assert match is not None
    decimals, exponent = len(match[2]), int(match[3] or 0)
    value = Fraction(text) if abs(exponent) < 400 else Fraction(2**53 if exponent > 0 else 0.5)
    if value.denominator != 1:
        raise ValueError(f"{text} is a decimal, so not exact; write a fraction such as 1/3")
    # 1.2345679e+08 was rounded when it was printed, but 1e3 and 2.5e3 were typed.
    if abs(value) >= 2**53 or exponent > decimals > 1:
        raise ValueError(f"{text} is too large a float to be exact; write out all its digits")
    return value.numerator


def parse_number(text: str) -> int | Fraction:
    """Return the exact value of an integer, a fraction, or a float that is a whole number."""
    entry = parse_entry(text)
    if isinstance(entry, GapElement):
        raise ValueError(f"{text} is not a rational number")
    return entry


def parse_entry(text: str) -> Entry:
    """Return a number, or an element as GAP prints it."""
    if len(text) > _MAX_DIGITS or not is_number(text):
        raise ValueError(f"{text!r:.40} is not an integer or a fraction")
    if text.lstrip("+-").isdigit():
        return int(text)
    if match := re.fullmatch(_GAP_RESIDUE, text):
        return GapElement(((int(match[1]), int(match[2]), 0),))
    if terms := re.findall(_GAP_TERM, text):
        if any(len(base) * int(degree or 1) > 2000 for _, base, degree, _ in terms):
            raise ValueError(f"{text:.40} names too large a field")
        return GapElement(
            tuple((int(c or 1), int(p) ** int(d or 1), int(k or 1)) for c, p, d, k in terms)
        )
    if match := re.fullmatch(_CALL, text) or re.fullmatch(r"(.*?) ?/ ?(.*)", text):
        if not int(match[2]):
            raise ValueError(f"the denominator of {text} is zero")
        return Fraction(parse_number(match[1]), int(match[2]))
    return _whole_float(text)


def entry_at(text: str, place: int | str) -> Entry:
    """Parse an entry, blaming a line or another place for any fault."""
    try:
        return parse_entry(text)
    except ValueError as error:
        raise ReadError(place, str(error)) from None


def times_one(entry: Entry, order: int) -> Entry:
    """Return GAP's ``entry * Z(order)^0``, in which an integer counts ones and codes nothing."""
    return GapElement(((entry, order, 0),)) if isinstance(entry, int) else entry


def check_rectangular(rows: list[list[Any]], places: list[str]) -> None:
    for row, place in zip(rows, places, strict=True):
        if len(row) != len(rows[0]):
            raise ReadError(
                place, f"ragged row: {len(row)} entries, but the first row has {len(rows[0])}"
            )


def square_matrix(name: str, rows: list[list[Any]], lines: list[int]) -> RawMatrix:
    """Return the rows that stand on some lines as a matrix, if they are square."""
    places = [f"line {line}" for line in lines]
    check_rectangular(rows, places)
    if len(rows) != len(rows[0]):
        shape = f"{len(rows)} x {len(rows[0])}"
        raise ReadError(places[0], f"{name or 'the matrix'} is {shape}, which is not square")
    return RawMatrix(name, rows, places)
