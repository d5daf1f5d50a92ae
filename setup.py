"""Compile the hot modules with mypyc. Without a C compiler the same source runs interpreted."""

import os
import re
import shlex
import shutil
import sys
import sysconfig
from pathlib import Path

from setuptools import setup

MARKER = "# Compiled by mypyc."

# One shared library a group. Calls inside a group are inlined, and a group loads only when used.
GROUPS = {
    "reasoner._owl": ["reasoner/owl"],
    "reasoner._facts": ["reasoner/facts"],
    "reasoner._syntax": ["reasoner/syntax/structure", "reasoner/syntax/functional"],
    "reasoner._rdf": ["reasoner/syntax/rdf", "reasoner/syntax/mapping"],
    "reasoner._engine": [
        "reasoner/packed",
        "reasoner/clauses",
        "reasoner/abox",
        "reasoner/tableau",
        "reasoner/saturation",
        "reasoner/hierarchy",
    ],
    "reasoner._retrieval": ["reasoner/retrieval"],
    "reasoner._modules": ["reasoner/modules"],
    "entailment._joins": ["entailment"],
}

# Inlining is what pays. The rest of -O2 gains little, and more than doubles the time to install.
INLINING = [
    "-fno-semantic-interposition",
    "-finline-small-functions",
    "-finline-functions",
    "--param=max-inline-insns-auto=35",
]

# The line of C with which a wrapper takes a vec from Python, as an argument or for an attribute.
BORROWED_VEC = re.compile(r"(\w+) = Vec(\w+)Api\.unbox\((?:obj_\w+|value)\b[^;]*\);$", re.MULTILINE)


def marked(folders: list[str]) -> list[str]:
    paths = sorted(path for folder in folders for path in Path(folder).rglob("*.py"))
    return [path.as_posix() for path in paths if MARKER in path.read_text("utf-8").splitlines()]


def can_compile() -> bool:
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cl")[0]
    headers = Path(sysconfig.get_path("include"), "Python.h")
    return shutil.which(compiler) is not None and headers.exists()


def mend_vec_leak(source: Path) -> None:
    """Drop the reference that mypyc 2.4.1 takes where it means to borrow a vec.

    It never gives that back, so each vec that Python passed to compiled code would stay for good.
    The caller's own reference keeps the items alive.
    """
    text = source.read_text("utf-8")
    mended = BORROWED_VEC.sub(lambda at: f"{at[0]} VEC_{at[2].upper()}_DECREF({at[1]});", text)
    if mended != text:
        source.write_text(mended, "utf-8")


def generate_c(arguments: list[str], groups: list[tuple[list[str], str]]) -> tuple[list, list]:
    """Write the C of all groups, and return its description for `mypycify`.

    Given groups, mypyc expects that another may subclass any class. It then checks at every use of
    an attribute that it has been set, which costs much time. No class of ours has a subclass in
    another group, so it may optimise as it does for a single library. A test holds that.
    """
    from mypyc.build import mypyc_build
    from mypyc.options import CompilerOptions

    options = CompilerOptions(separate=True)
    options.global_opts = True
    _, files, runtime = mypyc_build(arguments, options, separate=groups)
    written = [[(os.path.relpath(c, options.target_dir), "") for c in own] for own, _ in files]
    return written, [(part.path, part.include_dirs, part.internal) for part in runtime]


def extensions() -> list:
    if not can_compile():
        print("No C compiler or Python headers: Eremite will be much slower.", file=sys.stderr)
        return []
    from mypyc.build import mypycify

    groups = [(files, name) for name, folders in GROUPS.items() if (files := marked(folders))]
    # The build environment lacks the run-time dependencies; `make test` checks the types.
    options = ["--config-file=", "--follow-imports=silent", "--ignore-missing-imports"]
    arguments = [*options, *(path for files, _ in groups for path in files)]
    written = generate_c(arguments, groups)
    modules = mypycify(
        arguments, separate=groups, skip_cgen_input=written, opt_level="1", debug_level="0"
    )
    for source in {source for module in modules for source in module.sources}:
        mend_vec_leak(Path(source))
    if sys.platform == "linux":
        for module in modules:
            module.extra_compile_args = [*module.extra_compile_args, *INLINING]
            # A library's calls to itself are bound now, and not by the loader at every start.
            module.extra_link_args = [*module.extra_link_args, "-Wl,-Bsymbolic"]
    return modules


# An editable install would compile into a temporary folder, and a wheel after it compile again.
FOLDER = {"build_lib": "build/lib"}
OPTIONS = {"build": FOLDER, "build_ext": {**FOLDER, "parallel": os.cpu_count()}}

setup(ext_modules=extensions(), options=OPTIONS)
