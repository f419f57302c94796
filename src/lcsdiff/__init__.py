"""The shortest diff. The names in `__all__` are the whole public API."""

__version__ = "0.2.0"
__all__ = ["Change", "Comparison", "Hunk", "LcsdiffError", "Step", "compare", "lcs"]

# Every command imports this package first. None needs the API, and the launcher not even `typing`.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from lcsdiff.api import Comparison, compare, lcs
    from lcsdiff.errors import LcsdiffError
    from lcsdiff.model import Change, Hunk, Step
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'lcsdiff' has no attribute {name!r}")
        from lcsdiff import api

        globals()[name] = found = getattr(api, name)
        return found

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
