"""How each system spells things. A new dialect is a few rows here and in ``constructors``."""

import re
import unicodedata


def _either(*patterns: str, flags: int = 0) -> re.Pattern[str]:
    return re.compile("|".join(patterns), flags)


CHARACTERS = str.maketrans(
    dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d", "-")
    | dict.fromkeys("\u00a0\u2002\u2003\u2007\u2009\u202f\u3000\v", " ")
    | dict.fromkeys("\u200b\u200e\u200f", "")
    | dict.fromkeys("\u23a1\u23a2\u23a3\u239b\u239c\u239d", "[")
    | dict.fromkeys("\u23a4\u23a5\u23a6\u239e\u239f\u23a0", "]")
    | {chr(0x2080 + digit): str(digit) for digit in range(10)}
    | {"\u2044": "/", "\u00b7": "*", "\u2502": "|", "\u2500": "-", "\u21aa": ">"}
)

PROMPT = _either(
    r"[ \t]*>>>?",  # MATLAB, Python
    r"[ \t]*(?:gap|julia|octave(?::\d+)?|Magma ?)?>",  # and bare: Magma, Singular, R, Maple
    r"[ \t]*sage:",
    r"[ \t]*In ?\[\d+\]:=?",  # IPython, Mathematica
    r"(?P<gp>\?(?= |$)|(?:\([\d:]+\) )?gp ?>)",
    r"i\d+ :(?= |$)",  # Macaulay2
    r"\(%i\d+\)",  # Maxima
)

CONTINUATION_PROMPT = _either(r"[ \t]*\.{3,4}:?(?= |$)", r"[>+.](?= |$)")

OUTPUT_LABEL = _either(
    r"[ \t]*ans(?:\(:, ?:, ?\d+\)|\{\d+\})? =",  # MATLAB
    r"[ \t]*\w+(?:\(:, ?:, ?\d+\)|\{\d+\}) ?=",  # a page or a cell
    r"[ \t]*\[(?:\d+,\d+|:, :, \d+)\] =",  # Octave's cells, Julia's pages
    r"[ \t]*Out ?\[\d+\](?://\w+)?[:=]",  # IPython, Mathematica
    r"%\d+ =",  # gp
    r"o\d+ =",  # Macaulay2
    r"\(%o\d+\)",  # Maxima
)
"""Labels that announce a value without naming it."""

NAME_LABEL = _either(
    r"[ \t]*\"?(?P<assigned>[^\W\d][\w.]*)[ \t]*(?::=|=(?![=>])|<-)",
    r"[ \t]*\"?(?P<titled>[^\W\d]\w*)[ \t]*:(?!:)",
    r"\$(?P<listed>[^\W\d]\w*)$",  # R
    r"[ \t]*\w[\w ]{0,80}:(?!:)",
)

LINE_COMMENT = _either(
    r"%(?!\d+ =)",  # MATLAB and LaTeX, but not gp's output
    r"#(?![A-Z/0]+[!?]|N/A)",  # not a spreadsheet's #DIV/0!
    r"//(?! *(?:(?!\w+Form\b)[A-Z]\w* *$|-?\d+ *(?:[^\w ]|$|\d)))",  # not 1 // 2, nor // Transpose
    r"--(?= ?\d* ?[A-Za-z])",  # Macaulay2
    r"\\\\(?! *-?\d+ *[-\d&,])",  # gp
)

BLOCK_COMMENTS = {"(*": "*)", "/*": "*/", "#=": "=#", '"""': '"""', "%{": "%}", "#{": "#}"}

DECORATION = _either(
    r"[-+=:|\s\[]*--[-+=:|\s\]]*",  # a rule between blocks
    r"\s*\[-+(?:\+-*)+\]\s*",  # Sage's subdivisions
)
"""Whole lines that do not even part two matrices."""

TITLES = _either(
    r"\s*(?:[{}()\[\]],?;?\s*)+",  # the ends of a printed list
    r"\s*```\w*",
    r", , \d+",  # R's pages
    r"\"?sep=.\"?[,;]*",  # a spreadsheet's separator
    r"\s*(?:import|from|using|clear|clc|close|format|pkg|LIB|needsPackage|option|syms)\b[^=\[{]*",
    r"\s*(?:modulo \d+|display2d ?: ?false[;$]?)\s*",
    r"o\d+ : .*",  # Macaulay2's types
    r"\s*\d+(?:-element|(?:\s?[x\u00d7]\s?\d+)+) [A-Za-z].*",  # Julia's and MATLAB's sizes
    r"\s*<(?:[^<>]|<[^<>]*>)*>\s*",  # GAP's short views
)
"""Whole lines that are titles, though they may look like code or like rows."""

HIDDEN = _either(
    r"\b\d++ ?x ?\d+ (?:dense |sparse |compressed )?matrix over (?:GF ?\(?\d+\)?>|.*use the)",
    r"[\u22ee\u22f1\u2026\u22ef]|\[\+\+\+\]|\[\d+ rows x \d+ columns\]|getOption\(\"max.print",
    r"\.\.\.(?<=[\d,] \.\.\.),? [-\d, ]+\]",
    r"^\s*\[(?:\d+ x \d+ Matrix|.*Data Type:)|\{\d+[x\u00d7]\d+ \w+\}",
)
"""Signs that a program left out some or all of a matrix's entries."""

NOT_ENTRIES = _either(
    r"^\s*[\d.]+e[-+]\d+ \*\s*$|Common scale factor",
)

MACAULAY2_TYPES = [
    # The exponents of a matrix's type stand on the line above, and a modulus on the line below.
    (r"^.*ZZ.*\n(o\d+ : \w*Matrix) .*--.*\n +(\d+).*", r"\n\1 over GF(\2)\n"),
    (r"^ +\d+ +\d+ *\n(o\d+ : \w*Matrix) \(?(?:GF (\d+)|(QQ)|\w+)\b.*", r"\n\1 \2\3"),
    (r"^(o\d+ : \w*Matrix) (\d+|QQ)$", r"\1 over GF(\2)"),
    (r"^(o\d+ : \w*Matrix over )GF\(QQ\)", r"\1QQ"),
    (r"^ +ZZ *\n(o\d+ =) -+(.*)\n +(\d+) *$", r"\n\1 ZZ/\3\2\n"),
]

REWRITES = [
    # Singular's declarations
    (r"^matrix\s+(\w+)\s*\[(\w+)\]\s*\[(\w+)\]\s*$", r"\1 = singular_matrix(\2, \3)"),
    (
        r"^(?:int)?mat(?:rix)?\s+(\w+)\s*\[(\w+)\]\s*\[(\w+)\]\s*=([^=]*)$",
        r"\1 = singular_matrix(\2, \3, [\4])",
    ),
    (
        r"^ring\s+(\w+)\s*=\s*\(?(?:ZZ/)?([\d^]+)(?:\s*,\s*(\w+)(?=\s*\)))?\)?\s*,\s*\(?([\w,\s]+?)\)?\s*,\s*\(?\w+\)?$",
        r'\1 = singular_ring(\2, "\3", "\4")',
    ),
    (r"^ring\s+(\w+)\s*=\s*\(?QQ\)?\s*,.*", r'\1 = singular_ring(0, "", "x")'),
    (r"^ring\s+(\w+)$", r'\1 = singular_ring(32003, "", "x,y,z")'),
    (r"^minpoly\s*=(.*)", r"singular_minpoly(\1)"),
    (r"^(?:matrix|intmat|int|number|poly|def|list|const|local|global|my)\s+(?=\w+\s*=)", ""),
    # Sage's and Magma's generators, and Magma's constructors
    (r"^(\w+)\.?<([\w, ]+)>\s*:?=", r"\1, \2 ="),
    (r"\bsub<[^|<>]*\|([^<>]*)>", r"list(\1)"),
    (r"\b(\w+)<([^|<>]*)\|([^<>]*)>", r"\1(\2, \3)"),
    # Macaulay2
    (r"\bGF (\d+)", r"GF(\1)"),
    (r"\b(\d+)_\(?(\w+(?:/\d+)?)\)?", r"(\1*One(\2))"),
    # R
    (r"\bc\(([^()]*)\)", r"[\1]"),
    # Julia's types, gp's quoted variable, and the modules of Python
    (r"\b(Matrix|Array|Rational)\{(?:[\w, ]|\{\w+\})*\}", r"\1"),
    (r"(?<=[(,]) ?'([a-z]\w*)(?=\))", r'"\1"'),
    (r"\b(?:Mod|ff)\.", ""),
    # Papers
    (
        r"\b([Ee])_?\{\s*(\d+)\s*,\s*(\d+)\s*\}|(?<=\d)([Ee])_?\{\s*(\d+)\s*,\s*(\d+)\s*\}",
        r"E(\2\5,\3\6)",
    ),
    (r"([Ee])\{(\d+)\}", r"\1\2"),
    (r"_\{\s*(\w+)\s*\}", r"_\1"),
    (r"\^\{([^{}]*)\}", r"^(\1)"),
    (r"\(\s*mod(?:ulo)?\s+(\w+)\s*\)|(?<=[\s)\]])mod(?:ulo)?(?= +\w)", r"% \1"),
    (r"^(?:[Ll]et|[Pp]ut|[Ss]et|[Tt]ake|[Dd]efine|and|where|with) +", ""),
    (r",? +and +", ", "),
    (r"(?<=[\w)\]}])[.:]$", ""),
]
"""Applied in turn to each statement, so that one grammar serves. None may add or drop a line."""

DECLARATION = re.compile(r"\s*(?:matrix|intmat)\s+\w+\s*\[")
"""A statement that goes on until its semicolon, however its lines end."""

GREEK = {
    name: unicodedata.lookup(f"GREEK SMALL LETTER {name}")
    for name in ("alpha", "beta", "gamma", "zeta", "theta", "xi", "omega")
}

GENERATOR = _either(r"[a-df-z][0-9]*", rf"\\?(?:{'|'.join(GREEK)})", f"[{''.join(GREEK.values())}]")
"""What a file may call the generator of an extension field, without defining it."""

SCALAR_CALL = r"(?:Z|Mod|Zmod[pn]ZObj|Fraction|Rational)\("

UNIT_NAME = re.compile(
    r"[Ee]_?(?:(?P<row>[0-9]{1,9})_(?P<column>[0-9]{1,9})|(?P<digits>[0-9]{2,}))"
)
IDENTITY = re.compile(r"(Id|id|I|O)(?:_n|_?([0-9]{1,9}))?")

UNIT = re.compile(r"(?<![^\W\d])(?<![\d.](?=[Ee]\d))[Ee](?:_?[{(\[] ?\d+ ?[,\d]|_?\d\d|_?\d+_\d)")
"""A matrix unit anywhere in a text."""

MATRIX_NAME = re.compile(r"(?![NPQKLM]$)[A-Z](?:_?\d+)?")
"""A name that is taken to be a matrix's, so that a number under it is not passed over."""

MAY_HOLD_MATRIX = _either(
    UNIT.pattern,
    r"[\[{<(]\s*[\[{<(]\s*[-\w]|[\[{]\s*(?:-?[\d.]+|[a-z]\b)[\s,;]+[-\w.]+[\s,;\]}]|\x00",
    r"\d[ ,]+-?\d+ *[;&] *-?\d+[ ,]+-?\d|\d *& *-?\d",
    r"\b(?:eye|zeros|ones|diag\w*|Diagonal\w*|[Ii]dentity\w*|matid|[Mm]atrix|array|c)[({\[]",
    r"[\])][ \t]+-?\d+[ \t]+-?\d+\s*$|\[\d+,\]|\bmatrix +\w+ *\[|\d *, *-?\d+ *,\s*\n\s*-?\d",
    r"\b(?:Z|Mod)\(\d.*\b(?:Z|Mod)\(\d",
    r"\b(?![NPQKLMF]\b)[A-Z](?:_?\d+)? *:?=(?!=)",
)

CHANGES_A_VALUE = _either(
    r"^\s*[\w.]+\s*(?:[(\[{][^=]*[)\]}]|_\(.*\))\s*(?:[-+*/:]?=|<-|:)(?!=)",
    r"^\s*[\w.]+\s*(?:[-+*/@%]|\.[-+*]?)=",
    r"\b(?:for|do|then)\b.*[\])]\s*(?:[-+*/:]?=|<-)(?!=)",
)

CONTROL = re.compile(
    r"\s*(?:(?:for|while|if)\b.*(?:[=<>]|\bdo\b|:\s*$)|(?:function|def|proc) +\w.*\()"
)
