"""Questions about individuals, answered from the kept model and by tests of what it leaves open."""

from __future__ import annotations

from collections.abc import Iterable
from typing import cast

from librt.vecs import vec
from mypy_extensions import i64

from reasoner import owl
from reasoner.clauses.abox import ABox
from reasoner.collector import Uncollected
from reasoner.errors import InconsistentOntologyError
from reasoner.hierarchy import retrieval
from reasoner.questions.entailment import Entailment
from reasoner.questions.knowledge import Knowledge
from reasoner.questions.taxonomy import named_classes
from reasoner.tableau.prover import Prover
from reasoner.tableau.tableau import Tableau

Individuals = frozenset[owl.Individual]
Pairs = frozenset[tuple[owl.Individual, owl.Individual]]


def types(knowledge: Knowledge, individual: int) -> set[owl.Class]:
    names, classes = named_classes(knowledge)

    def realise() -> dict[int, list[int]]:
        with Uncollected(), knowledge.prover() as prover:
            return retrieval.realise(prover, _model(prover), _everyone(knowledge), classes)

    is_open = "types" in knowledge.memo
    if not is_open:
        with knowledge.prover() as prover:
            positions, doubts = classes.read(_model(prover), individual, vec[i64]())
        is_open = len(doubts) > 0
    if is_open:
        # One model refutes doubts about many individuals, so all are settled together.
        positions = knowledge.memo.get("types", realise)[individual]
    return {names[position] for position in positions}


def instance_bounds(knowledge: Knowledge, name: owl.Class) -> tuple[list[int], list[int]]:
    if name == owl.OWL_THING:
        return _everyone(knowledge), []
    literal = knowledge.names.classes.get(name)
    if literal is None:
        return [], []
    with knowledge.prover() as prover:
        return retrieval.class_bounds(_model(prover), _everyone(knowledge), literal)


def instances(knowledge: Knowledge, name: owl.Class) -> list[int]:
    known, possible = instance_bounds(knowledge, name)
    if not possible:
        return known
    if "types" in knowledge.memo:
        return known + [one for one in possible if name in types(knowledge, one)]

    def test() -> list[int]:
        doubts = [(individual, knowledge.names.classes[name]) for individual in possible]
        with knowledge.prover() as prover:
            return [individual for individual, _ in retrieval.proved(prover, doubts)]

    return known + knowledge.memo.get(name, test)


def same_individuals(knowledge: Knowledge, entailment: Entailment, individual: int) -> Individuals:
    def alike() -> dict[int, list[int]]:
        with knowledge.prover() as prover:
            groups = retrieval.bearers(_model(prover).graph, _everyone(knowledge)).values()
        return {member: group for group in groups if len(group) > 1 for member in group}

    group = knowledge.memo.get("alike", alike).get(individual, [individual])
    with knowledge.prover() as prover:
        graph = _model(prover).graph
        own = graph.certain(graph.root(individual))
        certain = {other for other in group if graph.certain(graph.root(other)) is own}
    names = knowledge.names.individuals
    return frozenset(
        names[other]
        for other in group
        if other in certain
        or entailment.entails([owl.SameIndividual([names[individual], names[other]])])
    )


def pair_bounds(knowledge: Knowledge, property: owl.ObjectProperty) -> tuple[Pairs, Pairs]:
    names, everyone = knowledge.names.individuals, _everyone(knowledge)
    if property == owl.TOP_OBJECT_PROPERTY:
        return _named(names, ((a, b) for a in everyone for b in everyone)), frozenset()
    role = knowledge.names.object_properties.get(property)
    if role is None:
        return frozenset(), frozenset()
    clauses = knowledge.clauses
    with Uncollected(), knowledge.prover() as prover:
        if clauses.concepts.roles[role].is_simple:
            known, possible = retrieval.edge_bounds(_model(prover), everyone, role)
        else:
            with clauses.lock:
                start, marker = clauses.path(role)
            known, possible = retrieval.path_bounds(prover, everyone, start, marker)
        sure = _named(names, known)
        return sure, _named(names, possible) - sure


def holder_bounds(
    knowledge: Knowledge, property: owl.ObjectPropertyExpression, value: owl.Individual
) -> tuple[Individuals, Individuals]:
    """The bounds of ∃r.{a}, for an `a` of the ontology. A simple r needs only its neighbours."""
    is_inverse = isinstance(property, owl.ObjectInverseOf)
    name = cast(owl.ObjectProperty, property.inverse() if is_inverse else property)
    role, number = knowledge.names.object_properties.get(name), knowledge.number(value)
    if role is None or number is None or not knowledge.clauses.concepts.roles[role].is_simple:
        bounds = knowledge.memo.get(name, lambda: pair_bounds(knowledge, name))
    else:
        with knowledge.prover() as prover:
            model = _model(prover)
            standing_for = retrieval.bearers(model.graph, _everyone(knowledge))
            node, _ = model.graph.canonical(model.graph.root(number))
            near = {one for edge in node.edges for one in standing_for.get(edge.target, ())}
            sure, open_ = retrieval.edge_bounds(model, list(near | {number}), role)
        names = knowledge.names.individuals
        bounds = _named(names, sure), _named(names, open_)
    known, possible = (
        frozenset(pair[is_inverse] for pair in pairs if pair[not is_inverse] == value)
        for pairs in bounds
    )
    return known, possible - known


def entailed_pairs(
    knowledge: Knowledge, property: owl.ObjectPropertyExpression, possible: Pairs
) -> Pairs:
    """r(a, b) is entailed if, with a marker M on b alone, a is in ∃r.M."""
    clauses, names = knowledge.clauses, knowledge.clauses.normaliser
    abox = ABox()
    doubts: dict[tuple[int, int], tuple[owl.Individual, owl.Individual]] = {}
    with clauses.lock:
        role = clauses.hierarchy.number(property)
        for pair in possible:
            source, target = map(names.find_individual, pair)
            reaches = clauses.concepts.some(role, clauses.marker(target))
            clauses.activate(reaches ^ 1)
            abox.add_member(target, clauses.marker(target))
            doubts[source, clauses.activate(reaches)] = pair
    with knowledge.prover() as prover:
        return frozenset(doubts[doubt] for doubt in retrieval.proved(prover, sorted(doubts), abox))


def data_pairs(
    knowledge: Knowledge, property: owl.DataProperty
) -> list[tuple[owl.Individual, int]]:
    """The individuals with their values, as the numbers of constants."""
    names, clauses = knowledge.names, knowledge.clauses
    if property == owl.TOP_DATA_PROPERTY:
        return [(one, value) for one in names.individuals.values() for value in names.literals]
    role = names.data_properties.get(property)
    if role is None:
        return []
    with knowledge.prover() as prover:
        model = _model(prover)
        known, possible, others = retrieval.value_bounds(model, clauses, _everyone(knowledge), role)
        for individual in others:
            literals = list(model.node(individual).data)
            with clauses.lock:
                solver = knowledge.terminology.saturation.solver()
                scarce = solver.scarce_values(literals, role, len(names.literals))
                possible.extend((individual, value) for value in scarce)
        doubtful = {
            (individual, clauses.has_value(role, value)): value
            for individual, value in sorted(set(possible) - set(known))
        }
        known.extend((pair[0], doubtful[pair]) for pair in retrieval.proved(prover, list(doubtful)))
    return [(names.individuals[individual], value) for individual, value in known]


def _everyone(knowledge: Knowledge) -> list[int]:
    return knowledge.memo.get("everyone", lambda: list(knowledge.names.individuals))


def _model(prover: Prover) -> Tableau:
    model = prover.model()
    if model is None:
        raise InconsistentOntologyError("with the question's individuals, the rules are broken")
    return model


def _named(names: dict[int, owl.Individual], pairs: Iterable[tuple[int, int]]) -> Pairs:
    return frozenset([(names[source], names[target]) for source, target in pairs])
