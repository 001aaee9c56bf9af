"""defs/standard.d.luau, against the libraries of the real VM."""

import subprocess
import sys
from pathlib import Path

import pytest

from luau_ls.resources import defs_folder
from luau_ls.syntax import ast
from luau_ls.syntax.doc_comments import doc_comment
from luau_ls.syntax.document import Document

# The VM of type functions does not load `os`.
LIBRARIES = ["bit32", "buffer", "coroutine", "debug", "math", "string", "table", "utf8", "vector"]
PREVIEW = {"buffer.readinteger", "buffer.writeinteger"}


@pytest.fixture(scope="module")
def declared():
    path = Path(defs_folder(), "standard.d.luau")
    document = Document(str(path), path.read_bytes(), is_definition=True)
    found = {}
    for name, declaration in document.declarations().globals.items():
        statement = found[name] = declaration.statement()
        if isinstance(statement, ast.DeclareGlobal) and isinstance(statement.annotation, ast.TableType):
            found.update({f"{name}.{field.name.text}": field for field in statement.annotation.properties})
    return found


def test_each_library_has_just_the_members_of_the_real_one(declared, tmp_path):
    script = tmp_path / "members.luau"
    script.write_text("\n".join(f'for key in {name} do print("{name}." .. key) end' for name in LIBRARIES))
    command = [sys.executable, Path(__file__).with_name("tiny_runtime.py"), script]
    real = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()) - PREVIEW
    assert {name for name in declared if name.rpartition(".")[0] in LIBRARIES} == real


def test_everything_is_documented(declared):
    assert len(declared) > 150
    assert [name for name, node in declared.items() if not doc_comment(node)] == []
