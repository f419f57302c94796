"""What starts a definition, for each language that git knows as `diff=<name>`.

Group 1 of each pattern is the heading. A line is tried without its ending.
"""

_STATEMENT = (
    r"(?:if|else|for|foreach|while|do|switch|case|default|catch|try|finally|return|throw|new"
    r"|await|yield|using|lock|assert|super|this)\b"
)
# A type or modifiers, a name, then an argument list that no semicolon ends.
_TYPES = rf"(?!{_STATEMENT})(?=[A-Za-z_@<])(?:[\w<>\[\].?*&:@]++(?:,\s*+[\w<>\[\].?]++)*+\s++)+"
_METHOD = rf"{_TYPES}[*&]*[\w.:~@]++(?:<[^(]*>)?\s*\([^;]*$"
_PROPERTY = rf"{_TYPES}[\w.@]++\s*+(?:\{{[^;]*)?$"


def _line(start: str) -> str:
    """A line that starts so, after any indentation."""
    return rf"^\s*+((?:{start}).*)"


def _declared(keywords: str) -> str:
    """One of the keywords and a name, after any modifiers."""
    return rf"(?:[a-z-]++(?:\([\w :]*\))?\s++)*?(?:{keywords})\s+[^\s=]"


DEFINITIONS = {
    "ada": _line(
        r"(?i:(?:overriding\s+)?(?:procedure|function|package|protected|task)\s"
        r"(?!.*\b(?:renames|is\s+new|is\s+separate)\b))"
    ),
    "bash": _line(r"function\s+[\w:.-]++(?![{\w])|[\w:.-]++\s*\(\s*\)"),
    "bibtex": _line(r"@[A-Za-z]+\s*[{(]"),
    "cpp": r"^((?!\w+\s*:\s*(?:$|/[/*]))(?:::\s*)?[A-Za-z_].*)",
    "csharp": _line(
        _declared("class|enum|interface|struct|record|namespace") + f"|{_METHOD}|{_PROPERTY}"
    ),
    "css": r"^((?!.*[:;]\s*$)[:\[@.#]?\w.*)",
    "dts": _line(r"(?!.*[;=])(?:/\s*\{|&?[A-Za-z_])"),
    "elixir": _line(r"(?:def(?:p|module|macrop?|impl|protocol|guardp?)?|test|describe)\s"),
    "fortran": _line(
        r"(?i:(?!end\b|module\s+procedure\b|c\s|\*)(?:[\w*=(),]++\s++)*?"
        r"(?:program|(?:sub)?module|subroutine|function|block\s+data)\s+[a-z])"
    ),
    "fountain": r"^((?i:\.[^.]|(?:int|ext|est|int\.?/ext|i/e)[. ]).*)",
    "golang": _line(r"func\b|type\s.*\b(?:struct|interface)\b"),
    "html": _line(r"<[Hh][1-6][\s>]"),
    "ini": _line(r"\[[^\]]+\]"),
    "java": _line(_declared("class|enum|interface|record") + "|" + _METHOD),
    "kotlin": _line(_declared("fun|class|interface|object")),
    "markdown": r"^( {0,3}#{1,6}[ \t].*)",
    "matlab": r"^(\s*(?:function|classdef)\s.*|(?:%%%?|##)\s.*)",
    "objc": _line(r"[-+]\s*\(|@(?:interface|implementation|protocol)\s|" + _METHOD),
    "pascal": _line(
        r"(?i:(?:class\s+)?(?:procedure|function|constructor|destructor)\s"
        r"|(?:interface|implementation|initialization|finalization)\s*$"
        r"|\w+\s*=\s*(?:class|record)\b)"
    ),
    "perl": r"^((?:package\s|sub\s+[\w:']+[^;]*$|(?:BEGIN|END|INIT|CHECK)\b|=head\d\s).*)",
    "php": _line(_declared("function|class|interface|trait|enum")),
    "python": _line(r"(?:class|def|async\s+def)\s"),
    "r": _line(r"[\w.]++\s*(?:<-|=)\s*function\b"),
    "ruby": _line(r"(?:class|module|def)\s"),
    "rust": _line(
        r'(?![^{]*;\s*$)(?:(?:pub(?:\([^)]*\))?|async|const|unsafe|extern|"\w+")\s+)*'
        r"(?:fn|struct|enum|union|mod|trait|impl|macro_rules!)[\s<]"
    ),
    "scheme": r"^\s*+((?:(?<![ \t])\(|\((?:def|library|module|struct|class)[\w*/-]*[\s(]).*)",
    "swift": _line(
        r"(?:(?:@\w++(?:\([^)]*\))?|[a-z]++(?:\(\w+\))?)\s++)*?"
        r"(?:(?:func|class|struct|enum|protocol|extension|actor)\s|(?:(?:de)?init|subscript)\b)"
    ),
    "tex": _line(r"\\(?:part|chapter|(?:sub)*section)\*?[\[{]"),
}
