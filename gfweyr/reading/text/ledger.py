"""Keeping account of statements, so that every matrix is counted once and none is lost."""

import re
from collections.abc import Iterator
from typing import Any

from gfweyr.reading import entries
from gfweyr.reading.contents import Contents, Place, RawMatrix, ReadError, Stated, blaming
from gfweyr.reading.entries import Element
from gfweyr.reading.text import dialects, values
from gfweyr.reading.text.evaluator import Evaluator
from gfweyr.reading.text.prose import Prose
from gfweyr.reading.text.records import state_member
from gfweyr.reading.text.syntax import NotRun, kind, parse
from gfweyr.reading.text.values import SCALAR, Block, Ring, Unprinted

_LONG_BLOCK = re.compile(r"([\[{])([^\[\]{}=:]{100,}+)(?=[\]}])")
_REWRITES = [(re.compile(pattern), new) for pattern, new in dialects.REWRITES]
_TARGETS = re.compile(
    r"\s*(?:(?:matrix|intmat|ring|def) +)?([^\W\d][\w.<>, ]*?)\s*(?::=|<-|=(?!=)|: )"
)
_METHOD = re.compile(r"\s*(\w+)\.\w+\(")


class Ledger:
    """Evaluates statements, and enters the matrices that they make."""

    def __init__(self, contents: Contents) -> None:
        self.contents, self.evaluator, self.prose = contents, Evaluator(contents), Prose(contents)
        self._entered: dict[RawMatrix, int] = {}
        self._owed: dict[str, ReadError] = {}  # refusals that a later use or printing would lift
        self._unprinted: dict[str, ReadError] = {}
        self._numbers: list[RawMatrix] = []  # of size 1, which beside larger ones are no matrices
        self.answering = False  # whether what comes next is known to be a program's output
        self.subject = ""  # the name of what the last command printed
        self.typed: list[RawMatrix] = []  # what it may have echoed

    def enter(self, matrix: RawMatrix, name: str = "", start: Place | None = None) -> None:
        """Count a matrix, unless it is only an entered one in another ring."""
        if matrix in self._entered:
            return
        source: Any = matrix.source
        while source is not None and source not in self._entered:
            source = source.source
        found = self.contents.matrices
        if source is None:
            matrix.name, matrix.start = name or matrix.name, start
            self._entered[matrix] = len(found)
            found.append(matrix)
        else:
            at = self._entered[matrix] = self._entered[source]
            matrix.name, matrix.start = name or found[at].name, found[at].start
            found[at] = matrix

    def printed(self, matrices: list[RawMatrix], name: str = "") -> None:
        """Enter matrices that stand as output, under a label or after a command."""
        name = name or self.subject
        for matrix in matrices:
            matrix.echoes = self.typed if not name or name == self.subject else ()
            self.enter(matrix, name if len(matrices) == 1 else "", matrix.start)
        if len(matrices) == 1 and matrices[0].sized and len(matrices[0].rows) == 1:
            self._numbers += matrices if name or self.answering else []
            self.evaluator.bind(name, matrices[0].rows[0][0])
        else:
            self.evaluator.bind(name, matrices[0] if len(matrices) == 1 else matrices)
        self.answered(name)

    def answered(self, name: str = "") -> None:
        """Note that the value of the last command, or of a name, has been shown."""
        self._unprinted.pop(name or self.subject, None)
        self.subject, self.answering = "", False

    def prompt(self) -> None:
        """Begin a new command."""
        if error := self._unprinted.get(""):
            raise error
        self.subject, self.typed, self.answering = "", [], True

    def run(
        self, text: str, line: int, prompted: bool = False, name: str = "", strict: bool = False
    ) -> None:
        """Take one statement. ``name`` is its label, and ``strict`` says that it is no title."""
        self.evaluator.blocks.clear()
        code = self._lifted(text)
        if "<-" in code:
            self.evaluator.bind("<-", None)
        for pattern, new in _REWRITES:
            code = pattern.sub(new, code)
        code = self._lifted(code)
        try:
            if dialects.CHANGES_A_VALUE.search(code):
                raise ReadError(
                    line, f"{_quoted(text)} is code, which is not run; give the entries"
                )
            items = parse(code, line).children
            found = [*self._assignments(items, line)]
        except NotRun as error:
            self._not_run(text, code, line, prompted, strict or bool(name), error)
            return
        for target, value in found:
            if (
                not target
                and not prompted
                and isinstance(value, RawMatrix | Block)
                and len(found) == 1
            ):
                matrix = values.as_matrix(value, line)
                if matrix not in self._entered and matrix.source not in self._entered:
                    matrix.start = line
                    self.printed([matrix], name)
                    continue
            if target or name:
                self._assign(target or name, value, line, quietly=not target)
            else:
                self._unassigned(value, line, prompted)
        if prompted:
            self.typed = [m for _, value in found for m in self._square(value, line)]
            target, value = found[-1]
            self.subject = target or getattr(value, "name", "")

    def _lifted(self, code: str) -> str:
        """Put long brackets aside, so that nothing but their own reader walks through them."""

        def lift(match: re.Match[str]) -> str:
            if match[2].startswith("\0"):
                return match[0]
            self.evaluator.blocks.append(match[2])
            return f"{match[1]}\0{len(self.evaluator.blocks) - 1}" + "\n" * match[2].count("\n")

        return _LONG_BLOCK.sub(lift, code)

    def _assignments(self, items: list[Any], line: int) -> Iterator[tuple[str, Any]]:
        """Yield the value of each item, with the name that it is given or else ""."""
        first = next((k for k, item in enumerate(items) if kind(item) == "assignment"), 0)
        if first and all(kind(item) == "NAME" for item in items[:first]):  # F, a = GF(9)
            *_, right = items[first].children
            names = [*items[:first], _target(items[first].children[0], line)]
            given = [self.evaluator.evaluate(tree, line) for tree in (right, *items[first + 1 :])]
            yield from zip(map(str, names), _spread(given, names, line), strict=True)
            return
        for item in items:
            target = ""
            if kind(item) == "assignment":
                target, item = _target(item.children[0], line), item.children[2]
            value = self.evaluator.evaluate(item, line)
            if target and len(items) > 1:  # A = E12, B = 2A
                self.evaluator.bind(target, value)
            yield target, value

    def _assign(self, name: str, value: Any, line: int, quietly: bool = False) -> None:
        if name in self._owed and name not in self.evaluator.used:
            raise self._owed[name]
        self.evaluator.used.discard(name)
        self._owed.pop(name, None)
        if quietly:
            self.answered(name)
        if isinstance(value, Block) and (len(value.rows) > 1 or len(value.entries) == 1):
            try:
                value = values.as_matrix(value, line)
            except ReadError:
                if value.semicolons:
                    raise
        if isinstance(value, RawMatrix):
            if value in self._entered and value.name != name:
                value = RawMatrix(value.rows, [line], "", None, value.counted, value.largest)
            self.enter(value, name, line)
        elif isinstance(value, Block):
            try:
                values.as_matrix(value, line)
            except ReadError as error:
                self._owed[name] = error
        elif isinstance(value, (*SCALAR, str)):
            self._scalar(name, value, line)
        else:
            self._unassigned(value, line, prompted=True)
        self.evaluator.bind(name, value)

    def _scalar(self, name: str, value: Any, line: int) -> None:
        with blaming(line):
            if state_member(self.evaluator.scope, name, value, line):
                return
        if isinstance(value, str):
            self.prose.title(value, line)
            if dialects.MAY_HOLD_MATRIX.search(value):
                raise ReadError(line, f"the text in {name} may hold a matrix, and is not read")
        elif isinstance(value, Element):
            undefined = any(each not in self.evaluator.scope.names for each in value.symbols)
            if dialects.MATRIX_NAME.fullmatch(name) or (undefined and value.symbols != {name}):
                self._owed[name] = ReadError(line, f"{name} is given no matrix, and is not used")
        else:
            self._numbers.append(RawMatrix([[value]], [line]))
            self.enter(self._numbers[-1], name, line)
            self.contents.scalars.append((name, value))
            if name in ("n", "N", "size") and isinstance(value, int):
                self.contents.sizes.setdefault(value, line)

    def _unassigned(self, value: Any, line: int, prompted: bool) -> None:
        if isinstance(value, str):
            self.prose.title(value, line)
        if not prompted and isinstance(value, Ring):
            self.answered()
        found = [*values.matrices_in(value, line)]
        fresh = [each for each in found if each not in self._entered]
        if prompted or any(each.source in self._entered for each in fresh):
            for matrix in fresh:
                self.enter(matrix, start=line if len(found) == 1 else None)
        elif fresh:
            self.printed(fresh)

    def _square(self, value: Any, line: int) -> list[RawMatrix]:
        """Return the entered matrices that a command's value would print."""
        if isinstance(value, Block):
            return self.contents.matrices[-1:]
        found = self.contents.matrices
        entered = self._entered
        return [found[entered[m]] for m in values.matrices_in(value, line) if m in entered]

    def _not_run(
        self, text: str, code: str, line: int, prompted: bool, strict: bool, error: NotRun
    ) -> None:
        """Refuse a statement that could not be worked out, unless it cannot hold a matrix."""
        targets = _TARGETS.match(code)
        method = _METHOD.match(code)
        changes = method and isinstance(self.evaluator.scope.names.get(method[1]), RawMatrix)
        assigns = targets and (prompted or ": " not in targets[0])
        rest = code[targets.end() :] if targets else ""
        if not prompted and re.fullmatch(r" *\d+(?:[ ,][\w ,=]*)?", rest):
            assigns = None  # a title such as "n = 4, over the rationals"
        suspect = dialects.MAY_HOLD_MATRIX.search(code) or (
            prompted and re.match(r" *-?\d+[ ,;]+-?\d", code)
        )
        if not (
            assigns
            or changes
            or suspect
            or strict
            or (dialects.CONTROL.match(code) and not prompted)
        ):
            self.prose.title(text, line)
            return
        if not prompted:
            if error.place == line and not error.message.startswith(("'", "this ")):
                raise ReadError(line, f"cannot read {_quoted(text)}: {error.message}")
            raise error
        self.prose.title(text, line)
        message = f"{_quoted(text)} is code, which is not run, and its value is never printed"
        self.subject = targets[1].strip() if targets else ""
        self._unprinted[self.subject] = ReadError(line, f"{message} ({error.message})")
        if self.subject:
            self.evaluator.bind(self.subject, Unprinted(self.subject))

    def close(self, commented: bool) -> Contents:
        """Raise what is still owed, and pass over the numbers that stand beside matrices."""
        contents, used = self.contents, self.evaluator.used
        for error in self._unprinted.values():
            raise error
        for name, error in self._owed.items():
            if name not in used:
                raise error
        if defined := self.evaluator.scope.defined:
            contents.fields.insert(0, Stated(min(defined.values()), tuple(defined)))
        self.prose.close(commented)
        if any(not each.sized or len(each.rows) > 1 for each in contents.matrices):
            self._pass_over(self._numbers)
        else:
            contents.scalars.clear()
        return contents

    def _pass_over(self, numbers: list[RawMatrix]) -> None:
        contents, used = self.contents, self.evaluator.used
        for each in numbers:
            if dialects.MATRIX_NAME.fullmatch(each.name) and each.name not in used:
                raise ReadError(each.place, f"{each.name} is a number, where a matrix is expected")
        dropped = set(numbers)
        contents.matrices = [each for each in contents.matrices if each not in dropped]
        contents.scalars = [each for each in contents.scalars if each[0] not in used]


def _quoted(text: str) -> str:
    shown = " ".join(text[:200].split())
    return repr(shown if len(shown) <= 50 else f"{shown[:47]}...")


def _target(tree: Any, line: int) -> str:
    if kind(tree) == "member":
        return str(tree.children[1][1:])
    if kind(tree) not in ("NAME", "STRING"):
        raise NotRun(line, "only a name can be given a value")
    return str(tree).strip("\"'")


def _spread(given: list[Any], names: list[str], line: int) -> list[Any]:
    """Share values among names. A ring gives itself, and then its generators."""
    if len(given) == 1 and isinstance(ring := given[0], Ring):
        if ring.variables:
            return [
                ring._replace(variables=tuple(names[1:])),
                *(Element("variable", str(x)) for x in names[1:]),
            ]
        given = [ring, ring.generator or entries.ONE]
    elif len(given) == 1 and isinstance(given[0], list | Block):
        given = given[0] if isinstance(given[0], list) else given[0].entries
    if len(given) != len(names):
        raise NotRun(line, f"{len(names)} names are given {len(given)} value(s)")
    return given
