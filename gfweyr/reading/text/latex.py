"""LaTeX: finding the formulas that define matrices, and putting them in the grammar's notation."""

import re
from collections.abc import Iterator

from gfweyr.fields.spec import FIELD_COMMENT
from gfweyr.reading.contents import ReadError
from gfweyr.reading.text import dialects
from gfweyr.reading.text.ledger import Ledger

_ENVIRONMENT = r"\w*(?:[Mm]atrix|[Aa]rray|[Tt]abular)\*?"
_BEGIN = re.compile(rf"\\begin\s*\{{(?!eqnarray|subarray)({_ENVIRONMENT})\}}")
_SIGNS = re.compile(
    r"\\begin\s*\{|\\\[|\\\(|\$\$|(?<![^\s(])\$[\w\\][^$\n]*\$|\\(?:documentclass|[dt]?frac|q?quad|cdot)\b"
)
_ARGUMENTS = re.compile(r"\s*\[[^\]\n]{0,200}\]")
_COLUMNS = re.compile(r"\s*\{(?:[^{}]|\{[^{}]*\})*\}")
_SPACE = r"\\[,;:! ]|~|\\(?:display|script|text)style|\\(?:no(?:number|tag|indent))"
_RULES = r"\\(?:h(?:dash)?line|Hline|(?:top|mid|bottom)rule)"
_IDLE = re.compile(
    rf"{_SPACE}|{_RULES}|\\(?:cline|h?phantom|label|tag|color|textcolor|cellcolor)\s*\{{[^{{}}]*\}}"
    r"|\\(?:left|right|[bB]igg?[lr]?)\b\.?|\\(?:math(?:bf|rm|it|sf)|boldsymbol|bm|operatorname)\b"
)
_FRACTION = re.compile(
    r"\\[dt]?frac\s*(?:\{((?:[^{}]|\{[^{}]*\})*)\}|(\d))\s*(?:\{((?:[^{}]|\{[^{}]*\})*)\}|(\d))"
)
_BLANKS = re.compile(r"\\multicolumn\s*\{(\d{1,3})\}\s*\{[^{}]*\}\s*\{\s*\}")
_MATHEMATICS = (
    r"(?:equation|align(?:at|ed)?|gather(?:ed)?|multline|eqnarray|split|(?:display)?math|flalign"
    r"|cases)\*?"
)
_TOKEN = re.compile(
    rf"(?P<open>\\\[|\\\(|\\begin\s*\{{{_MATHEMATICS}\}})|(?P<close>\\\]|\\\)|\\end\s*\{{{_MATHEMATICS}\}})"
    r"|(?P<dollar>\$\$?)|(?P<matrix>\x01\d+\x02)"
    r"|(?P<stop>\\\\(?:\[[^\]\n]*\])?|\\q?quad|\\[{}]|\\[lr]angle|\\item|\\(?:text|mbox|intertext)\w*\s*\{(?!diag)[^{}]*\}"
    r"|\\(?:begin|end)\s*\{[^{}]*\}|\\(?:in|subset(?:eq)?)\b|;|\.(?!\d))"
    r"|(?P<command>\\[a-zA-Z]+|\\.)|(?P<word>(?!diag)[A-Za-z]{2,})|(?P<comma>,)|(?P<end>\n)|(?P<other>diag|.)"
)
_NAME = re.compile(r"[A-Za-z](?:_\w+)?")
_DESCRIBED = re.compile(r"[$\s]*(?:\\\))?\s*(?:is|be|denotes?|stands|means|has)\b")
_HOLDS_MATRIX = re.compile(
    rf"\x01|{dialects.UNIT.pattern}|\d[Ee]\d\d|\bdiag\b|\d *& *-?\d"
    r"|(?<!\w)[\[{]\s*-?\d+[ ,]+-?\d.*[;\]}]\s*[-\d,]"
)


def is_latex(text: str) -> bool:
    return ("\\" in text or "$" in text) and _SIGNS.search(
        re.sub(r"(?<!\\)%.*|^\s*(?:#|\\\\ ).*", "", text, flags=re.MULTILINE)
    ) is not None


def _expression(text: str, line: int) -> str:
    """Return a formula or a cell without its typesetting."""
    if "\\" not in text and "{" not in text:
        return text
    if re.search(r"\d\s*\\[dt]?frac", text):
        raise ReadError(line, f"{text.strip()!r:.40} is a mixed number; write one fraction")
    text = _FRACTION.sub(lambda m: f"(({m[1] or m[2]})/({m[3] or m[4]}))", text)
    text = re.sub(r"\(\((-?\d+)\)/\((\d+)\)\)(?!\s*\^)", r"\1/\2", text)
    text = re.sub(r"\\(?:cdot|times)\b", "*", text)
    text = re.sub(r"\\(?:pmod|bmod|mod)\s*\{?\s*(\w+)\s*\}?", r" mod \1", text)
    text = re.sub(r"\^\s*\{?\s*(?:\\top|\\intercal|\{?[Tt]\}?)\s*\}?", "^T", text)
    text = re.sub(r"(?:\\text\s*|\\)?\{?\bdiag\}?", "diag", text)
    text = re.sub(
        r"([Ee])\}?_\{\s*(\d+)\s*[, ]\s*(\d+)\s*\}",
        r"\1(\2,\3)",
        re.sub(r"\{([A-Za-z])\}(?=_)", r"\1", text),
    )
    text = re.sub(r"_\{\s*(\w+)\s*\}", r"_\1", text)
    text = re.sub(r"(?<![\w^_}])\{\s*([A-Za-z]+)\s*\}", r"\1", text)
    return text.replace("{", "(").replace("}", ")").replace("\\alpha", " \\alpha ")


def _cell(text: str, line: int) -> str:
    text = " ".join(_expression(text.replace("$", ""), line).split())
    if text in ("", "*", "()"):
        return "0"
    if re.search(r"[,;\x01]|\d \d", text):
        raise ReadError(line, f"{text!r:.40} is not a number or a field element")
    return text.replace(" ", "")


def _brackets(body: str, line: int) -> str:
    """Return the body of an environment as MATLAB would write it, on the same lines."""
    rows = []
    for piece in re.split(r"\\\\(?:\[[^\]\n]*\])?|\\cr\b", body):
        text = _BLANKS.sub(lambda m: "&" * (int(m[1]) - 1), _IDLE.sub(" ", piece))
        leading = text[: len(text) - len(text.lstrip())].count("\n")
        cells = text.split("&") if text.strip() else []
        known = {cell: _cell(cell, line + leading) for cell in set(cells)}
        row = ",".join(map(known.__getitem__, cells))
        rows.append("\n" * leading + row + ";" + "\n" * (piece.count("\n") - leading))
        line += piece.count("\n")
    return f"([{''.join(rows)}])"


def _lifted(text: str) -> tuple[str, list[str]]:
    """Replace each matrix environment by a numbered mark. Return the text and the matrices."""
    kept, matrices, position, line = [], [], 0, 1
    while begin := _BEGIN.search(text, position):
        line += text.count("\n", position, begin.start())
        kept.append(text[position : begin.start()])
        start, columns = begin.end(), "matrix" not in begin[1].lower()
        for argument in (_ARGUMENTS, *[_COLUMNS, _ARGUMENTS] * columns):
            start = match.end() if (match := argument.match(text, start)) else start
        if re.search(r"(?:first|last)-(?:row|col)", text[begin.end() : start]):
            raise ReadError(line, "a row or column of labels is not read; remove it")
        end = re.compile(rf"\\end\s*\{{{re.escape(begin[1])}\}}").search(text, start)
        if not end:
            raise ReadError(line, f"{begin[0]} is never ended")
        body, lines = text[start : end.start()], text.count("\n", begin.start(), start)
        inner = _BEGIN.search(body)
        if "=" in body or (inner and not _IDLE.sub("", body[: inner.start()]).strip()):
            # An array that only lays out equations, or brackets that only wrap an array.
            kept.append("\n" * lines)
            position, line = start, line + lines
            continue
        matrices.append("\n" * lines + _brackets(body, line + lines))
        kept.append(f"\x01{len(matrices) - 1}\x02" + "\x03" * matrices[-1].count("\n"))
        position, line = end.end(), line + text.count("\n", begin.start(), end.end())
    return "".join([*kept, text[position:]]), matrices


def _formulas(text: str) -> Iterator[tuple[str, int, int, bool]]:
    """Yield each piece between two separators: its text, line, end, and whether it is in math."""
    pieces: list[str] = []
    line = start = 1
    inside = depth = 0
    for token in _TOKEN.finditer(text + "\n\\]"):
        kind, word = token.lastgroup, token[0]
        ends = kind in ("open", "close", "dollar") or (
            depth <= 0 and (kind in ("stop", "comma") or (not inside and kind in ("word", "end")))
        )
        if (
            ends
            and kind in ("stop", "end")
            and pieces
            and re.fullmatch(r"\\\\.*|\\q?quad|\n", word)
        ):
            # A sum may go on after a break.
            after = re.compile(r"(?:\s|&|\\q?quad|\{\})*[-+=]").match(text, token.end())
            ends = not (after or re.search(r"[-+=]\s*$", "".join(pieces[-8:])))
            word = "\n" * word.count("\n") or " "
        if ends:
            if formula := "".join(pieces).strip():
                yield formula, start, token.start(), bool(inside)
            pieces, depth = [], 0
            inside = {"open": inside + 1, "close": max(0, inside - 1), "dollar": +(not inside)}.get(
                kind or "", inside
            )
        elif pieces or word.strip():
            start = start if pieces else line
            pieces.append(word)
            depth += (
                (word in "([{") - (word in ")]}")
                if inside or word != "{" or pieces[-2:-1] == ["_"]
                else 0
            )
        line += token[0].count("\n") + (word == "\x03")


def read_latex(text: str, ledger: Ledger) -> None:
    """Enter every matrix. A formula that may define one, and cannot be worked out, is refused."""
    for line, each in enumerate(text.split("\n"), 1):
        if FIELD_COMMENT not in each and "&" not in each:
            ledger.prose.remark(each, line)
    text, matrices = _lifted(re.sub(r"(?<!\\)%.*", "", text))
    for line, each in enumerate(text.replace("\x03", "\n").split("\n"), 1):
        if re.fullmatch(r"\s*-?\d+(?:[ \t,;]+-?\d+)+[ \t,;]*", each):
            raise ReadError(line, "a bare row stands in LaTeX; put it in a matrix environment")
    units = False
    for formula, line, end, in_math in _formulas(
        _IDLE.sub(lambda m: " " + "\n" * m[0].count("\n"), text)
    ):
        *others, last = sides = [
            _expression(side, line).strip("& \n")
            for side in re.split(r":?=|\\coloneqq|\\equiv", formula)
        ]
        name = sides[0] if others and _NAME.fullmatch(sides[0]) else ""
        holding = [side for side in sides if _HOLDS_MATRIX.search(side)]
        if not others and (_DESCRIBED.match(text, end) and "\x01" not in last):
            continue
        if (
            not holding
            and dialects.MATRIX_NAME.fullmatch(name)
            and last
            and not re.search(r"\\(?:math|F|GF)|GF", last)
        ) or (
            not others
            and in_math
            and dialects.IDENTITY.fullmatch(last)
            and (units or re.match(r",[\s$]*[Ee]_?\{?\d", text[end : end + 12]))
        ):
            holding = [last]
        units = bool(holding) and not others and text[end : end + 1] == ","
        if holding and others and not name and "\x01" not in last:
            raise ReadError(line, "an equation between matrices is not read; give each by name")
        for side in holding:
            if "&" in side and re.search(r"\d *& *-?\d", side):
                raise ReadError(line, "these rows stand in no matrix environment that is known")
            before = formula[: max(0, formula.find("\x01"))] if "\x01" in side[:3] else ""
            code = re.sub(r"\[\s*(\x01\d+\x02\x03*)\s*\]", r"\1", side.replace("&", " ")).replace(
                "\x03", ""
            )
            code = re.sub(r"\x01(\d+)\x02", lambda m: matrices[int(m[1])], code)
            ledger.run(
                f"{name} = {code}" if name else f"({code})",
                line + before.count("\n"),
                name="",
                strict=True,
            )
