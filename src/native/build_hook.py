"""Add to the wheel what is built: the manual pages, and whichever C parts will compile."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_NATIVE = Path(__file__).parent
_KERNEL = "lcsdiff/engine/_kernel.abi3.so"
_DRIVER = "lcsdiff-driver"


# Left bare: the number of its type parameters differs between releases of hatchling.
class NativeParts(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._folder = Path(tempfile.mkdtemp())
        for name, text in _manual_pages().items():
            (self._folder / name).write_text(text, "utf-8")
            build_data["shared_data"][str(self._folder / name)] = f"share/man/man1/{name}"

        # An editable install imports from the source tree.
        editable = version == "editable"
        kernel = _NATIVE.parent / _KERNEL if editable else self._folder / "kernel"
        has_kernel = self._compile(kernel, _kernel_arguments())
        if has_kernel and not editable:
            build_data["force_include"][str(kernel)] = _KERNEL

        if os.name == "posix":
            self._add_launchers(build_data["shared_scripts"])

        if has_kernel or os.name == "posix":
            platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
            build_data["pure_python"] = False
            build_data["tag"] = f"{'cp311-abi3' if has_kernel else 'py3-none'}-{platform}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self._folder)

    def _add_launchers(self, shared_scripts: dict[str, str]) -> None:
        scripts = self.metadata.core.scripts
        for name in list(scripts):
            del scripts[name]
            launcher = self._folder / name
            shared_scripts[str(launcher)] = name
            is_native = name == _DRIVER and sys.platform == "linux"
            if not is_native or not self._compile(launcher, [str(_NATIVE / "launcher.c")]):
                launcher.write_text((_NATIVE / "launcher.sh").read_text().replace("@NAME@", name))
                launcher.chmod(0o755)
        scripts["lcsdiff-python"] = "lcsdiff.cli.main:launched"

    def _compile(self, output: Path, arguments: list[str]) -> bool:
        compiler = shlex.split(os.environ.get("CC") or "cc")
        flags = shlex.split(f"{os.environ.get('CFLAGS', '')} {os.environ.get('LDFLAGS', '')}")
        command = [*compiler, "-std=gnu11", "-O2", "-Wall", *arguments, *flags, "-o", str(output)]
        output.unlink(missing_ok=True)
        try:
            subprocess.run(command, check=True)
        except (OSError, subprocess.CalledProcessError):
            self.app.display_warning(f"could not compile {output.name}; Python will stand in")
        return output.exists()


def _manual_pages() -> dict[str, str]:
    """The option table needs none of our dependencies, so it loads before they are installed."""
    os.environ["LCSDIFF_PURE"] = "1"  # a kernel from an earlier build is about to be replaced
    sys.path.insert(0, str(_NATIVE.parent))
    from lcsdiff.cli.reference.manual import manual_pages

    return manual_pages()


def _kernel_arguments() -> list[str]:
    linking = ["-undefined", "dynamic_lookup"] if sys.platform == "darwin" else []
    sources = sorted(map(str, _NATIVE.glob("kernel/*.c")))
    headers = sysconfig.get_path("include")
    shared = ["-shared", "-fPIC", "-fvisibility=hidden", "-pthread"]
    return [*shared, f"-I{headers}", *linking, *sources]
