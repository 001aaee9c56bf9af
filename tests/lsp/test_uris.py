import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from luau_ls.lsp.uris import path_of, uri_of


@pytest.mark.parametrize(
    ("uri", "path"),
    [
        ("file:///c%3A/My%20Game/main.luau", r"C:\My Game\main.luau"),
        ("file:///C:/My%20Game/main.luau", r"C:\My Game\main.luau"),
        ("file:///c%3a/", "C:\\"),
        ("file://server/share/main.luau", r"\\server\share\main.luau"),
        ("untitled:Untitled-1", None),
    ],
)
def test_windows_uris(uri, path):
    assert path_of(uri, on_windows=True) == path


@pytest.mark.parametrize("uri", ["file:///a/caf%C3%A9/", "file://localhost/a/café", "file:/a/caf%c3%a9"])
def test_other_spellings_of_a_path(uri):
    assert path_of(uri, on_windows=False) == "/a/café"


@settings(derandomize=True)
@given(st.lists(st.text("aé😀 %#?:;+\udce9", min_size=1), min_size=1, max_size=3))
def test_a_path_survives_the_round_trip(names):
    for on_windows, start, separator in [(False, "/", "/"), (True, "D:\\", "\\"), (True, "\\\\server\\", "\\")]:
        path = start + separator.join(names)
        assert path_of(uri_of(path, on_windows), on_windows) == path
