import os
from pathlib import Path

import pytest

from tests.support import SHARED


@pytest.fixture(scope="session")
def shared() -> Path:
    """The folder of test data beside the project."""
    if not SHARED.is_dir():
        missing = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        missing(f"the test data is not in {SHARED}")
    return SHARED


@pytest.fixture
def no_proxy(monkeypatch):
    """Requests to loopback must not follow the machine's proxy settings."""
    monkeypatch.setenv("no_proxy", "*")
