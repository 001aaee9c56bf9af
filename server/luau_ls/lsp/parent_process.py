"""Tells whether the editor's process still runs."""

from __future__ import annotations

import os
import sys

if sys.platform == "win32":

    def is_running(process: int) -> bool:
        # On Windows `os.kill` ends the process, whatever the signal.
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process)
        except (OSError, OverflowError) as error:
            return isinstance(error, PermissionError)
        try:
            return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
        finally:
            _winapi.CloseHandle(handle)

else:

    def is_running(process: int) -> bool:
        try:
            os.kill(process, 0)
        except (OSError, OverflowError) as error:
            return isinstance(error, PermissionError)
        return True
