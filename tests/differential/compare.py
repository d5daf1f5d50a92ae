"""Compare Eremite with HermiT and Konclude on random ontologies: `make compare`.

Each question on which they differ goes to the referees as a consistency check. It is `suspect`
if none of them takes Eremite's side. The exit status is 1 if there is a new one, or if Eremite
crashed. The peers' answers are cached, so a run that is repeated or resumed costs only our side.
"""

import sys
import traceback
from collections import Counter
from itertools import compress
from pathlib import Path

from reasoner import Budget, Reasoner, owl
from reasoner.errors import LimitError
from tests.differential.facts import CONTRADICTION, INCONSISTENT, candidates, retrieved
from tests.differential.generator import shown
from tests.differential.peers import PEERS, Peers, document
from tests.differential.referee import KINDS, differences, hear, side, vote
from tests.differential.shrinker import shrink
from tests.differential.survey import batches, parser_for, print_tally, survey
from tests.support import ROOT

REFEREES = ["hermit", "konclude", "openllet", "jfact"]
WORKED_OUT = {"no-nominals-2066"}
"""The suspects on which `test_disputes.py` shows by argument that Eremite is right."""


class Comparison:
    def __init__(self, arguments):
        self.arguments = arguments
        self.peers = Peers(arguments.cache, arguments.peer_limit)
        self.tally = Counter()
        self.differences = []
        self.crashes = set()

    def ours(self, axioms, questions):
        with Budget(timeout=self.arguments.limit):
            return retrieved(Reasoner(axioms), questions)

    def outcome(self, axioms, question=None):
        """Our facts, or the exception that took their place."""
        try:
            return self.ours(axioms, [question] if question else candidates(axioms))
        except Exception as error:
            return error

    def compare(self, cases):
        ours = {name: self.outcome(axioms) for name, axioms in cases.items()}
        for name, facts in ours.items():
            if isinstance(facts, Exception):
                self.report_failure(name, cases[name], facts)
        cases = {
            name: cases[name] for name, facts in ours.items() if not isinstance(facts, Exception)
        }
        self.tally["ontologies that Eremite answered"] += len(cases)
        self.tally["of them inconsistent"] += list(ours.values()).count(INCONSISTENT)
        theirs = survey(self.peers, self.arguments.peers, cases, self.tally)
        for name in cases:
            if all(facts is None for facts in theirs[name]["classes"].values()):
                self.tally["of them answered by no peer"] += 1
            self.differences += differences(name, cases[name], ours[name], theirs[name])

    def vote_of(self, answer, question):
        return vote(answer and answer.confirmed([question]), question)

    def shrunk(self, difference):
        """A small ontology on which Eremite and the peers against it still differ so."""
        # Konclude is the quickest to ask, but the shrinking may drift towards a fault of its own.
        first, *others = sorted(difference.opponents, key=lambda peer: peer != "konclude")
        small = self.shrunk_against(difference, first)
        if others and others[0] not in small.opponents:
            return self.shrunk_against(difference, others[0])
        return small

    def shrunk_against(self, difference, opponent):
        _, axioms, task, question, verdict, peers, _ = difference
        needed = set(owl.signature([question])) - set(owl.signature([CONTRADICTION]))
        needed -= {owl.BOTTOM_OBJECT_PROPERTY, owl.BOTTOM_DATA_PROPERTY}
        declarations = [owl.Declaration(entity) for entity in sorted(needed, key=repr)]

        ours = self.outcome(axioms, question)

        def same_for_us(variant):
            return self.outcome([*declarations, *variant], question) == ours

        def failing(variants):
            # A JVM is worth starting only for many files, and Konclude starts for each anyway.
            size = 1 if opponent == "konclude" else max(1, len(variants))
            for start in range(0, len(variants), size):
                batch = variants[start : start + size]
                same = list(map(same_for_us, batch))
                kept = [[*declarations, *variant] for variant in compress(batch, same)]
                answers = iter(self.peers.ask(opponent, task, kept))
                for keep in same:
                    yield keep and self.vote_of(next(answers), question) is (not verdict)

        # A peer that misses an entailment mostly misses it in a justification too, which is cheap.
        if verdict:
            justification = shrink(axioms, lambda some: map(same_for_us, some), rewrite=False)
            axioms = justification if next(failing([justification])) else axioms
        small = [*declarations, *shrink(axioms, failing)]
        votes = {p: self.vote_of(self.peers.ask(p, task, [small])[0], question) for p in peers}
        return difference._replace(axioms=small, votes=votes, rulings={})

    def report_failure(self, name, axioms, error):
        if isinstance(error, LimitError):
            self.tally["Eremite timed out"] += 1
            self.report("slow", name, [str(error)], axioms)
            return
        self.tally["Eremite crashed"] += 1
        place = _place(error)
        if first := place not in self.crashes:
            self.crashes.add(place)
            axioms = shrink(axioms, lambda some: (_place(self.outcome(v)) == place for v in some))
        lines = "".join(traceback.format_exception(error, limit=-4)).splitlines()
        self.report("crash", name, lines, axioms, in_full=first)

    def report_differences(self):
        """Of each ontology, the question on which Eremite has the least support."""
        hear(self.peers, self.arguments.referees, self.differences)
        worst = {}
        for found in sorted(self.differences, key=lambda d: (KINDS.index(d.kind), len(d.axioms))):
            worst.setdefault(found.name, found)
            self.tally[f"questions in dispute, {found.kind}"] += 1
        wanted = [
            found
            for found in worst.values()
            if self.arguments.shrink in ["all", found.kind, *found.opponents]
        ]
        small = {found.name: self.shrunk(found) for found in wanted[: self.arguments.most]}
        hear(self.peers, self.arguments.referees, small.values())
        for name, found in worst.items():
            lines, last = [f"{shown([found.question])}?", *_sides(found)], small.get(name, found)
            if name in small:
                lines += [f"once shrunk, {line}" for line in _sides(last)]
            against = " and ".join(found.opponents)
            self.tally[f"ontologies in dispute, {found.kind}"] += 1
            self.tally[f"ontologies in dispute, {found.kind}: {against}, {found.task}"] += 1
            self.report(found.kind, name, lines, last.axioms, in_full=name in small)

    def report(self, kind, name, lines, axioms, in_full=False):
        path = self.arguments.reports / f"{kind}-{name}.ofn"
        path.write_text("".join(f"# {line}\n" for line in lines) + document(axioms), "utf-8")
        if in_full:
            print(path, *lines, shown(filter(owl.is_logical, axioms)), "", sep="\n", flush=True)


def _place(outcome):
    """What tells one crash from another."""
    if not isinstance(outcome, Exception):
        return None
    frame = traceback.extract_tb(outcome.__traceback__)[-1]
    return type(outcome), frame.filename, frame.lineno


def _sides(difference):
    votes = {"eremite": difference.entailed, **difference.votes}
    words = {True: "entailed", False: "not entailed", None: "no answer"}
    for heading, given in (difference.task, votes), ("consistency", difference.rulings):
        named = {word: ", ".join(side(given, verdict)) for verdict, word in words.items()}
        yield f"by {heading}: " + "; ".join(f"{word}: {who}" for word, who in named.items() if who)


def main():
    parser = parser_for("compare", __doc__)
    add = parser.add_argument
    add("--referees", nargs="*", choices=PEERS, default=REFEREES, help="asked in turn, as needed")
    kinds = ["all", *KINDS, *PEERS]
    add("--shrink", choices=kinds, default="suspect", help="a kind, or the differences with a peer")
    add("--most", type=int, default=10, help="how many differences to shrink")
    add("--limit", type=float, default=5, help="seconds for Eremite on one ontology")
    add("--reports", type=Path, default=ROOT / "build" / "compare")
    arguments = parser.parse_args()
    arguments.reports.mkdir(parents=True, exist_ok=True)
    for kind in (*KINDS, "crash", "slow"):
        for stale in arguments.reports.glob(f"{kind}-*.ofn"):
            stale.unlink()

    comparison = Comparison(arguments)
    for cases in batches(arguments):
        comparison.compare(cases)
    comparison.report_differences()
    print_tally(comparison.tally)
    print(f"Each finding is a file in {arguments.reports}")
    suspects = [d for d in comparison.differences if d.kind == "suspect"]
    unexplained = [d for d in suspects if not (d.entailed and d.name in WORKED_OUT)]
    return int(bool(unexplained or comparison.crashes))


if __name__ == "__main__":
    sys.exit(main())
