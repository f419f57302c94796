"""The shortest diff. The names in `__all__` are the whole public API."""

from lcsdiff.api import Comparison, compare, lcs
from lcsdiff.errors import LcsdiffError
from lcsdiff.model import Change, Hunk, Step

__version__ = "0.1.0"
__all__ = ["Change", "Comparison", "Hunk", "LcsdiffError", "Step", "compare", "lcs"]
