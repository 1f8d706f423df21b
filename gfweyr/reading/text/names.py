"""What a name stands for when the file has not defined it."""

import re
from typing import Any

from gfweyr.reading import entries
from gfweyr.reading.contents import Units
from gfweyr.reading.entries import IMAGINARY, Element
from gfweyr.reading.text import dialects, languages, matrix_calls
from gfweyr.reading.text.calls import Call, Scope
from gfweyr.reading.text.functions import CONSTANTS
from gfweyr.reading.text.syntax import NotRun, Transcendental


def subscript(scope: Scope, text: str | None) -> int | None:
    """Return the size in I_3, or in I_n once n has a value."""
    size = int(text) if text and text.isdigit() else scope.names.get(text or "")
    return size if isinstance(size, int) else None


def _unit(scope: Scope, match: re.Match[str], line: int) -> Any:
    digits = match["digits"]
    if digits and len(digits) > 2:
        raise ValueError(
            f"{match[0]:.20} may be E({digits[0]},{digits[1:9]}) or "
            f"E({digits[:2]},{digits[2:9]}); write a comma"
        )
    indices = [*map(int, digits or (match["row"], match["column"]))]
    return matrix_calls.unit(Call(scope, "E", indices, {}, line))


def undefined(scope: Scope, name: str, line: int) -> Any:
    if match := dialects.UNIT_NAME.fullmatch(name):
        return _unit(scope, match, line)
    if name in dialects.IMAGINARY or (
        name == "I" and scope.authors.agree("I", languages.IMAGINARY)
    ):
        return IMAGINARY
    if match := dialects.IDENTITY.fullmatch(name):
        size = subscript(scope, match["digits"] or match["letter"])
        return Call(scope, name, [], {}, line).units(Units({}, +(match[1] != "O")), size)
    name = re.sub(r"^z_(?=\d)", "z", name)  # as Sage's LaTeX has it
    letter, exponent = entries.split_power(name)
    if isinstance(scope.names.get(name), Element):
        return scope.use(name)
    if isinstance(scope.names.get(letter), Element):
        return entries.power(scope.use(letter), exponent)
    if dialects.GENERATOR.fullmatch(name):
        return Element("symbol", dialects.GREEK.get(name.lstrip("\\"), name))
    if match := re.fullmatch(r"\\?(?:zeta|\u03b6)_?(\d{1,9})", name):
        return Element("unity", int(match[1]))
    if re.fullmatch(r"\\?pi|Pi|PI|e|exp|\u03c0", name):
        number = "e" if name.startswith("e") else "pi"
        raise Transcendental(line, f"{number} is transcendental, so it lies in no number field")
    if name in CONSTANTS:
        return CONSTANTS[name]
    raise NotRun(line, f"{name:.40} is not defined")
