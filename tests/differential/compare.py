"""Compare Eremite with HermiT and Konclude on random ontologies: `make compare`.

Where they differ, a third peer is asked and the ontology is shrunk. A difference is `suspect` if
no peer takes Eremite's side on it. The exit status is 1 if there is such a one, or if Eremite
crashed. The peers' answers are cached, so a run that is repeated or resumed costs only our side.
"""

import sys
import traceback
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from reasoner import Budget, Reasoner, owl
from reasoner.errors import LimitError
from tests.differential.facts import INCONSISTENT, candidates, retrieved
from tests.differential.generator import shown
from tests.differential.peers import PEERS, TASKS, Peers, document
from tests.differential.shrinker import shrink
from tests.differential.survey import batches, parser_for, print_tally, questions_of, survey
from tests.support import ROOT

(CONTRADICTION,) = INCONSISTENT


class Difference(NamedTuple):
    name: str
    axioms: list
    task: str
    question: owl.Axiom
    votes: dict
    """Whether each reasoner finds the question entailed. None is no answer."""

    def side(self, verdict):
        return [reasoner for reasoner, vote in self.votes.items() if vote is verdict]

    def standing(self):
        """Lower where fewer are on Eremite's side, and then where more are against it."""
        verdict = self.votes["eremite"]
        return len(self.side(verdict)), -len(self.side(not verdict))

    @property
    def is_suspect(self):
        return self.side(self.votes["eremite"]) == ["eremite"]


def vote(facts, question):
    return None if facts is None else facts == INCONSISTENT or question in facts


def _difference(name, axioms, ours, theirs):
    """The disputed question on which Eremite is most alone, if any. One an ontology is enough."""
    found = []
    for task, questions in questions_of(axioms).items():
        facts = {"eremite": ours, **theirs[task]}
        for question in [CONTRADICTION, *questions]:
            votes = {reasoner: vote(given, question) for reasoner, given in facts.items()}
            if {True, False} <= set(votes.values()):
                found.append(Difference(name, axioms, task, question, votes))
    return min(found, key=Difference.standing, default=None)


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
        found = [_difference(name, cases[name], ours[name], theirs[name]) for name in cases]
        for task in TASKS:
            self.differences += self.refereed([d for d in found if d and d.task == task], task)

    def refereed(self, differences, task):
        for referee in self.arguments.referees:
            answers = self.peers.ask(referee, task, [d.axioms for d in differences])
            for difference, answer in zip(differences, answers, strict=True):
                difference.votes[referee] = self.vote_of(answer, difference.question)
        return differences

    def vote_of(self, answer, question):
        return vote(answer and answer.confirmed([question]), question)

    def shrunk(self, difference):
        """A small ontology on which Eremite and the peers against it still differ so."""
        # Konclude is the quickest to ask, but the shrinking may drift towards a fault of its own.
        against = difference.side(not difference.votes["eremite"])
        first, *others = sorted(against, key=lambda peer: peer != "konclude")
        small = self.shrunk_against(difference, first)
        if others and small.votes[others[0]] is not difference.votes[others[0]]:
            return self.shrunk_against(difference, others[0])
        return small

    def shrunk_against(self, difference, opponent):
        _, axioms, task, question, votes = difference
        verdict = votes["eremite"]
        needed = set(owl.signature([question])) - set(owl.signature([CONTRADICTION]))
        needed -= {owl.BOTTOM_OBJECT_PROPERTY, owl.BOTTOM_DATA_PROPERTY}
        declarations = [owl.Declaration(entity) for entity in sorted(needed, key=repr)]

        def failing(variants):
            variants = [[*declarations, *variant] for variant in variants]
            # A JVM is worth starting only for many files, and Konclude starts for each anyway.
            size = 1 if opponent == "konclude" else max(1, len(variants))
            for start in range(0, len(variants), size):
                batch = variants[start : start + size]
                ours = [self.outcome(variant, question) for variant in batch]
                same = [not isinstance(f, Exception) and vote(f, question) is verdict for f in ours]
                kept = [variant for variant, keep in zip(batch, same, strict=True) if keep]
                answers = iter(self.peers.ask(opponent, task, kept))
                for keep in same:
                    yield keep and self.vote_of(next(answers), question) is (not verdict)

        small = [*declarations, *shrink(axioms, failing)]
        peers = [peer for peer in votes if peer != "eremite"]
        votes = {p: self.vote_of(self.peers.ask(p, task, [small])[0], question) for p in peers}
        return difference._replace(axioms=small, votes={"eremite": verdict, **votes})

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
        wanted, left = self.arguments.shrink, self.arguments.most
        for found in sorted(self.differences, key=lambda d: (d.standing(), len(d.axioms))):
            against = found.side(not found.votes["eremite"])
            kind = "suspect" if found.is_suspect else "disputed"
            lines, last = [f"{shown([found.question])}?", f"as generated: {_sides(found)}"], found
            if left and wanted in ["all", f"{kind}s", *against]:
                left -= 1
                last = self.shrunk(found)
                lines.append(f"as shrunk: {_sides(last)}")
                kind = "suspect" if last.is_suspect else kind
            self.tally[kind] += 1
            self.tally[f"{kind}, against {', '.join(against)}"] += 1
            self.report(kind, found.name, lines, last.axioms, in_full=last is not found)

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
    sides = {"entailed": True, "not entailed": False, "no answer": None}
    named = {word: ", ".join(difference.side(verdict)) for word, verdict in sides.items()}
    return "; ".join(f"{word}: {reasoners}" for word, reasoners in named.items() if reasoners)


def main():
    parser = parser_for("compare", __doc__)
    add = parser.add_argument
    kinds = ["suspects", "all", *PEERS]
    add("--shrink", choices=kinds, default="suspects", help="or the differences with one peer")
    add("--most", type=int, default=10, help="how many differences to shrink")
    add("--limit", type=float, default=5, help="seconds for Eremite on one ontology")
    add("--reports", type=Path, default=ROOT / "build" / "compare")
    arguments = parser.parse_args()
    arguments.reports.mkdir(parents=True, exist_ok=True)
    for kind in ("suspect", "disputed", "crash", "slow"):
        for stale in arguments.reports.glob(f"{kind}-*.ofn"):
            stale.unlink()

    comparison = Comparison(arguments)
    for cases in batches(arguments):
        comparison.compare(cases)
    comparison.report_differences()
    print_tally(comparison.tally)
    print(f"Each finding is a file in {arguments.reports}")
    return int(bool(comparison.tally["suspect"] or comparison.crashes))


if __name__ == "__main__":
    sys.exit(main())
