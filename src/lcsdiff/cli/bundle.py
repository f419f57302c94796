"""Load our modules from one file of bytecode, which the wheel holds for the Python that built it.

To find, check and open each module's own file is a tenth of a small diff's time. Under another
Python, or in an editable install, there is no such file, and modules load as usual.
"""

import marshal
import sys
from _frozen_importlib import ModuleSpec  # importlib's, without the cost of importing that

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType

NAME = f"modules.{sys.implementation.cache_tag}.bin"
_SIZE_BYTES = 4


def packed(sources: dict[str, str]) -> bytes:
    """From the text of each file, by its path from the package's folder."""
    index, codes, at = {}, [], 0
    for path, text in sorted(sources.items()):
        codes.append(marshal.dumps(compile(text, f"lcsdiff/{path}", "exec", dont_inherit=True)))
        name = f"lcsdiff/{path}".removesuffix(".py").removesuffix("/__init__").replace("/", ".")
        index[name] = path, at, (at := at + len(codes[-1]))
    head = marshal.dumps(index)
    return b"".join([len(head).to_bytes(_SIZE_BYTES), head, *codes])


def install(folder: str) -> None:
    try:
        with open(f"{folder}/{NAME}", "rb", buffering=0) as file:
            sys.meta_path.insert(0, _Bundle(folder, file.read()))
    except (OSError, EOFError, ValueError):
        pass


class _Bundle:
    def __init__(self, folder: str, data: bytes) -> None:
        end = _SIZE_BYTES + int.from_bytes(data[:_SIZE_BYTES])
        self._folder, self._codes = folder, memoryview(data)[end:]
        self._index: dict[str, tuple[str, int, int]] = marshal.loads(data[_SIZE_BYTES:end])

    def find_spec(self, name: str, _path: object, _target: object = None, /) -> ModuleSpec | None:
        if name not in self._index:
            return None
        path = f"{self._folder}/{self._index[name][0]}"
        spec = ModuleSpec(name, self, origin=path)  # type: ignore[arg-type]
        if path.endswith("/__init__.py"):
            spec.submodule_search_locations = [path.rpartition("/")[0]]
        return spec

    def create_module(self, _spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: "ModuleType") -> None:
        path, start, end = self._index[module.__name__]
        module.__file__ = f"{self._folder}/{path}"
        exec(marshal.loads(self._codes[start:end]), vars(module))
