"""The colours that a file writes out with `Color3`, and the ways to write one."""

from __future__ import annotations

import colorsys
import re
from typing import Final, NamedTuple

from luau_ls.ide.semantics.name_refs import spelling_of
from luau_ls.lints.expressions import number_value
from luau_ls.meter import current_meter
from luau_ls.syntax import ast
from luau_ls.syntax.document import Document
from luau_ls.syntax.visitor import nodes_under

_OWNER: Final = "Color3"
_HEX: Final = re.compile(r"#?([0-9a-fA-F]{6}|[0-9a-fA-F]{3})")
_BYTE: Final = 255

# Red, green and blue, from 0 to 1.
Rgb = tuple[float, float, float]


class Color(NamedTuple):
    start: int
    end: int
    rgb: Rgb


def colors(document: Document) -> list[Color]:
    found: list[Color] = []
    meter = current_meter()
    for statement in document.top.block.statements:
        meter.tick()
        if document.source.data.find(_OWNER.encode(), statement.file_start, statement.file_end) >= 0:
            for node in nodes_under(statement):
                meter.tick()
                rgb = _color_of(node) if isinstance(node, ast.Call) else None
                if rgb is not None:
                    found.append(Color(node.file_start, node.file_end, rgb))
    return sorted(found)


def _color_of(call: ast.Call) -> Rgb | None:
    callee, arguments = call.callee, call.arguments
    if call.method is not None or not isinstance(callee, ast.Field) or not isinstance(callee.owner, ast.Name):
        return None
    if callee.owner.name != _OWNER or len(arguments) > 3:
        return None
    maker = spelling_of(callee)
    if maker == "fromHex":
        return _from_hex(arguments[0].value) if arguments and isinstance(arguments[0], ast.String) else None
    values = [0.0, 0.0, 0.0]
    for index, argument in enumerate(arguments):
        value = _constant(argument)
        if value is None:
            return None
        values[index] = min(value / _BYTE if maker == "fromRGB" else value, 1.0)
    if maker == "fromHSV":
        return colorsys.hsv_to_rgb(values[0], values[1], values[2])
    return (values[0], values[1], values[2]) if maker in ("new", "fromRGB") else None


def _constant(node: ast.Expr) -> float | None:
    """A number, or a fraction such as `128 / 255`."""
    if isinstance(node, ast.Binary) and node.operator == "/":
        above, below = number_value(node.left), number_value(node.right)
        return above / below if above is not None and below and below != float("inf") else None
    return number_value(node)


def _from_hex(text: str) -> Rgb | None:
    match = _HEX.fullmatch(text)
    if match is None:
        return None
    digits = match[1] if len(match[1]) == 6 else "".join([digit * 2 for digit in match[1]])
    red, green, blue = bytes.fromhex(digits)
    return red / _BYTE, green / _BYTE, blue / _BYTE


def spellings(rgb: Rgb, written: str) -> list[str]:
    """The ways to write a colour. The form already `written` comes first, since an editor's picker takes the first."""
    red, green, blue = [min(max(part, 0.0), 1.0) for part in rgb]
    whole = [round(part * _BYTE) for part in (red, green, blue)]
    forms = [
        f"{_OWNER}.fromRGB({whole[0]}, {whole[1]}, {whole[2]})",
        f"{_OWNER}.new({_fractions((red, green, blue))})",
        f"{_OWNER}.fromHSV({_fractions(colorsys.rgb_to_hsv(red, green, blue))})",
        f'{_OWNER}.fromHex("#{bytes(whole).hex()}")',
    ]
    same = [form for form in forms if written.startswith(form.partition("(")[0])]
    return same + [form for form in forms if form not in same]


def _fractions(parts: Rgb) -> str:
    return ", ".join([f"{round(part, 3):g}" for part in parts])
