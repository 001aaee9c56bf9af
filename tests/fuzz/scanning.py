"""Run as a program, with a grammar's library and a count: parses and edits that many random texts."""

import ctypes
import random
import sys

from tree_sitter import Language, Parser

from fuzz.corpus import mutated, programs

# What the scanner looks for, and bytes that are not text.
SCRAPS = [
    *b"-- [ ] = [[ ]] [=[ ]=] --[[ --[==[ ` { } \\ \\z \\u \\u{ x f( ) \xff \xe2\x82 \xf0\x9f\x98\x80".split(),
    *[b"\0", b"\r", b"\n", b"\r\n", b" ", b"=" * 300, b"x = "],
]


def scraps(generator, most):
    return b"".join(generator.choices(SCRAPS, k=generator.randint(0, most)))


def main(library, count):
    entry = ctypes.CDLL(library).tree_sitter_luau
    entry.restype = ctypes.c_void_p
    capsule = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.c_char_p, ctypes.c_void_p)
    parser = Parser(Language(capsule(("PyCapsule_New", ctypes.pythonapi))(entry(), b"tree_sitter.Language", None)))
    generator, texts, valid = random.Random(0), programs(), 0
    for index in range(count):
        data = mutated(generator, generator.choice(texts), 3) if index % 20 == 0 else scraps(generator, 12)
        tree = parser.parse(data)
        at, new = generator.randint(0, len(data)), scraps(generator, 2)
        tree.edit(at, at, at + len(new), (0, 0), (0, 0), (0, 0))
        data = data[:at] + new + data[at:]
        edited, cold = parser.parse(data, tree).root_node, parser.parse(data).root_node
        assert cold.end_byte <= len(data), data
        if not cold.has_error and not tree.root_node.has_error:
            assert str(edited) == str(cold), (data, at, new)
            valid += 1
    print(valid)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
