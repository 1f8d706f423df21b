"""Bracketed matrices: MATLAB's ``[1 2; 3 4]``, and nested lists in any of the usual dialects."""

import re
from itertools import groupby
from typing import Any, NamedTuple

from gfweyr.formats.entries import NUMBER, RawMatrix, ReadError, entry_at, square_matrix

# Constructors that leave their entries as they are, with the ring and sizes that may come first.
CONSTRUCTOR = (
    r"(?:(?:\w+\.)?(?:array|[Mm]atrix|ImmutableMatrix|GF(?:\([\d^*, ]+\))?|u?int\d+|sym|double)\( *"
    r"(?:(?:GF\([\d^*]+\)|QQ|ZZ|\d+) *, *)*)"
)
CLOSER = r"(?:,\s*(?:dtype|order|datatype|storage|shape) *= *(?:\[\]|[\w.^]+))*\s*\)"

_TOKEN = re.compile(
    rf"""(?P<skip>[ \t|]+|\.\.\. *\n|{CONSTRUCTOR}(?=\s*[\[{{])|{CLOSER}|(?<=\n)\[[-+]{{2,}}\])
    |(?P<open>[\[{{])|(?P<close>[\]}}])|(?P<mark>[,;\n])
    |(?P<quote>["']?)(?P<number>{NUMBER})(?P=quote)(?=[\s,;\]}}|]|\.\.\.|$)
    |(?P<other>[^\s,;\[\]{{}}]+|\s)""".replace("\n    ", ""),
    re.ASCII,
)
_DEEPEST = 8


class Bracket(NamedTuple):
    """What lies between a pair of brackets: entries, brackets and marks, each with its line."""

    opener: str
    line: int
    items: list[tuple[Any, int]]

    @property
    def children(self) -> list["Bracket"]:
        return [item for item, _ in self.items if isinstance(item, Bracket)]

    @property
    def entries(self) -> list[Any]:
        return [item for item, _ in self.items if not isinstance(item, str | Bracket)]

    def has(self, mark: str) -> bool:
        return any(item == mark for item, _ in self.items)


def parse_bracket(text: str, position: int, line: int) -> tuple[Bracket, int]:
    """Parse the bracket that opens at ``position``. Return it and the position after it."""
    stack: list[Bracket] = []
    for token in _TOKEN.finditer(text, position):
        if token["open"]:
            if len(stack) == _DEEPEST:
                raise ReadError(line, "brackets are nested too deeply")
            stack.append(Bracket(token[0], line, []))
        elif token["close"]:
            done = stack.pop()
            if done.opener + token[0] not in ("[]", "{}"):
                raise ReadError(line, f"{token[0]} closes the {done.opener} of line {done.line}")
            if done.children and done.entries:
                raise ReadError(done.line, "a bracket holds both numbers and other brackets")
            if not stack:
                return done, token.end()
            stack[-1].items.append((done, done.line))
        elif token["mark"]:
            items = stack[-1].items
            if token[0] == "," and (not items or items[-1][0] in (",", ";")):
                raise ReadError(line, "an entry is missing before a comma")
            items.append((token[0], line))
        elif not token["skip"]:
            stack[-1].items.append((entry_at(token["number"] or token[0], line), line))
        line += token[0].count("\n")
    raise ReadError(stack[0].line, f"this {stack[0].opener} is never closed")


def split_rows(bracket: Bracket) -> tuple[list[list[Any]], list[int]]:
    """Split a flat bracket as MATLAB does, at semicolons and line ends."""
    rows, lines = [], []
    for is_break, group in groupby(bracket.items, lambda item: item[0] in (";", "\n")):
        if not is_break and (entries := [each for each in group if each[0] != ","]):
            rows.append([entry for entry, _ in entries])
            lines.append(entries[0][1])
    return rows, lines


def _is_row(child: Bracket, parent: Bracket) -> bool:
    in_cell_array = parent.opener == "{" and child.opener == "["
    return not child.children and not child.has(";") and not in_cell_array


def matrices_in(bracket: Bracket, name: str) -> list[RawMatrix]:
    """Return the matrices in a bracket, which is one matrix or a list of them."""
    children = bracket.children
    if not children:
        if not bracket.entries:
            raise ReadError(bracket.line, "the matrix is empty")
        return [square_matrix(name, *split_rows(bracket))]
    if not all(_is_row(child, bracket) for child in children):
        return [matrix for child in children for matrix in matrices_in(child, "")]
    rows, lines = [child.entries for child in children], [child.line for child in children]
    across = lines.count(lines[0])
    # Sage prints a list of matrices side by side, with no commas inside the rows.
    side_by_side = lines[::across] == lines[across - 1 :: across] == sorted(set(lines))
    if side_by_side and len(rows) == across * len(rows[0]) and not children[0].has(","):
        label = name if across == 1 else ""
        return [square_matrix(label, rows[k::across], lines[k::across]) for k in range(across)]
    return [square_matrix(name, rows, lines)]
