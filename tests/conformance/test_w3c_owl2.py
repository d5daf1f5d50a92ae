"""The W3C's OWL 2 test cases, through the command line."""

import pytest

from reasoner import load, owl
from tests.differential.semantics import Interpretation
from tests.support import eremite, table

SECONDS = 20
ROWS = table("w3c/owl2/manifest.tsv")
HARD = [f"WebOnt-description-logic-{number}" for number in (662, 663, 664, 906, 907, 910)]
"""Extra credit on which the reasoner may reach the time limit."""
MISTAKEN = "WebOnt-description-logic-909"
"""Extra credit whose expected result is wrong."""
STATUS = {"consistent": 0, "inconsistent": 1, "entailed": 0, "not-entailed": 1}
LIMIT_REACHED = 3


def is_among(row, folders):
    return row.get("id", "").rpartition(".")[0] in folders


def cases(rows):
    return pytest.mark.parametrize("row", rows, ids=lambda row: row.get("id"))


def ask(shared, row):
    files = [shared / "w3c/owl2" / row[part] for part in ("premise", "conclusion") if row[part]]
    command = "entails" if row["conclusion"] else "consistent"
    return eremite(command, *files, "--timeout", SECONDS, timeout=SECONDS + 30)


def check(result, row):
    expected = STATUS[row["kind"]], row["kind"].replace("-", " ") + "\n"
    assert (result.returncode, result.stdout) == expected, result.stderr


@cases([row for row in ROWS if not is_among(row, [*HARD, MISTAKEN])])
def test_case(shared, row):
    check(ask(shared, row), row)


def test_the_mistaken_case_has_a_model(shared):
    """The W3C expects an inconsistency, as 2 * 3 is not 5. But nothing need be in `finite`.

    `only-d` is both {d} and ≤10⁹ f⁻. Any other element would have an f-predecessor, so be in the
    range of f, which is `only-d`. The domain is thus {d}, and every property may be empty.
    """
    premise = shared / "w3c/owl2" / MISTAKEN / "premise.rdf"
    model = Interpretation("d", **{"only-d": "d"})
    assert {model.satisfies(axiom) for axiom in load(premise) if owl.is_logical(axiom)} == {True}
    row = {"premise": premise, "conclusion": "", "kind": "consistent"}
    check(ask(shared, row), row)


@pytest.mark.slow
@cases([row for row in ROWS if is_among(row, HARD)])
def test_a_hard_case_gets_no_wrong_answer(shared, row):
    result = ask(shared, row)
    if result.returncode == LIMIT_REACHED:
        pytest.xfail(f"no answer in {SECONDS} s")
    check(result, row)
