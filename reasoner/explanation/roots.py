"""Root and derived unsatisfiable classes: Kalyanpur, Parsia, Sirin and Hendler, JWS 3 (2005).

A class is derived if its reason to be empty takes in all of another's, and more.
"""

from collections.abc import Callable, Iterable, Iterator

from reasoner import owl
from reasoner.budget import current_budget
from reasoner.modules.digraph import Condensation, Digraph
from reasoner.options import Options
from reasoner.owl import OWL_NOTHING, Axiom, Class
from reasoner.reasoner import Reasoner

Justify = Callable[[Class, list[Axiom] | None], list[Axiom]]
"""Gives a reason for a class to be empty, among some axioms or in the whole ontology."""


def find_roots(
    classes: list[Class], axioms: Iterable[Axiom], justify: Justify, options: Options
) -> tuple[dict[Class, list[Axiom]], dict[Class, frozenset[Class]]]:
    """A justification for each root, and the roots of each class. A root is its own."""
    told = _told_causes(classes, axioms)
    reasons: dict[Class, list[Axiom]] = {}
    roots: dict[Class, frozenset[Class]] = {}
    budget = current_budget()
    for name in _causes_first(told):
        budget.check()
        if name in roots:
            continue
        causes = [cause for cause in told[name] if cause in roots]
        if not causes:
            sharing, reason = _innermost(name, justify, options)
            for root in sharing:
                if root not in roots:
                    reasons[root], roots[root] = reason, frozenset([root])
            causes = sharing
        roots.setdefault(name, frozenset().union(*(roots[cause] for cause in causes)))
    return reasons, roots


def _innermost(name: Class, justify: Justify, options: Options) -> tuple[list[Class], list[Axiom]]:
    """Within a justification for the class, one that holds no other, and the classes it empties."""
    reason = justify(name, None)
    while True:
        emptied = Reasoner(reason, options).equivalent_classes(OWL_NOTHING) - {OWL_NOTHING}
        others = sorted(emptied - {name}, key=lambda other: other.iri)
        for other in others:
            if len(inner := justify(other, reason)) < len(reason):
                name, reason = other, inner
                break
        else:
            return [name, *others], reason


def _told_causes(classes: list[Class], axioms: Iterable[Axiom]) -> dict[Class, list[Class]]:
    """For each class, the others that one axiom makes it need an instance of."""
    told: dict[Class, list[Class]] = {name: [] for name in classes}
    lower: tuple[owl.ClassExpression, ...]
    upper: tuple[owl.ClassExpression, ...]
    for axiom in axioms:
        if isinstance(axiom, owl.SubClassOf):
            lower, upper = (axiom.sub,), (axiom.sup,)
        elif isinstance(axiom, owl.EquivalentClasses):
            lower = upper = axiom.operands
        else:
            continue
        for name in lower:
            if isinstance(name, Class) and name in told:
                told[name] += [c for c in _required(upper) if c in told and c != name]
    return told


def _required(expressions: Iterable[owl.ClassExpression]) -> Iterator[Class]:
    todo = list(expressions)
    while todo:
        match expression := todo.pop():
            case Class():
                yield expression
            case owl.ObjectIntersectionOf():
                todo += expression.operands
            case owl.ObjectSomeValuesFrom():
                todo.append(expression.filler)
            case owl.ObjectMinCardinality() | owl.ObjectExactCardinality():
                todo += [expression.filler] if expression.cardinality else []


def _causes_first(told: dict[Class, list[Class]]) -> list[Class]:
    number = {name: i for i, name in enumerate(told)}
    graph = Digraph(len(told))
    for name, causes in told.items():
        for cause in causes:
            graph.add_edge(number[name], number[cause])
    component_of = Condensation(graph).component_of
    return sorted(told, key=lambda name: component_of[number[name]])
