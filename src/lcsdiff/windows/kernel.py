"""Windows' own functions."""

import ctypes
import sys
from ctypes import wintypes

assert sys.platform == "win32"

POINTER = ctypes.sizeof(ctypes.c_void_p)
SECONDS_BETWEEN_LOOKS = 0.001

kernel, native = ctypes.WinDLL("kernel32", use_last_error=True), ctypes.WinDLL("ntdll")
kernel.OpenProcess.restype = kernel.CreateJobObjectW.restype = wintypes.HANDLE
