"""What a word is, for --word-diff, in each language that git knows as `diff=<name>`.

Each language has its patterns, and its operators of several characters. The longest match wins,
and any other character that is not space is a word by itself.
"""

import re

_NAME = r"[A-Za-z_][A-Za-z0-9_]*"
_HEX = r"0[xXbB]?[0-9a-fA-F]+"
_EXPONENT = r"(?:[Ee][-+]?[0-9]+)?"
_SIGNED = r"[-+0-9.e]+"  # for these languages, git takes a sign for a part of its number
_ASSIGNING = "-= += *= /= %= &= ^= |= == != <= >="
_SHIFTS = "<< >> <<= >>="
_LIKE_C = f"{_ASSIGNING} {_SHIFTS} -- ++ && ||"
_C_FAMILY = [_NAME, f"{_SIGNED}[fFlL]?", f"{_HEX}[lL]?"]

_RULES: dict[str, tuple[list[str], str]] = {
    "ada": (
        [r"[A-Za-z]\w*", r"[-+]?[0-9][0-9#_.a-fA-F]*(?:(?<=[eE])[-+][0-9_]+)?"],
        "=> .. ** := /= >= <= << >> <>",
    ),
    "bash": (
        [_NAME, r"\$\w+", r"--?[\w-]+"],
        f"{_ASSIGNING} ${{ || && << >> := :- :+ :? ## %% ^^ ,, (( )) [[ ]]",
    ),
    "bibtex": ([r'[^={}" \t]+'], ""),
    "cpp": (
        [
            _NAME,
            rf"[0-9][0-9.]*{_EXPONENT}[fFlLuU]*",
            rf"\.[0-9]+{_EXPONENT}[fFlL]?",
            r"0[xXbB][0-9a-fA-F]+[lLuU]*",
        ],
        f"{_LIKE_C} :: -> ->* .* <=>",
    ),
    "csharp": (_C_FAMILY, f"{_LIKE_C} :: ->"),
    "css": ([r"-?[A-Za-z_][\w-]*", r"-?[0-9]+", r"#[0-9a-fA-F]+"], ""),
    "dts": ([r"[\w,.+?#-]+"], ">> << && ||"),
    "elixir": (
        [r":?[\w@?!]+", rf"[-+]?[0-9][0-9_.]*{_EXPONENT}"],
        "++ -- .. <> |> << >> <<< >>> <= >= == === != !== =~ && &&& || ||| => <- -> ~> <~ \\\\ %{",
    ),
    "fortran": (
        [
            r"[A-Za-z]\w*",
            r"(?i:\.(?:eq|ne|[gl][te]|true|false|and|or|not|n?eqv)\.)",
            r"(?i:[-+]?[0-9.]+(?:[adefiltx]s?[-+]?[0-9.]*)?(?:_[a-z0-9]\w*)?)",
        ],
        "// ** :: /= <= >= ==",
    ),
    "fountain": ([r"[^ \t-]+"], ""),
    "golang": ([_NAME, r"[-+0-9.eE]+i?", f"{_HEX}i?"], f"{_LIKE_C} := &^ &^= <- ..."),
    "html": ([r"[^<>= \t]+"], ""),
    "java": (_C_FAMILY, f"{_LIKE_C} >>> >>>="),
    "kotlin": (
        [
            _NAME,
            r"0[xXbB][0-9a-fA-F_]+[lLuU]*",
            rf"(?:[0-9][0-9_]*(?:\.[0-9_]*)?|\.[0-9][0-9_]*){_EXPONENT}[fFlLuU]*",
        ],
        f"{_ASSIGNING} === !== -- ++ <<= >>= && || -> .* !! ?. ?: :: ..",
    ),
    "markdown": ([r"[^<>= \t]+"], ""),
    "matlab": ([_NAME, _SIGNED], "== ~= <= >= .* ./ .\\ .^ .' || &&"),
    "objc": (_C_FAMILY, f"{_LIKE_C} :: ->"),
    "pascal": ([_NAME, _SIGNED, _HEX], "<> <= >= := .."),
    "perl": (
        [
            r"[A-Za-z_'][\w']*",
            r"0[xb][0-9a-fA-F_]*",
            rf"[0-9][0-9_]*(?:\.[0-9_]+)?{_EXPONENT}",
            "-[rwxoRWXOezsfdlpSugkbctTBMAC]",
        ],
        f"{_ASSIGNING} .= => -> ~~ :: &&= ||= //= **= && || // ++ -- ** .. ... =~ !~ << >> <> <=>",
    ),
    "php": ([_NAME, _SIGNED, _HEX], f"{_LIKE_C} .= === :: ->"),
    "python": (
        [_NAME, f"{_SIGNED}[jJlL]?", f"{_HEX}[lL]?"],
        f"{_ASSIGNING} {_SHIFTS} // //= ** **=",
    ),
    "ruby": (
        [rf"(?:@@?|\$)?{_NAME}", _SIGNED, _HEX, r"\?(?:\\[CM]-)*."],
        f"{_ASSIGNING} {_SHIFTS} // //= === .. ... :: !~ =~",
    ),
    "rust": (
        [_NAME, r"[0-9][0-9_a-fA-Fiosuxz]*(?:\.(?:[0-9]*[eE][-+]?)?[0-9_fF]*)?"],
        f"{_ASSIGNING} {_SHIFTS} && || -> => ..= ... ::",
    ),
    "scheme": ([r"\|(?:\\.|[^|\\])*\|", r"[^()\[\]{} \t]+"], ""),
    "swift": (
        [_NAME, r"0[xXoObB][0-9a-fA-F_]+", rf"[0-9][0-9_]*(?:\.[0-9_]+)?{_EXPONENT}"],
        f"{_ASSIGNING} {_SHIFTS} && || ?? ... ..< ->",
    ),
    "tex": ([r"\\[A-Za-z@]+", r"\\.", r"(?:[A-Za-z0-9]|[^\x00-\x7f])+"], ""),
}


def word_patterns(language: str) -> list[re.Pattern[str]]:
    """Empty where words are what whitespace parts."""
    if language not in _RULES:
        return []
    patterns, operators = _RULES[language]
    longest_first = sorted(operators.split(), key=len, reverse=True)
    others = "|".join([*map(re.escape, longest_first), r"\S"])
    return [re.compile(pattern, re.ASCII) for pattern in (*patterns, others)]
