"""Add to the wheel what is built: the manual pages, and whichever C parts will compile."""

import os
import re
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
_KERNEL = "lcsdiff/engine/_kernel" + (".pyd" if os.name == "nt" else ".abi3.so")
_DRIVER = "lcsdiff-driver"
_NOT_AT_START = ("split/", "policy/unread/", "languages/layout/", "git/committing/")
_OLDEST_MAC = (10, 13), (11, 0)  # the first to have open_memstream, and to run on arm64
_MAC = re.compile(r"macosx-(\d+)(?:\.(\d+))?-(\w+)")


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
        if not editable:
            self._add_bundle(build_data["force_include"])

        if has_kernel or os.name == "posix":
            platform = platform_tag(sysconfig.get_platform())
            build_data["pure_python"] = False
            build_data["tag"] = f"{'cp311-abi3' if has_kernel else 'py3-none'}-{platform}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        shutil.rmtree(self._folder)

    def _add_launchers(self, shared_scripts: dict[str, str]) -> None:
        scripts = self.metadata.core.scripts
        is_native = self._compile(self._folder / _DRIVER, [str(_NATIVE / "launcher.c")])
        for name in list(scripts):
            del scripts[name]
            launcher = self._folder / name
            shared_scripts[str(launcher)] = name
            if not launcher.exists():
                asks = "true" if is_native and name == "lcsdiff" else "false"
                text = (_NATIVE / "launcher.sh").read_text().replace("@NAME@", name)
                launcher.write_text(text.replace("@ASKS_THROUGH_C@", asks))
                launcher.chmod(0o755)
        scripts["lcsdiff-python"] = "lcsdiff.cli.launcher:launch"

    def _add_bundle(self, included: dict[str, str]) -> None:
        from lcsdiff.cli import bundle

        package = _NATIVE.parent / "lcsdiff"
        paths = (path.relative_to(package).as_posix() for path in package.rglob("*.py"))
        sources = {
            path: (package / path).read_text("utf-8")
            for path in paths
            if not path.startswith(_NOT_AT_START)
        }
        (file := self._folder / bundle.NAME).write_bytes(bundle.packed(sources))
        included[str(file)] = f"lcsdiff/{bundle.NAME}"

    def _compile(self, output: Path, arguments: list[str]) -> bool:
        compiler = shlex.split(os.environ.get("CC") or "cc")
        flags = shlex.split(f"{os.environ.get('CFLAGS', '')} {os.environ.get('LDFLAGS', '')}")
        flags += target_flags(sysconfig.get_platform())
        command = [*compiler, "-std=gnu11", "-O2", "-Wall", *arguments, *flags, "-o", str(output)]
        output.unlink(missing_ok=True)
        try:
            subprocess.run(command, check=True)
        except (OSError, subprocess.CalledProcessError):
            self.app.display_warning(f"could not compile {output.name}; Python will stand in")
        return output.exists()


def platform_tag(platform: str) -> str:
    """From macOS 11 on, installers know only tags whose minor version is 0."""
    if mac := _MAC.fullmatch(platform):
        major, minor = max((int(mac[1]), int(mac[2] or 0)), _OLDEST_MAC[mac[3] == "arm64"])
        return f"macosx_{major}_{minor if major < 11 else 0}_{mac[3]}"
    return re.sub(r"\W", "_", platform.lower())


def target_flags(platform: str) -> list[str]:
    """On macOS the compiler's own choice need not be what the tag promises, or what Python is."""
    if not _MAC.fullmatch(platform):
        return []
    _, major, minor, machine = platform_tag(platform).split("_", 3)
    machines = ["arm64", "x86_64"] if machine == "universal2" else [machine]
    chosen = [word for machine in machines for word in ("-arch", machine)]
    return [*chosen, f"-mmacosx-version-min={major}.{minor}"]


def _manual_pages() -> dict[str, str]:
    """The option table needs none of our dependencies, so it loads before they are installed."""
    os.environ["LCSDIFF_PURE"] = "1"  # a kernel from an earlier build is about to be replaced
    sys.path.insert(0, str(_NATIVE.parent))
    from lcsdiff.cli.help.man_pages import manual_pages

    return manual_pages()


def _kernel_arguments() -> list[str]:
    linking = {
        "darwin": ["-fPIC", "-undefined", "dynamic_lookup"],
        "win32": ["-static-libgcc", f"-L{sys.base_prefix}/libs", "-lpython3"],
    }.get(sys.platform, ["-fPIC", "-pthread"])
    sources = sorted(map(str, _NATIVE.glob("kernel/*.c")))
    return [
        "-shared",
        "-fvisibility=hidden",
        f"-I{sysconfig.get_path('include')}",
        *sources,
        *linking,
    ]
