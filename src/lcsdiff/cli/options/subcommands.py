"""The subcommands of `lcsdiff`, by their word, in the order in which help lists them."""

from lcsdiff.cli.options.checking import CHECK, INIT
from lcsdiff.cli.options.paging import PAGER
from lcsdiff.cli.options.setup import COMPLETIONS, INSTALL, UNINSTALL

SUBCOMMANDS = {
    command.name.split()[-1]: command
    for command in (INSTALL, UNINSTALL, CHECK, INIT, PAGER, COMPLETIONS)
}
