"""Which literals to report for a value, since many can denote it."""

from collections.abc import Iterable

from reasoner import owl
from reasoner.datatypes import literal_of, value_of
from reasoner.questions.knowledge import Knowledge


def spelled(
    knowledge: Knowledge,
    axioms: Iterable[owl.Axiom],
    property: owl.DataProperty,
    pairs: list[tuple[owl.Individual, int]],
) -> frozenset[tuple[owl.Individual, owl.Literal]]:
    """The spellings asserted for each individual or, failing those, the ontology's first."""
    names, clauses = knowledge.names, knowledge.clauses
    role = names.data_properties.get(property, -1)
    below = {
        other
        for other, sub in names.data_properties.items()
        if role >= 0 and clauses.concepts.roles[sub].is_under(role)
    }

    def group() -> dict[owl.DataProperty, list[owl.DataPropertyAssertion]]:
        groups: dict[owl.DataProperty, list[owl.DataPropertyAssertion]] = {}
        for axiom in axioms:
            if isinstance(axiom, owl.DataPropertyAssertion):
                groups.setdefault(axiom.property, []).append(axiom)
        return groups

    assertions = knowledge.memo.get("data assertions", group)
    asserted = [(a.subject, a.value) for other in below for a in assertions.get(other, ())]
    covered = {(subject, value_of(literal)) for subject, literal in asserted}
    constants = clauses.ranges.constants
    inferred = [
        (subject, names.literals.get(constant) or literal_of(constants[constant]))
        for subject, constant in pairs
        if (subject, constants[constant]) not in covered
        and (constant in names.literals or clauses.rules is not None)
    ]
    return frozenset(asserted + inferred)
