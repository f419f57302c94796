"""The choices that decide what a diff holds."""

from typing import NamedTuple

from lcsdiff.engine import DEFAULT_WORK_LIMIT


class DiffOptions(NamedTuple):
    algorithm: str = "auto"
    work_limit: int = DEFAULT_WORK_LIMIT
    context: int = 3
    inter_hunk_context: int = 0
    tidy: bool = False
    ignore_all_space: bool = False
    ignore_space_change: bool = False
    ignore_space_at_eol: bool = False
    ignore_cr_at_eol: bool = False
    ignore_blank_lines: bool = False
    ignore_matching: tuple[str, ...] = ()
    function_context: bool = False
    omit_deleted: bool = False
    text: bool = False  # diff binary files as text
    binary: bool = False  # the patch must carry every byte
    textconv: bool = True
    encoding: str = ""

    @property
    def ignores_space(self) -> bool:
        return (
            self.ignore_all_space
            or self.ignore_space_change
            or self.ignore_space_at_eol
            or self.ignore_cr_at_eol
        )
