import os
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, SHARED, missing


@pytest.fixture(scope="session")
def shared() -> Path:
    """The folder of test data beside the project."""
    if not SHARED.is_dir():
        missing(f"the test data is not in {SHARED}")
    return SHARED


@pytest.fixture
def no_proxy(monkeypatch):
    """Requests to loopback must not follow the machine's proxy settings."""
    monkeypatch.setenv("no_proxy", "*")


@pytest.fixture
def workplace(tmp_path, monkeypatch, no_proxy):
    """An empty folder with the example, where `eremite` is this checkout's."""
    (tmp_path / "eremite").write_text(f'#!/bin/sh\nexec "{sys.executable}" -m endpoint "$@"\n')
    (tmp_path / "eremite").chmod(0o755)
    (tmp_path / "queries").symlink_to(ROOT / "queries")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.setenv("PATH", f"{tmp_path}:{Path(sys.executable).parent}", prepend=os.pathsep)
