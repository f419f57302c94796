"""The sitecustomize of any Python that the user's command starts, so it imports nothing of ours.

An editable install leads to the work tree, where the whole change is. This leads on to the part.
"""

import os
import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec, spec_from_file_location


def _moved(path: str) -> str:
    top, real = os.environ["LCSDIFF_WORK_TREE"].rstrip(os.sep), os.path.realpath(path)
    if "site-packages" in real or (real + os.sep).startswith((*_PYTHONS_OWN, _SCRATCH)):
        return path
    head = os.sep.join(real.split(os.sep)[: top.count(os.sep) + 1])
    # On macOS, realpath() leaves a name's case and Unicode form as they were given.
    is_top = head == top or (os.path.isdir(head) and os.path.samefile(head, top))
    return os.environ["LCSDIFF_CHECKOUT"] + real[len(head) :] if is_top else path


class _Finder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> object:
        others = (getattr(each, "find_spec", None) for each in sys.meta_path if each is not self)  # type: ignore[comparison-overlap]
        spec = next(filter(None, (find(name, path, target) for find in others if find)), None)
        if not spec or not spec.has_location or _moved(spec.origin) == spec.origin:
            return spec
        if not os.path.exists(_moved(spec.origin)):
            raise ModuleNotFoundError(f"No module named {name!r} in this part", name=name)
        return spec_from_file_location(name, _moved(spec.origin))


if __name__ == "sitecustomize":
    _HERE = os.path.dirname(__file__)
    _SCRATCH = os.path.dirname(_HERE)
    _BASE = os.path.realpath(sys.base_prefix)
    _PYTHONS_OWN = [os.path.join(_BASE, name, "") for name in ("lib", "Lib", "DLLs")]
    sys.path[:] = [_moved(path) for path in sys.path if path != _HERE]
    sys.meta_path.insert(0, _Finder())  # type: ignore[arg-type]
    _shadowed = PathFinder.find_spec("sitecustomize")
    if _shadowed and _shadowed.loader:
        _shadowed.loader.exec_module(module_from_spec(_shadowed))
