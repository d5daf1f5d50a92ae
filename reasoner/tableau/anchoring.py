"""Classification with nominals, at the speed of classification without.

Most nominals are only pointed at, as by `hasValue`. So one model of the ABox is built in which
each has all that any class says about it. As long as a test leaves that model as it is, contexts
and labels that lead to its individuals can be copied like any other.
"""
# Compiled by mypyc.

from __future__ import annotations

from librt.vecs import vec

from reasoner.clauses.abox import ABox
from reasoner.clauses.concepts import NOMINAL
from reasoner.clauses.numbering import NO_CONCEPT
from reasoner.packed.numbers import Concept, Individual, Membership
from reasoner.saturation.contexts import Context
from reasoner.saturation.saturation import Saturation
from reasoner.tableau.reasons import is_certain
from reasoner.tableau.tableau import Tableau
from reasoner.tableau.verdicts import Outcome


def known_labels(model: Tableau) -> dict[Concept, vec[Concept]]:
    """By nominal, what is certain about its individual."""
    graph = model.graph
    labels: dict[Concept, vec[Concept]] = {}
    for individual, nominal in _nominals(model).items():
        node = graph.certain(graph.root(individual))
        labels[nominal] = vec[Concept]([x for x in node.concepts if is_certain(graph.why(node, x))])
    return labels


def anchor(model: Tableau, saturation: Saturation) -> None:
    """Guess into the model what links say about individuals, and fix it as their anchors."""
    graph = model.graph
    targets = {
        link.target: None
        for context in saturation.contexts.all
        for link in context.links
        if link.target.nominal != NO_CONCEPT
    }
    for target in targets:
        individual = graph.table[target.nominal].individual()
        abox = ABox()
        for concept in target.core:
            if graph.table[concept].kind != NOMINAL and not graph.has(
                model.node(individual), concept
            ):
                abox.add_member(individual, concept)
        if (
            len(abox.members)
            and model.test(abox, vec[Membership](), None, True) is Outcome.SATISFIABLE
        ):
            model.keep()
        model.reset()
    anchors: dict[Concept, Context] = {}
    for individual, nominal in _nominals(model).items():
        anchors[nominal] = Context.copy_of(model.node(individual))
    saturation.anchor(anchors)


def _nominals(model: Tableau) -> dict[Individual, Concept]:
    """Each individual of the model that has a nominal, with that."""
    graph = model.graph
    # Another thread may add to the nominals meanwhile.
    nominals = list(graph.concepts.nominals.items())
    return {one: nominal for one, nominal in nominals if graph.loaded(one) is not None}
