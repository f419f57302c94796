"""The subcommands of `lcsdiff`, by their word, in the order in which help lists them."""

from lcsdiff.cli.options.checking import CHECK, INIT
from lcsdiff.cli.options.paging import PAGER
from lcsdiff.cli.options.setup import COMPLETIONS, INSTALL, UNINSTALL
from lcsdiff.cli.options.splitting import SPLIT

SUBCOMMANDS = {
    command.name.split()[-1]: command
    for command in (INSTALL, UNINSTALL, CHECK, SPLIT, INIT, PAGER, COMPLETIONS)
}
