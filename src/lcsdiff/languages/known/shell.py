"""POSIX shell and bash."""

import re
from collections import Counter

from lcsdiff.languages.language import Language


def _validate(data: bytes) -> None:
    """The grammar takes an empty body, and misreads some here-documents."""
    lines = [line.strip() for line in data.split(b"\n") if line.lstrip()[:1] not in (b"", b"#")]
    code = b"\n".join(lines)
    if re.search(rb"(?m)(?:^|\s)(?:\{|then|do|else)\n(?:\}|fi|done|else|elif)(?!\S)", code):
        raise ValueError("an empty body")
    if Counter(re.findall(rb"""(?<!<)<<-? ?['"\\]?([A-Za-z_]\w*)""", code)) - Counter(lines):
        raise ValueError("a here-document")


LANGUAGE = Language(
    names="Shell sh bash shell-script",
    files=".sh .bash .ksh .bashrc .bash_profile .profile PKGBUILD",
    programs="sh bash dash ash ksh",
    grammar="tree_sitter_bash",
    layout="shell",
    strings="string raw_string ansi_c_string heredoc_body regex",
    lone_brackets='(case_item ["(" ")"] @lone)',
    blocks="if_statement do_group case_statement",
    validate=_validate,
    scope="program",
    statements="""
        (function_definition name: (_) @name) @function
        (variable_assignment name: (variable_name) @name)
        (declaration_command (variable_assignment) @inner)
        ((command name: (_) @_word) @import (#any-of? @_word "source" "."))
    """,
)
