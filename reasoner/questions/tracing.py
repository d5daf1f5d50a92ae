"""The axioms that reasoning has used so far, as a first cut at a justification."""

from collections.abc import Iterable

from reasoner import owl
from reasoner.clauses.clausifier import Clauses
from reasoner.clauses.concepts import CHOICE


def used_axioms(clauses: Clauses, axioms: Iterable[owl.Axiom]) -> list[owl.Axiom]:
    """The logical axioms, without the inclusions whose bodies no label has held."""
    table = clauses.concepts.table
    todo = [literal for literal, concept in enumerate(table) if concept.is_used]
    used = set(todo)
    # A choice implies what all its disjuncts do, without any of them being tried.
    while todo:
        concept = table[todo.pop()]
        for literal in [*concept.implied, *(concept.operands if concept.kind == CHOICE else ())]:
            if literal not in used:
                used.add(literal)
                todo.append(literal)
    bodies = clauses.absorption.bodies
    pairs = [pair for pair in zip(bodies[::2], bodies[1::2], strict=True) if pair[1] >= 0]
    idle = {number for _, number in pairs} - {number for body, number in pairs if body in used}
    unused = {
        axiom
        for axiom in map(clauses.axioms.__getitem__, idle)
        if isinstance(axiom, owl.SubClassOf | owl.DisjointClasses | owl.ObjectPropertyDomain)
        or (isinstance(axiom, owl.EquivalentClasses) and not clauses.lazy)
    }
    return [axiom for axiom in axioms if owl.is_logical(axiom) and axiom not in unused]
