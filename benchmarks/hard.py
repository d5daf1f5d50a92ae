"""Hard ontologies and the fastest peers: each measure beside its target, as whole processes.

All rows take about ten minutes. A missed target does not make the run fail, but a wrong answer
does.
"""

import argparse
import sys
from collections.abc import Callable, Iterator
from functools import partial
from statistics import geometric_mean

from benchmarks import obo
from benchmarks.classification import ONTOLOGIES, TEN_AXIOMS, expected_of
from benchmarks.contest import NoResult, run_eremite, run_peer
from benchmarks.memory import with_total_memory
from benchmarks.targets import TIME_LIMIT, Verdict, duration, in_time, report
from benchmarks.timing import (
    SHARED,
    WORK,
    Command,
    Run,
    converted,
    eremite,
    figure,
    measure,
    median,
    read_table,
)

W3C = SHARED / "w3c" / "owl2"
W3C_SECONDS = 20
MISTAKEN = "WebOnt-description-logic-909.inconsistent"
"""As published it has a model, which `tests/conformance` shows."""
PIGEONS = 50
SLOWEST = ["go", "galen-el", "emmo", "cl-general"]
SHORT_SECONDS = 1
"""A process that is shorter than this is run five times as often, since noise weighs more."""


def extra_credit() -> Iterator[Verdict]:
    rows = [row for row in read_table(W3C / "manifest.tsv") if row["status"] == "extracredit"]
    seconds, late = {}, []
    for row in (row for row in rows if row["id"] != MISTAKEN):
        files = [W3C / row[part] for part in ("premise", "conclusion") if row[part]]
        command = eremite("entails" if row["conclusion"] else "consistent", *files)
        run = measure(command, W3C_SECONDS)
        if run.timed_out:
            late.append(row["id"])
        elif row["kind"].replace("-", " ") not in run.output.splitlines():
            raise NoResult(f"{row['id']}: {run.output}")
        else:
            seconds[row["id"]] = run.seconds
    slowest = max(seconds, key=seconds.__getitem__)
    measured = f"{len(seconds)}; the slowest, {slowest}, in {duration(seconds[slowest])}"
    measured += f"; not {', '.join(late)}" if late else ""
    target = f"{len(seconds) + len(late)}, in {W3C_SECONDS} s each"
    yield Verdict("W3C extra credit, but for -909", measured, target, not late)


def pigeonholes(runs: int) -> Iterator[Verdict]:
    pigeons = [f":pigeon{number}" for number in range(PIGEONS)]
    flock = [f"DifferentIndividuals({' '.join(pigeons)})"]
    flock += [f"ClassAssertion(:Pigeon {pigeon})" for pigeon in pigeons]
    bounds = f'xsd:minInclusive "1"^^xsd:integer xsd:maxInclusive "{PIGEONS - 1}"^^xsd:integer'
    values = f"DataSomeValuesFrom(:hole DatatypeRestriction(xsd:integer {bounds}))"
    holes = " ".join(f":hole{number}" for number in range(PIGEONS - 1))
    cases = {
        f"with {PIGEONS - 1} values of a key": [
            f"SubClassOf(:Pigeon {values})",
            "HasKey(:Pigeon () (:hole))",
        ],
        f"in an enumeration of {PIGEONS - 1}": [f"SubClassOf(:Pigeon ObjectOneOf({holes}))"],
    }
    ten, source = WORK / "ten-axioms.ofn", WORK / "pigeons.ofn"
    ten.write_text(TEN_AXIOMS)
    for title, axioms in cases.items():
        lines = ["Prefix(:=<http://example.org/pigeons#>)", "Ontology(", *flock, *axioms, ")"]
        source.write_text("\n".join(lines))
        commands = eremite("consistent", source), eremite("classify", ten)
        ours, base = _in_turns([partial(measure, each, W3C_SECONDS) for each in commands], runs)
        if not ours.timed_out and "inconsistent" not in ours.output.splitlines():
            raise NoResult(f"{title}: {ours.output}")
        title = f"{PIGEONS} different individuals {title}" + " (no answer)" * ours.timed_out
        yield in_time(title, ours.seconds, 2 * base.seconds, "twice classifying ten axioms")


def against_konclude(entries: dict[str, str], runs: int) -> Iterator[Verdict]:
    ratios = []
    for name, file in entries.items():
        source = converted(ONTOLOGIES / file, name)
        # The first run has its answer checked, and the timed ones must repeat that answer.
        run_eremite("classes", source, expected_of(name, "classes"), 1, TIME_LIMIT)
        checked, answer = (WORK / "checked.nt").read_bytes(), WORK / "answer.nt"
        ours, theirs = _in_turns(
            [
                partial(_classify, eremite("classify", source, "-o", answer), checked),
                partial(run_peer, "konclude", "classes", source, 1, TIME_LIMIT),
            ],
            runs,
        )
        ratios.append(theirs.seconds / ours.seconds)
        yield in_time(f"Classifying {name}", ours.seconds, theirs.seconds, "Konclude's time")
    mean = geometric_mean(ratios)
    yield Verdict("Faster than Konclude by, in geometric mean", figure(mean), "2", mean >= 2)


def two_jobs(name: str, file: str, is_entry: bool, runs: int) -> Iterator[Verdict]:
    """Memory is measured in a run of its own, since watching it takes time from the jobs."""
    source = converted(ONTOLOGIES / file, name) if is_entry else ONTOLOGIES / file
    answers = [WORK / f"jobs-{count}.nt" for count in "12"]
    commands = [
        eremite("classify", source, "--jobs", count, "-o", answer, "--stats")
        for count, answer in zip("12", answers, strict=True)
    ]
    one, two = _in_turns([partial(measure, each, TIME_LIMIT) for each in commands], runs)
    if one.status != 0 or two.status != 0:
        raise NoResult(one.output + two.output)
    if len({frozenset(answer.read_bytes().splitlines()) for answer in answers}) > 1:
        raise NoResult(f"--jobs 2 changes the answer on {name}")
    if "forked processes" not in two.output:
        measured = f"{duration(two.seconds)}, against {duration(one.seconds)}"
        yield Verdict(f"{name} with two jobs", measured, "runs as one job", True)
        return
    yield in_time(f"{name} with two jobs", two.seconds, one.seconds / 1.4, "one job's ÷ 1.4")
    less, more = (with_total_memory(command, TIME_LIMIT) >> 20 for command in commands)
    target = f"{less * 3 // 2} MB: 1.5 times one job's"
    yield Verdict(f"{name} with two jobs: memory", f"{more} MB", target, more <= 1.5 * less)


def _classify(command: Command, expected: bytes) -> Run:
    """Like the peers, it writes a new file."""
    (WORK / "answer.nt").unlink(missing_ok=True)
    run = measure(command, TIME_LIMIT)
    if run.status != 0 or (WORK / "answer.nt").read_bytes() != expected:
        raise NoResult(f"another answer than the one checked: {run.output}")
    return run


def _in_turns(entrants: list[Callable[[], Run]], runs: int) -> list[Run]:
    """The median run of each. They take turns, so that a change of the load meets them all."""
    rounds = [[run() for run in entrants]]
    if not any(run.timed_out for run in rounds[0]):
        is_short = runs > 1 and rounds[0][0].seconds < SHORT_SECONDS
        for _ in range((5 * runs if is_short else runs) - 1):
            rounds.append([run() for run in entrants])
    return list(map(median, zip(*rounds, strict=True)))


def main() -> int:
    index = read_table(ONTOLOGIES / "index.tsv")
    files = {row["name"]: row["file"] for row in index}
    marked = [row["name"] for row in index if row["benchmark"]]
    rows = ["elk", "confirmed", "w3c", "pigeonholes", "konclude", "jobs"]

    parser = argparse.ArgumentParser(prog="python -m benchmarks.hard", epilog=__doc__)
    add = parser.add_argument
    add("--rows", nargs="+", choices=rows, default=rows)
    names = list({**files, **obo.SOURCES})
    add("--entries", nargs="+", choices=names, metavar="NAME", help="only these ontologies")
    add("--runs", type=int, default=3, help="the median of how many")
    arguments = parser.parse_args()
    runs = arguments.runs

    def chosen(names: list[str]) -> list[str]:
        return [name for name in names if name in (arguments.entries or names)]

    cells = chosen(list(obo.SOURCES))
    entries = {name: files[name] for name in chosen(marked)}
    parts: dict[str, list[Callable[[], Iterator[Verdict]]]] = {
        "elk": [partial(obo.against_elk, name, runs) for name in cells],
        "confirmed": [partial(obo.confirmation, name) for name in cells],
        "w3c": [extra_credit],
        "pigeonholes": [partial(pigeonholes, runs)],
        "konclude": [partial(against_konclude, entries, runs)] if entries else [],
        "jobs": [
            partial(two_jobs, name, files[name], name in marked, runs) for name in chosen(SLOWEST)
        ],
    }
    return report((row, part) for row in arguments.rows for part in parts[row])


if __name__ == "__main__":
    sys.exit(main())
