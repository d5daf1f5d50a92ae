"""The W3C's OWL 2 test cases, through the command line."""

import pytest

from tests.support import eremite, table

SECONDS = 20
ROWS = table("w3c/owl2/manifest.tsv")
REQUIRED = [row for row in ROWS if row.get("status") != "extracredit"]
EXTRA_CREDIT = [row for row in ROWS if row.get("status", "extracredit") == "extracredit"]
STATUS = {"consistent": 0, "inconsistent": 1, "entailed": 0, "not-entailed": 1}
LIMIT_REACHED = 3


def ask(shared, row):
    files = [shared / "w3c/owl2" / row[part] for part in ("premise", "conclusion") if row[part]]
    command = "entails" if row["conclusion"] else "consistent"
    return eremite(command, *files, "--timeout", SECONDS, timeout=SECONDS + 30)


def check(result, row):
    expected = STATUS[row["kind"]], row["kind"].replace("-", " ") + "\n"
    assert (result.returncode, result.stdout) == expected, result.stderr


@pytest.mark.parametrize("row", REQUIRED, ids=lambda row: row.get("id"))
def test_required(shared, row):
    check(ask(shared, row), row)


@pytest.mark.slow
@pytest.mark.parametrize("row", EXTRA_CREDIT, ids=lambda row: row.get("id"))
def test_extra_credit(shared, row):
    """No answer in time is allowed where HermiT has none either. A wrong answer never is."""
    result = ask(shared, row)
    if result.returncode == LIMIT_REACHED and row["hermit"] != "pass":
        pytest.xfail(f"no answer in {SECONDS} s")
    check(result, row)
