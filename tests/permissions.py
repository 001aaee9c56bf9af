"""Makes permissions bind in a test, even for root."""

import ctypes
import os
from contextlib import contextmanager

import pytest

_CAPABILITY_VERSION_3 = 0x20080522
# CAP_DAC_OVERRIDE and CAP_DAC_READ_SEARCH, which let root pass over a file's mode.
_OVERRIDES = 1 << 1 | 1 << 2


@contextmanager
def _without_overrides():
    """Holds for this thread and for those that it starts."""
    if os.geteuid() != 0:
        yield
        return
    libc = ctypes.CDLL(None)
    header, sets = (ctypes.c_uint32 * 2)(_CAPABILITY_VERSION_3, 0), (ctypes.c_uint32 * 6)()
    assert libc.capget(header, sets) == 0
    effective = sets[0]
    sets[0] &= ~_OVERRIDES
    assert libc.capset(header, sets) == 0
    try:
        yield
    finally:
        sets[0] = effective
        assert libc.capset(header, sets) == 0


@contextmanager
def locked(folder, mode=0):
    """Takes away the right to list a folder, to enter it, or both."""
    os.chmod(folder, mode)
    try:
        with _without_overrides():
            with pytest.raises(PermissionError):
                os.listdir(os.path.join(folder, os.curdir))
            yield
    finally:
        os.chmod(folder, 0o700)
