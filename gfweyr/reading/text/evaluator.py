"""Working out the value of a parse tree, within limits on depth and size."""

import functools
import re
from typing import Any

from gfweyr.fields.numbers import is_number, parse_number
from gfweyr.reading import entries
from gfweyr.reading.contents import Contents, RawMatrix, ReadError, Units, blaming
from gfweyr.reading.entries import MAX_DEPTH, ONE, Element, Entry
from gfweyr.reading.text import field_calls, functions, values
from gfweyr.reading.text.calls import Call, Scope, into
from gfweyr.reading.text.dialects import GENERATOR, GREEK, IDENTITY, UNIT_NAME
from gfweyr.reading.text.functions import CONSTANTS, FUNCTIONS
from gfweyr.reading.text.records import record
from gfweyr.reading.text.syntax import NotRun, integers, kind, parse, split_cells
from gfweyr.reading.text.values import SCALAR, Block, Ring, Unprinted, as_matrix

_SIMPLE_CALL = re.compile(r"(Mod|ZmodpZObj|Fraction|Rational)\( ?(-?\d{1,400}), ?(\d{1,400}) ?\)")
_VARIABLES = re.compile(r"\[\s*(['\"]?[a-z]\w*['\"]?(\s*(,|\.\.)\s*['\"]?[a-z]\w*['\"]?)*)?\s*\]")
_parsed = functools.lru_cache(2**12)(lambda text: parse(text, 1))


class Evaluator:
    """Each rule of the grammar has a method, which takes the rule's children."""

    def __init__(self, contents: Contents) -> None:
        self.contents, self.scope = contents, Scope(contents)
        self.blocks: list[str] = []  # long brackets, which a statement names by number
        self.used: set[str] = set()
        self.line = self._first_line = 1
        self._depth = 0
        self._cells: dict[str, Any] = {}

    def bind(self, name: str, value: Any) -> None:
        self.scope.names[name] = value
        self._cells.clear()

    def evaluate(self, tree: Any, line: int) -> Any:
        """Return the value of a tree from a text that starts on ``line``."""
        outer, self._first_line, self.line = self._first_line, line, line
        try:
            return self.value(tree)
        except ReadError:
            raise
        except ValueError as error:
            raise ReadError(self.line, str(error)) from None
        finally:
            self._first_line = outer

    def value(self, tree: Any) -> Any:
        if isinstance(tree, str):
            self.line = self._first_line + tree.line - 1  # type: ignore[attr-defined]
            return getattr(self, f"_{kind(tree).lower()}")(str(tree))
        if self._depth > 2 * MAX_DEPTH:
            raise ValueError("this expression is nested too deeply")
        self._depth += 1
        try:
            return getattr(self, f"_{tree.data}")(*tree.children)
        finally:
            self._depth -= 1

    def cells(self, cells: list[Any], line: int) -> list[Any]:
        """Return the values of a row's cells, working out each different one once."""
        known = self._cells
        with blaming(line):
            for cell in dict.fromkeys(cells):
                if cell not in known:
                    known[cell] = self._cell(cell, line) if isinstance(cell, str) else cell
        return [known[cell] for cell in cells]

    def _cell(self, text: str, line: int) -> Any:
        if len(text) > 2 and text[0] == text[-1] in "'\"" and is_number(text[1:-1]):
            text = text[1:-1]
        if is_number(text):
            return parse_number(text)
        if match := _SIMPLE_CALL.fullmatch(text):  # over a large field, few of these are alike
            name, *numbers = match.groups()
            return FUNCTIONS[name](Call(self.scope, name, [*map(int, numbers)], {}, line))
        try:
            (tree,) = _parsed(text).children
            return self.evaluate(tree, line)
        except (NotRun, ValueError) as error:
            if isinstance(error, ReadError) and not isinstance(error, NotRun):
                raise ReadError(line, error.message) from None
            raise NotRun(line, f"{text!r:.40} is not a number or a field element") from None

    def _number(self, text: str) -> Entry:
        return parse_number(text)

    def _string(self, text: str) -> Any:
        return parse_number(text[1:-1]) if is_number(text[1:-1]) else text[1:-1]

    def _name(self, name: str) -> Any:
        names = self.scope.names
        letter, exponent = entries.split_power(name)
        if name in names:
            self.used.add(name)
            return names[name]
        if match := UNIT_NAME.fullmatch(name):
            digits = match["digits"]
            if digits and len(digits) > 2:
                raise ValueError(
                    f"{name:.20} may be E({digits[0]},{digits[1:9]}) or "
                    f"E({digits[:2]},{digits[2:9]}); write a comma"
                )
            return self._apply("E", [*map(int, digits or (match["row"], match["column"]))])
        if match := IDENTITY.fullmatch(name):
            size = int(match[2]) if match[2] else None
            return Call(self.scope, name, [], {}, self.line).units(
                Units({}, +(match[1] != "O")), size
            )
        if isinstance(names.get(letter), Element):
            return entries.power(self._name(letter), exponent)
        if GENERATOR.fullmatch(name):
            return Element("symbol", GREEK.get(name.lstrip("\\"), name))
        if name in CONSTANTS:
            return CONSTANTS[name]
        raise NotRun(self.line, f"{name:.40} is not defined")

    def _block(self, text: str) -> Any:
        opener, body, line = text[0], text[1:-1], self.line
        if body.startswith("\0"):
            body = self.blocks[int(body[1:])]
        rows: list[list[Any]] = []
        lines: list[int] = []
        plain = [(at, row) for at, each in enumerate(body.split("\n")) for row in each.split(";")]
        for at, row in plain:  # rows of integers, the bulk of any large file
            row = row.strip().removesuffix(",")
            if (found := integers(row.split("," if "," in row else None))) is None:
                rows, lines = self._rows(body, line)
                break
            rows += [found] * bool(found)
            lines += [line + at] * bool(found)
        self.line = line
        if all(issubclass(each, SCALAR) for row in rows for each in set(map(type, row))):
            return Block(rows, lines or [line], ";" in body, opener)
        if opener == "[" and (";" in body or (len(rows) > 1 and "," not in body)):
            raise ReadError(line, "a matrix of blocks is not read; write its entries out")
        return values.listed([value for row in rows for value in row], line, opener)

    def _rows(self, body: str, line: int) -> tuple[list[list[Any]], list[int]]:
        rows: list[list[Any]] = []
        lines: list[int] = []
        row: list[str] = []
        last = ";"
        for token in [*split_cells(body), ";"]:
            if token == "," and last in (",", ";"):
                raise ReadError(line, "an entry is missing before a comma")
            if token in (";", "\n") and row:
                rows.append(self.cells(row, lines[-1]))
                row = []
            elif token not in (",", ";", "\n"):
                lines += [line] * (not row)
                row.append(token)
            line += "\n" in token and token.count("\n")
            last = last if token == "\n" else token
        return rows, lines

    def _bracket(self, opener: Any, *rest: Any) -> Any:
        line = self._first_line + opener.line - 1
        items = [item for item in rest[:-1] if kind(item) != "SEMICOLON"]
        if items and all(kind(item) == "assignment" for item in items):
            return record(self.scope, items, self.value, line)
        found: list[Any] = []
        for item in items:
            adjacent = kind(item) == "brackets" and len(items) == 1
            found += map(self.value, item.children if adjacent else [item])
        result = values.listed(found, line, str(opener))
        if opener == "[" and ";" in rest and not isinstance(result, RawMatrix):
            raise ReadError(line, "a matrix of blocks is not read; write its entries out")
        return result

    def _brackets(self, first: Any, *more: Any) -> Any:
        if more:
            raise NotRun(self.line, "brackets side by side may be a product or a list")
        return self.value(first)

    def _group(self, *items: Any) -> Any:
        found = [*map(self.value, items)]
        return found[0] if len(found) == 1 else values.listed(found, self.line, "(")

    def _assignment(self, *_: Any) -> Any:
        raise NotRun(self.line, "an assignment or a range cannot stand here")

    def _signed(self, sign: str, operand: Any) -> Any:
        return self._times(-1 if sign == "-" else 1, self.value(operand))

    def _exponent(self, *parts: Any) -> Any:
        return self._signed(*parts) if len(parts) == 2 else self.value(parts[0])

    def _sum(self, first: Any, *rest: Any) -> Any:
        terms = [self.value(first), *map(self._signed, rest[::2], rest[1::2])]
        if all(isinstance(term, SCALAR) for term in terms):
            return entries.total(terms)
        if any(isinstance(term, SCALAR) for term in terms):
            raise NotRun(self.line, "a number is added to a matrix; for a multiple of I, write I")
        return values.summed(self.contents, [as_matrix(term, self.line) for term in terms])

    def _term(self, first: Any, *rest: Any) -> Any:
        if (name := self._function(first)) and kind(rest[0]) != "TIMES":  # Macaulay2's print A
            return self._apply(name, [self._term(*rest) if rest[1:] else self.value(rest[0])])
        found, operator = self.value(first), ""
        for part in rest:
            if kind(part) == "TIMES":
                operator = str(part)
            elif operator in ("", "!") and isinstance(found, Ring):
                found, operator = self._in_ring(found, part), ""
            else:
                found, operator = self._combine(found, operator, self.value(part)), ""
        return found

    def _combine(self, left: Any, operator: str, right: Any) -> Any:
        if operator == "%":
            return self._apply("mod", [left, right])
        if operator == "/" and isinstance(left, Ring):
            if isinstance(right, int):
                return self._apply("Zmod", [right])
            field = field_calls.extended(left.field, right, self.line)
            for name in left.variables:
                self.bind(name, entries.ROOT)
            return Ring(self.scope.define(field, self.line))
        if operator in ("/", "//"):
            if not isinstance(right, SCALAR) or (operator == "//" and not isinstance(left, int)):
                raise NotRun(self.line, "only a division by a number is read")
            right = entries.power(right, -1)
        return self._times(left, right)

    def _times(self, left: Any, right: Any) -> Any:
        factor, other = (left, right) if isinstance(left, SCALAR) else (right, left)
        if not isinstance(factor, SCALAR):
            raise NotRun(self.line, "matrices are not multiplied, since systems differ on how")
        if isinstance(other, SCALAR):
            return other if factor == 1 else entries.product(factor, other)
        if isinstance(other, list):
            return [self._times(factor, as_matrix(each, self.line)) for each in other]
        if isinstance(other, Block) and len(other.rows) == 1 < len(other.entries):
            row = [entries.product(factor, entry) for entry in other.entries]
            return other._replace(rows=[row])
        return values.scaled(self.contents, factor, as_matrix(other, self.line))

    def _power(self, base: Any, _: str, raised: Any) -> Any:
        if raised.children[-1] in ("T", "t", "top"):
            return self._transposed(base)
        factor: Entry = 1
        if kind(base) == "call" and not self._function(base.children[0]):
            head, base = self.value(base.children[0]), base.children[1]  # a(a + 1)^2
            if not isinstance(head, SCALAR):
                return self._raised(self._called(head, base), self.value(raised))
            factor = head
        found = self._raised(self.value(base), self.value(raised))
        return found if factor == 1 else self._times(factor, found)

    def _raised(self, base: Any, exponent: Any) -> Any:
        if isinstance(exponent, Ring):  # Macaulay2's A ** kk
            return into(self.scope, exponent, as_matrix(base, self.line), self.line)
        if not isinstance(exponent, int) or not isinstance(base, (*SCALAR, Ring)):
            raise NotRun(self.line, "only whole powers of numbers and field elements are read")
        if isinstance(base, Ring):
            return base._replace(size=exponent)
        known = isinstance(base, Element) and not base.symbols
        return ONE if known and not exponent else entries.power(base, exponent)

    def _transposed(self, operand: Any, _: str = "") -> Any:
        return self._apply("transpose", [self.value(operand)])

    def _member(self, owner: Any, member: str) -> Any:
        if member in (".T", ".mT"):
            return self._transposed(owner)
        if member in (".1", ".0"):
            return self._apply("gen", [Ring() if owner == "$" else self.value(owner)])
        raise NotRun(self.line, f"{member:.40} is not read")

    def _function(self, tree: Any) -> str | None:
        """Return the name of the function that a tree names, with any module in front of it."""
        if kind(tree) == "NAME":
            shadowed = tree in self.scope.names and not isinstance(self.scope.names[tree], SCALAR)
            return str(tree) if tree in FUNCTIONS and not shadowed else None
        if kind(tree) == "member" and tree.children[1][1:] in FUNCTIONS:
            owner = tree.children[0]
            if kind(owner) == "NAME" and owner not in self.scope.names:
                return "".join(tree.children)
        return None

    def _call(self, head: Any, argument: Any) -> Any:
        name, first = self._function(head), []
        if name is None and kind(head) == "member":  # a method
            name, first = str(head.children[1]), [self.value(head.children[0])]
        if name is None:
            if head == "rec":
                return record(self.scope, argument.children, self.value, self.line)
            return self._called(self.value(head), argument)
        if kind(argument) == "brackets":  # matrix{{1, 2}, {3, 4}}, E[1, 3] and eye[4]
            value = self.value(argument)
            spread = isinstance(value, Block) and name in ("E", "e", "IdentityMatrix")
            return self._apply(name, value.entries if spread else [value])
        arguments, keywords = self._arguments(argument.children)
        return self._apply(name, [*first, *arguments], keywords)

    def _arguments(self, trees: list[Any]) -> tuple[list[Any], dict[str, Any]]:
        arguments, keywords = [], {}
        for tree in trees:
            if kind(tree) != "assignment":
                arguments.append(self.value(tree))
                continue
            key, _, value = tree.children
            if key in functions.KEYWORDS and not (key == "order" and kind(value) == "NAME"):
                keywords[str(key)] = self.value(value)
            elif key not in functions.IDLE_KEYWORDS and key != "order":
                raise NotRun(self.line, "a keyword argument here is not known")
        return arguments, keywords

    def _apply(self, name: str, arguments: list[Any], keywords: Any = None) -> Any:
        if (function := FUNCTIONS.get(name.rpartition(".")[2])) is None:
            raise NotRun(self.line, f"{name:.40} is not read")
        if function is not FUNCTIONS["print"] and any(isinstance(x, Unprinted) for x in arguments):
            raise NotRun(self.line, "it uses a value that is not known")
        return function(Call(self.scope, name, arguments, keywords or {}, self.line))

    def _called(self, head: Any, argument: Any) -> Any:
        if isinstance(head, Ring):
            return self._in_ring(head, argument)
        if not isinstance(head, SCALAR):
            raise NotRun(self.line, "an index or a product of matrices is not read")
        return self._times(head, self.value(argument))

    def _in_ring(self, ring: Ring, tree: Any) -> Any:
        """Read ``F(3)``, ``F![1, 2, 3, 4]``, ``F[1 2; 3 4]`` and the polynomial ring ``F[x]``."""
        if kind(tree) == "brackets" and _VARIABLES.fullmatch(text := str(tree.children[0])):
            variables = tuple(re.findall(r"[a-z]\w*", text)) or ("x",)
            for name in variables if text[1:-1].strip() else ():
                self.bind(name, Element("variable", name))
            return Ring(ring.field, variables=variables)
        value = self.value(tree)
        if ring.size is not None:
            return self._apply("matrix", [ring, value])
        if isinstance(value, SCALAR):
            if ring.codes and ring.generator:
                raise NotRun(self.line, "write galois's integer alone")
            return self._times(self._apply("One", [ring]), value)
        # Only galois calls a field on a whole array.
        coding = ring._replace(codes=True) if kind(tree) == "group" else ring
        return self._apply("matrix", [coding, value])
