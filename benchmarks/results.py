"""The runs of a contest as Markdown tables."""

from collections.abc import Callable, Iterator
from statistics import geometric_mean

from benchmarks.contest import PEERS, count, phases
from benchmarks.timing import Run, figure, markdown

PHASES = ["start-up", "read", "clauses", "saturate", "tableau", "write"]
COUNTS = ["tests", "branches"]
OURS = "Eremite"

Results = dict[str, Run | None]
"""Each reasoner's run on one input; None where it failed."""


def time_of(run: Run | None) -> str:
    if run is None:
        return "failed"
    return f"over {run.seconds:g}" if run.timed_out else figure(run.seconds)


def memory_of(run: Run | None) -> str:
    return "failed" if run is None else f"{'over ' * run.timed_out}{run.peak_bytes >> 20}"


def comparison_tables(title: str, results: dict[str, Results]) -> Iterator[str]:
    peers = [peer for peer in PEERS.values() if any(peer in row for row in results.values())]
    reasoners = [OURS, *peers]

    def cells(row: Results, show: Callable[[Run | None], str]) -> list[str]:
        return [show(row[reasoner]) if reasoner in row else "" for reasoner in reasoners]

    ratios: dict[str, dict[str, float]] = {peer: {} for peer in peers}
    for name, row in results.items():
        for peer in peers:
            if (ours := row[OURS]) and (theirs := row.get(peer)):
                ratios[peer][name] = theirs.seconds / ours.seconds
    rows = [
        [
            name,
            *cells(row, time_of),
            *(figure(r[name]) if name in r else "" for r in ratios.values()),
        ]
        for name, row in results.items()
    ]
    if len(results) > 1 and peers:
        means = [figure(geometric_mean(r.values())) if r else "" for r in ratios.values()]
        rows.append(["geometric mean", *[""] * len(reasoners), *means])
    header = ["Seconds", *reasoners, *(f"{peer} ÷ {OURS}" for peer in peers)]
    yield f"### {title}\n\n" + markdown(header, rows)
    rows = [[name, *cells(row, memory_of)] for name, row in results.items()]
    yield markdown(["Peak memory, MB", *reasoners], rows)


def phase_table(results: dict[str, Results]) -> str:
    runs = {name: run for name, row in results.items() if (run := row[OURS]) and not run.timed_out}
    columns = list(dict.fromkeys([*PHASES, *(p for run in runs.values() for p in phases(run))]))
    rows = []
    for name, run in runs.items():
        seconds = [f"{phases(run).get(phase, 0):.3f}" for phase in columns]
        rows.append([name, *seconds, *(count(run, event) for event in COUNTS)])
    return markdown([f"{OURS}'s phases, seconds", *columns, *COUNTS], rows)
