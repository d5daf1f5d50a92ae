"""The conditions of OWL 2 DL: Structural Specification, sections 3, 5 and 11."""

from collections.abc import Iterator

from reasoner import owl
from reasoner.budget import current_budget
from reasoner.owl import Axiom, Construct, Ontology
from reasoner.profiles.anonymous import check_place, forest_violations
from reasoner.profiles.data import DataConditions
from reasoner.profiles.entities import EntityConditions, header_violations
from reasoner.profiles.properties import PropertyConditions
from reasoner.profiles.violation import Violation

_EXTENSIONS = {
    owl.DLSafeRule: "rules are an extension of OWL 2 DL",
    owl.DescriptionGraph: "description graphs are an extension of OWL 2 DL",
}
_PAIRED = (
    *(owl.BooleanExpression, owl.BooleanRange, owl.ObjectPropertyChain, owl.IndividualSetAxiom),
    *(owl.ClassSetAxiom, owl.ObjectPropertySetAxiom, owl.DataPropertySetAxiom),
)


def dl_violations(ontology: Ontology) -> Iterator[Violation]:
    """All violations. A fault of a name is reported once, at its first use."""
    axioms, budget = ontology.axioms, current_budget()
    entities, data = EntityConditions(axioms), DataConditions(axioms)
    properties = PropertyConditions(axioms)
    yield from header_violations(ontology)
    for axiom in axioms:
        budget.check()
        found: list[Violation] = []
        for part in axiom.walk():
            if isinstance(part, owl.Entity):
                found += entities.check(part, axiom)
            else:
                found += [*_check_form(part, axiom), *check_place(part, axiom)]
                found += properties.check(part, axiom)
            found += data.check(part, axiom)
        yield from dict.fromkeys(found)
    yield from data.cycles()
    yield from properties.irregularities()
    yield from forest_violations(axioms)


def _check_form(part: Construct, axiom: Axiom) -> Iterator[Violation]:
    if type(part) in _EXTENSIONS:
        yield Violation(_EXTENSIONS[type(axiom)], axiom, is_warning=True)
    elif _lacks_operands(part):
        yield Violation(f"{type(part).__name__} has too few operands", axiom, is_warning=True)


def _lacks_operands(part: Construct) -> bool:
    if isinstance(part, _PAIRED):
        return len(part.parts()[0]) < 2
    match part:
        case owl.ObjectOneOf(()) | owl.DataOneOf(()) | owl.DatatypeRestriction(_, ()):
            return True
        case owl.HasKey(_, (), ()) | owl.DisjointUnion(_, () | (_,)):
            return True
    return False
