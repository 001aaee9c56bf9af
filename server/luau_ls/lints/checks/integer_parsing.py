"""IntegerParsing: an integer literal that a number cannot hold exactly."""

from __future__ import annotations

import math
import re
from typing import Final

from luau_ls.lints.context import Context
from luau_ls.lints.unit_index import UnitIndex
from luau_ls.metered import metered

# Any shorter literal, in any base, is below 2^53.
_SHORTEST_INEXACT: Final = 16
_LITERAL_BITS: Final = 64
_BIT_PATTERN: Final = r"0x[0-9a-f]+|0b[01]+"


def check(unit_index: UnitIndex, context: Context) -> None:
    for number in metered(unit_index.numbers):
        if len(number.text) >= _SHORTEST_INEXACT:
            error = _precision_error(number.text.replace("_", "").lower())
            if error:
                context.report(number, error, "a number holds integers exactly only up to 2^53")


def _precision_error(text: str) -> str:
    if re.fullmatch(_BIT_PATTERN, text):
        value = int(text, 0)
        if value.bit_length() > _LITERAL_BITS:
            return f"this literal has more than {_LITERAL_BITS} bits, and becomes 2^{_LITERAL_BITS}"
    elif text.isdecimal():
        if math.isinf(float(text)):
            return "this literal is too large, and becomes infinity"
        value = int(text.lstrip("0") or "0")
    else:
        return ""
    rounded = int(float(value))
    return "" if rounded == value else f"this literal is rounded to {rounded}"
