"""Compile the C sources for other systems, with zig. None of it is run."""

import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from lcsdiff.git.caller import without_proc

NATIVE = Path(__file__).resolve().parents[2] / "src/native"
MACS = ("aarch64-macos.11.0", "x86_64-macos.10.13")
BSDS = ("x86_64-freebsd", "x86_64-netbsd")
WINDOWS = "x86_64-windows-gnu"

# without_proc.py calls macOS through ctypes, and so has its own copy of these numbers.
_MAC_FACTS = """
#include <libproc.h>
#include <stddef.h>
#include <sys/sysctl.h>
_Static_assert(CTL_KERN == {CTL_KERN} && KERN_PROCARGS2 == {KERN_PROCARGS2}, "sysctl");
_Static_assert(PROC_PIDT_SHORTBSDINFO == {PROC_PIDT_SHORTBSDINFO}, "the request");
_Static_assert(sizeof(struct proc_bsdshortinfo) == {SHORT_INFO_BYTES}, "its size");
_Static_assert(offsetof(struct proc_bsdshortinfo, pbsi_ppid) == {PARENT_OFFSET}, "the parent");
"""
# This Python's own pyconfig.h describes this machine. The stable ABI needs very little of one.
_PYCONFIG = """
#include <stdint.h>
#include <sys/types.h>
#define HAVE_SSIZE_T 1
#define HAVE_WCHAR_H 1
#define SIZEOF_VOID_P 8
#define SIZEOF_SIZE_T 8
#define SIZEOF_INT 4
#define SIZEOF_LONG_LONG 8
#define SIZEOF_WCHAR_T __SIZEOF_WCHAR_T__
#ifdef _WIN32
#define MS_WINDOWS 1
#define SIZEOF_LONG 4
#else
#define SIZEOF_LONG 8
#endif
"""


def compile_for(target, folder, *arguments):
    command = [sys.executable, "-m", "ziglang", "cc", "-target", target, "-std=gnu11", "-O1"]
    subprocess.run([*command, "-Wall", "-Werror", *arguments], cwd=folder, check=True)


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for header in Path(sysconfig.get_path("include")).iterdir():
            if header.name != "pyconfig.h":
                (folder / header.name).symlink_to(header)
        (folder / "pyconfig.h").write_text(_PYCONFIG)
        (folder / "facts.c").write_text(_MAC_FACTS.format_map(vars(without_proc)))
        for target in (*MACS, *BSDS, WINDOWS):
            for source in sorted(NATIVE.glob("kernel/*.c")):
                compile_for(target, folder, "-c", "-I.", source)
            if target in MACS:
                compile_for(target, folder, "-c", "facts.c")
            if target != WINDOWS:
                compile_for(target, folder, NATIVE / "launcher.c", "-o", "launcher")
            print("compiled for", target, flush=True)


if __name__ == "__main__":
    main()
