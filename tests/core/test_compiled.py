"""What `setup.py` mends in the compiler's output, and what it assumes of the source."""

import ast
import tracemalloc
from importlib import import_module

from librt.vecs import vec
from mypy_extensions import i64

from reasoner.facts.columns import holds
from reasoner.packed.stack import Stack
from tests.support import ROOT

LENGTH = 100_000


def test_a_vec_that_python_passes_to_compiled_code_is_freed():
    stack = Stack()
    tracemalloc.start()
    try:
        for _ in range(5):
            assert holds(vec[i64]([7] * LENGTH), 7)
            stack.items = vec[i64]([7] * LENGTH)
        assert stack.items[LENGTH - 1] == 7
        del stack
        assert tracemalloc.get_traced_memory()[0] < LENGTH
    finally:
        tracemalloc.stop()


def compiled_modules():
    """The group of each."""
    settings = {
        node.targets[0].id: node.value
        for node in ast.parse((ROOT / "setup.py").read_bytes()).body
        if isinstance(node, ast.Assign)
    }
    marker, groups = (ast.literal_eval(settings[name]) for name in ("MARKER", "GROUPS"))
    return {
        ".".join(path.relative_to(ROOT).with_suffix("").parts): group
        for group, folders in groups.items()
        for folder in folders
        for path in (ROOT / folder).rglob("*.py")
        if marker in path.read_text("utf-8").splitlines()
    }


def test_a_compiled_class_has_its_subclasses_in_its_own_group():
    groups = compiled_modules()
    members = [each for name in groups for each in vars(import_module(name)).values()]
    pairs = {
        (kind, base)
        for kind in members
        if isinstance(kind, type) and kind.__module__ in groups
        for base in kind.__mro__[1:]
        if base.__module__ in groups
    }
    assert len(pairs) > 50
    assert [(k, base) for k, base in pairs if groups[k.__module__] != groups[base.__module__]] == []
