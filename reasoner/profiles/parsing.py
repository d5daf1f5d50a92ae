"""Checks axioms against the grammar of a profile."""

from collections.abc import Iterable, Iterator

from reasoner import owl
from reasoner.budget import current_budget
from reasoner.datatypes.catalogue import NAMES
from reasoner.owl import OWL_THING, Axiom, ClassExpression, Construct
from reasoner.owl.iris import prefixed
from reasoner.profiles.grammars import ANYWHERE, EL, RL, SUB_FILLER, Grammar, Position
from reasoner.profiles.violation import Violation

_ENUMERATIONS = (owl.ObjectOneOf, owl.DataOneOf)
_EXTREME_PROPERTIES = {
    *(owl.TOP_OBJECT_PROPERTY, owl.BOTTOM_OBJECT_PROPERTY),
    *(owl.TOP_DATA_PROPERTY, owl.BOTTOM_DATA_PROPERTY),
}


def grammar_violations(axioms: Iterable[Axiom], grammar: Grammar) -> Iterator[Violation]:
    """One violation for each logical axiom that the grammar cannot produce."""
    budget = current_budget()
    for axiom in filter(owl.is_logical, axioms):
        budget.check()
        if fault := _banned_part(axiom, grammar) or _misplaced_expression(axiom, grammar):
            yield Violation(f"{grammar.name} does not allow {fault}", axiom)


def _banned_part(axiom: Axiom, grammar: Grammar) -> str | None:
    for part in axiom.with_annotations().walk():
        if type(part) in grammar.banned:
            return type(part).__name__
        if isinstance(part, (owl.Datatype, owl.Literal)):
            iri = part.iri if isinstance(part, owl.Datatype) else part.datatype
            if NAMES.get(iri) in grammar.banned_datatypes:
                return prefixed(iri)
        elif isinstance(part, owl.Entity):
            if grammar is RL and part in _EXTREME_PROPERTIES:
                return prefixed(part.iri)
        elif grammar is EL and type(part) in _ENUMERATIONS and len(set(part.parts()[0])) > 1:
            return f"{type(part).__name__} with several members"
    return None


def _misplaced_expression(axiom: Axiom, grammar: Grammar) -> str | None:
    places = grammar.places.get(type(axiom), ())
    todo = [(each, places[min(i, len(places) - 1)]) for i, each in enumerate(_inside(axiom))]
    for expression, position in todo:
        if fault := _fault(expression, position, grammar):
            return fault if position == ANYWHERE else f"{fault} as {position}"
        if not isinstance(expression, owl.Class):
            inner = grammar.expressions[position][type(expression)]
            todo += [(each, inner) for each in _inside(expression)]
    return None


def _fault(expression: ClassExpression, position: Position, grammar: Grammar) -> str | None:
    if expression == OWL_THING:
        return "owl:Thing" if grammar is RL and position != SUB_FILLER else None
    kind = type(expression)
    if kind not in grammar.expressions[position]:
        return "a class other than owl:Thing" if kind is owl.Class else kind.__name__
    if isinstance(expression, (owl.ObjectCardinality, owl.DataCardinality)):
        return f"{kind.__name__} above 1" if expression.cardinality > 1 else None
    return None


def _inside(construct: Construct) -> list[ClassExpression]:
    """The class expressions that are its direct parts."""
    return [
        item
        for part in construct.parts()
        for item in (part if isinstance(part, tuple) else [part])
        if isinstance(item, ClassExpression)
    ]
