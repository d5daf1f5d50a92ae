"""The questions on which Eremite and a peer differ, and a second hearing for each.

A peer's classification and realisation take short cuts that its consistency check does not. So the
referees are asked only whether the ontology is consistent with the negation of the question.
"""

from typing import NamedTuple

from reasoner import owl
from tests.differential.facts import CONTRADICTION, INCONSISTENT
from tests.differential.survey import questions_of

KINDS = ["suspect", "split", "outvoted", "overruled"]
"""From the worst for Eremite to the best."""

_FRESH = "http://example.org/referee#"
_BOTTOMS = {
    owl.SubClassOf: owl.OWL_NOTHING,
    owl.SubObjectPropertyOf: owl.BOTTOM_OBJECT_PROPERTY,
    owl.SubDataPropertyOf: owl.BOTTOM_DATA_PROPERTY,
}


class Difference(NamedTuple):
    name: str
    axioms: list
    task: str
    question: owl.Axiom
    entailed: bool
    """Eremite's answer."""
    votes: dict
    """Whether each peer's output for the task has the question. None is no answer."""
    rulings: dict
    """Whether each referee finds its negation inconsistent."""

    @property
    def opponents(self):
        return side(self.votes, not self.entailed)

    @property
    def support(self):
        return len(side(self.rulings, self.entailed))

    @property
    def objections(self):
        return len(side(self.rulings, not self.entailed))

    @property
    def is_settled(self):
        return self.support >= 2 and self.support > self.objections

    @property
    def kind(self):
        if not self.support:
            return "suspect"
        if self.support <= self.objections:
            return "split"
        return "outvoted" if self.objections else "overruled"


def side(votes, verdict):
    return [reasoner for reasoner, given in votes.items() if given is verdict]


def vote(facts, question):
    return None if facts is None else facts == INCONSISTENT or question in facts


def differences(name, axioms, ours, theirs):
    """Each disputed question, but for those that only repeat a dispute over emptiness."""
    found = {}
    for task, questions in questions_of(axioms).items():
        disputed = {}
        for question in [CONTRADICTION, *questions]:
            entailed = vote(ours, question)
            votes = {peer: vote(facts, question) for peer, facts in theirs[task].items()}
            if side(votes, not entailed):
                disputed[question] = Difference(name, axioms, task, question, entailed, votes, {})
        for question, difference in disputed.items():
            causes = [disputed[cause] for cause in _causes(question) if cause in disputed]
            explained = {
                p for c in causes if c.entailed is difference.entailed for p in c.opponents
            }
            if not explained.issuperset(difference.opponents):
                found.setdefault((question, *difference.opponents), difference)
    return list(found.values())


def _causes(question):
    """The other questions from which this one follows trivially."""
    causes = {CONTRADICTION}
    if bottom := _BOTTOMS.get(type(question)):
        causes.add(type(question)(question.sub, bottom))
    return set() if question == CONTRADICTION else causes - {question}


def hear(peers, referees, cases):
    """Add the referees' rulings to the differences, one referee after another as needed."""
    for referee in referees:
        unsettled = [case for case in cases if not case.is_settled]
        denials = [[*case.axioms, *negation(case.question)] for case in unsettled]
        for case, answer in zip(unsettled, peers.ask(referee, "classes", denials), strict=True):
            case.rulings[referee] = answer and answer.confirmed([]) == INCONSISTENT


def negation(question):
    """Axioms that make an ontology inconsistent exactly if it entails the question."""
    match question:
        case _ if question == CONTRADICTION:
            return []
        case owl.ClassAssertion(name, individual):
            return [owl.ClassAssertion(owl.ObjectComplementOf(name), individual)]
        case owl.SubClassOf(lower, upper):
            return _something(lower, owl.ObjectComplementOf(upper))
        case owl.SubObjectPropertyOf(lower, owl.BOTTOM_OBJECT_PROPERTY):
            return _something(owl.ObjectSomeValuesFrom(lower, owl.OWL_THING))
        case owl.SubObjectPropertyOf(lower, upper):
            mark = owl.Class(_FRESH + "Mark")
            unmarked = owl.ObjectAllValuesFrom(upper, owl.ObjectComplementOf(mark))
            return _something(owl.ObjectSomeValuesFrom(lower, mark), unmarked)
        case owl.SubDataPropertyOf(lower, owl.BOTTOM_DATA_PROPERTY):
            return _something(owl.DataSomeValuesFrom(lower, owl.RDFS_LITERAL))
        case owl.SubDataPropertyOf(lower, upper):
            rest = owl.DataProperty(_FRESH + "rest")
            defined = [
                owl.SubDataPropertyOf(rest, lower),
                owl.DisjointDataProperties([rest, upper]),
            ]
            return defined + _something(owl.DataSomeValuesFrom(rest, owl.RDFS_LITERAL))
    raise TypeError(question)


def _something(*conjuncts):
    """It is a successor, because keys would apply to a named individual."""
    filler = owl.ObjectIntersectionOf(conjuncts) if conjuncts[1:] else conjuncts[0]
    expression = owl.ObjectSomeValuesFrom(owl.ObjectProperty(_FRESH + "sees"), filler)
    return [owl.ClassAssertion(expression, owl.NamedIndividual(_FRESH + "witness"))]
