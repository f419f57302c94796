"""Shell: words count byte for byte, as does whether they touch. A line's end is a semicolon."""

from lcsdiff.languages.layout.lexemes import CODE, EXACT
from lcsdiff.languages.layout.parsed import Node, Parsed

_VERBATIM = frozenset(
    """string raw_string ansi_c_string translated_string heredoc_redirect expansion regex
    arithmetic_expansion extglob_pattern brace_expression""".split()
)
_OPERATORS = frozenset(b"; ;; | |& || & && ( )".split())
_REDIRECTING = frozenset(b"> >> < &> &>> >| <<<".split())
# After these, a line's end is only a space.
_GOING_ON = frozenset(b"; ;; | |& || & && ( $( {  then do else in if elif while until".split())


class Layout(Parsed):
    line_splices = b"\\\n"
    refused = rb"\r"  # it is part of a word
    _last, _last_end = b";", 0

    def visit(self, node: Node, parent: Node) -> None:
        start, end = node.byte_range
        is_pattern = node.type == "test_command" and b"=~" in self.text(node)
        if node.child_count and node.type not in _VERBATIM and not is_pattern:
            self.descend(node)
            return
        text = self.data[start:end]
        if not text.strip(b" \t\n"):
            return
        start += len(text) - len(text.lstrip(b" \t\n"))
        sign = b"" if node.is_named else text
        self._between(start, sign)
        if sign:
            self.keep(node)
        else:
            self.keep_text(start, end, EXACT)
        is_head = sign == b")" and parent.type in ("case_item", "function_definition")
        self._last, self._last_end = b"(" if is_head else sign, end

    def _between(self, start: int, sign: bytes) -> None:
        gap, at = self.data[self._last_end : start], self._last_end
        if b"\n" in (gap := gap.replace(self.line_splices, b"")) and self._last not in _GOING_ON:
            self.lexemes += [(b";", at, at, CODE)] * (sign not in (b";;", b")"))
        elif gap and self._last not in _GOING_ON | _REDIRECTING and sign not in _OPERATORS:
            self.lexemes.append((b" ", start, start, CODE))
        elif not gap and (sign == b"(" or self._last == b"{" or self._last.isalpha()):
            self.mark(b"touching", start)
