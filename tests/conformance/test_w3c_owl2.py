"""The W3C's OWL 2 test cases, through the command line."""

import pytest

from tests.support import eremite, table

SECONDS = 20
ROWS = table("w3c/owl2/manifest.tsv")
REQUIRED = [row for row in ROWS if row.get("status") != "extracredit"]
EXTRA_CREDIT = [row for row in ROWS if row.get("status") == "extracredit"]
WITHIN_HERMIT = [row for row in EXTRA_CREDIT if row["hermit"] == "pass"]
BEYOND_HERMIT = [row for row in EXTRA_CREDIT if row["hermit"] != "pass"]
STATUS = {"consistent": 0, "inconsistent": 1, "entailed": 0, "not-entailed": 1}
LIMIT_REACHED = 3


def ask(shared, row):
    files = [shared / "w3c/owl2" / row[part] for part in ("premise", "conclusion") if row[part]]
    command = "entails" if row["conclusion"] else "consistent"
    return eremite(command, *files, "--timeout", SECONDS, timeout=SECONDS + 30)


def check(result, row):
    expected = STATUS[row["kind"]], row["kind"].replace("-", " ") + "\n"
    assert (result.returncode, result.stdout) == expected, result.stderr


@pytest.mark.parametrize("row", REQUIRED + WITHIN_HERMIT, ids=lambda row: row.get("id"))
def test_case(shared, row):
    check(ask(shared, row), row)


def test_more_extra_credit_than_hermit(shared):
    def size(row):
        return (shared / "w3c/owl2" / row["premise"]).stat().st_size

    for row in sorted(BEYOND_HERMIT, key=size):
        if (result := ask(shared, row)).returncode != LIMIT_REACHED:
            return check(result, row)
    pytest.fail("each case that HermiT fails reached the time limit")


@pytest.mark.slow
@pytest.mark.parametrize("row", BEYOND_HERMIT, ids=lambda row: row["id"])
def test_a_case_beyond_hermit_gets_no_wrong_answer(shared, row):
    result = ask(shared, row)
    if result.returncode == LIMIT_REACHED:
        pytest.xfail(f"no answer in {SECONDS} s")
    check(result, row)
