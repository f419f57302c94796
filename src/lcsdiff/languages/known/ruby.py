"""Ruby."""

from lcsdiff.languages.language import Language

LANGUAGE = Language(
    names="Ruby rb",
    files=".rb .rake .gemspec .ru Rakefile Gemfile Guardfile Podfile Vagrantfile",
    programs="ruby jruby",
    grammar="tree_sitter_ruby",
    layout="ruby",
    comments="comment uninterpreted",
    strings="string string_array symbol_array delimited_symbol simple_symbol regex subshell"
    " character heredoc_body",
    blocks="class singleton_class module method singleton_method do_block do begin if unless case"
    " case_match",
    scope="program",
    statements="""
        (method name: (_) @name) @function
        (singleton_method name: (_) @name) @function
        (class name: (_) @name body: (_)? @body) @container
        (module name: (_) @name body: (_)? @body) @container
        (singleton_class body: (_) @body) @container
        (assignment left: (constant) @name)
        (call arguments: (argument_list . (method) @inner))
        ((call method: (_) @_word arguments: (argument_list (simple_symbol) @name))
         (#match? @_word "^attr_"))
        ((identifier) @required (#any-of? @required "private" "protected" "public"))
        ((call method: (_) @_word !receiver) @import (#match? @_word "^require(_relative)?$"))

        ; A suite of tests, and one test.
        ((call method: (_) @_word arguments: (_ . (_) @label) block: (do_block body: (_) @body))
         @container (#any-of? @_word "describe" "context" "namespace"))
        ((call method: (_) @_word arguments: (_ . (_) @label) block: (_)) @function
         (#any-of? @_word "it" "should" "test" "task"))
    """,
)
