"""POSIX shell and bash."""

from lcsdiff.languages.language import Language

LANGUAGE = Language(
    names="Shell sh bash shell-script",
    files=".sh .bash .ksh .bashrc .bash_profile .profile PKGBUILD",
    programs="sh bash dash ash ksh",
    grammar="tree_sitter_bash",
    strings="string raw_string ansi_c_string heredoc_body regex",
    lone_brackets='(case_item ["(" ")"] @lone)',
    blocks="if_statement do_group case_statement",
    statements="""
        (function_definition name: (_) @name) @function
        (variable_assignment name: (variable_name) @name)
        (declaration_command (variable_assignment) @inner)
        ((command name: (_) @_word) @import (#any-of? @_word "source" "."))
    """,
)
