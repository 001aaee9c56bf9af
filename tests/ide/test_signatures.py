import pytest

from ide.reading import ask, signatures
from luau_ls.ide.signatures import signature_help

PRELUDE = """
local function move(x: number, y: number): boolean return true end
local function log(level: string, ...: number) end
local function each(visit: (number) -> (), limit: number) end
local on: (("open", size: number) -> ()) & (("close", why: string, code: number) -> ())
local Stack = {}
function Stack:push(item: number) end
local callable = setmetatable({}, { __call = function(self: any, text: string) end })
"""
X, Y = "move([x: number], y: number): boolean", "move(x: number, [y: number]): boolean"
OPEN, CLOSE = 'on("open", [size: number])', 'on("close", [why: string], code: number)'


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("move(‸)", [X]),
        ("move(1‸, 2)", [X]),
        ("move(1 ‸, 2)", [X]),
        ("move(1,‸ 2)", [Y]),
        ("move(1, 2‸)", [Y]),
        ("move(1, ‸\nlocal other = 1", [Y]),
        ("move(1,\n\t-- a, b, c\n\t‸", [Y]),
        ("move(#{ 1, 2, ‸ })", [X]),
        ("move(#'a, b‸')", [X]),
        ("move(math.max(1, 2)‸", [X]),
        ("log('a', move(1, ‸))", [Y]),
        ("move(1, 2, ‸)", ["move(x: number, y: number): boolean"]),
        ("log('a', 1, 2, ‸)", ["log(level: string, [...: number])"]),
        ("Stack:push(‸)", ["Stack:push([item: number])"]),
        ("callable(‸)", ["callable([text: string])"]),
        ("each(function() end, ‸)", ["each(visit: (number) -> (), [limit: number])"]),
        ("on('open', ‸)", [">" + OPEN, CLOSE]),
        ("on('close', ‸)", [OPEN, ">" + CLOSE]),
        ("move‸(1, 2)", []),
        ("move(1, 2)‸", []),
        ("each(function() ‸ end)", []),
        ("unknown(‸)", []),
    ],
)
def test_the_active_signature_and_parameter(project, text, shown):
    assert signatures(project, PRELUDE + text) == shown


def test_a_parameter_has_its_own_documentation(project):
    text = "--- Naps.\n--- @param seconds number -- How long.\nlocal function nap(seconds: number) end\nnap(‸)"
    (signature,) = ask(project, signature_help, text).signatures
    assert signature.documentation.startswith("Naps.")
    assert signature.parameters[0].documentation == "How long."
