"""The public names, the optimisations and the dependencies are those that are declared."""

import re
import sys
import tomllib
from importlib import import_module

import pytest

from reasoner.options import OPTIMISATIONS
from tests.support import ROOT
from tests.test_imports import PACKAGES, project_imports


@pytest.mark.parametrize("name", PACKAGES)
def test_a_package_exports_what_the_manual_lists(name):
    manual = (ROOT / "docs/python.md").read_text("utf-8")
    (row,) = re.findall(rf"^\| `{name}` \|.*\|(.*)\|$", manual, re.MULTILINE)
    package = import_module(name)
    assert sorted(package.__all__) == sorted(re.findall(r"`(\w+)`", row))
    assert all(hasattr(package, public) for public in package.__all__)


def test_the_manual_lists_the_optimisations():
    manual = (ROOT / "docs/reasoning.md").read_text("utf-8")
    table = manual.partition("| Optimisation |")[2].partition("\n\n")[0]
    assert sorted(re.findall(r"(?m)^\| `(.*?)`", table)) == sorted(OPTIMISATIONS)


def test_the_dependencies_are_the_libraries_that_are_imported():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    listed = {re.split(r"[<=>]", each)[0].replace("-", "_") for each in project["dependencies"]}
    imported = {name.split(".")[0] for names in project_imports().values() for name in names}
    imported -= {*sys.stdlib_module_names, *PACKAGES, "queries", "_typeshed"}
    assert imported == listed | {"distributed"}  # That comes with the extra `dask`.
