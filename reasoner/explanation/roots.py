"""Root and derived unsatisfiable classes: Kalyanpur, Parsia, Sirin and Hendler, JWS 3 (2005).

A class is derived if its reason to be empty takes in all of another's, and more.
"""

from collections.abc import Callable, Container, Iterable, Iterator
from itertools import islice

from reasoner import owl
from reasoner.errors import InputError
from reasoner.explanation.explanation import emptiness
from reasoner.explanation.search import Search
from reasoner.modules.digraph import Condensation, Digraph
from reasoner.modules.index import LocalityIndex
from reasoner.options import Options
from reasoner.owl import OWL_NOTHING, Axiom, Class
from reasoner.reasoner import Reasoner

_NEARBY = 256


class Roots:
    """Sorts the unsatisfiable classes, with as few searches as it can."""

    def __init__(
        self,
        classes: list[Class],
        index: LocalityIndex,
        module: Callable[[Axiom], list[Axiom]],
        options: Options,
    ) -> None:
        self._index, self._module, self._options = index, module, options
        self._number = {name: i for i, name in enumerate(classes)}
        self._explained: set[int] = set()
        self.reasons: dict[Class, list[Axiom]] = {}
        """A justification for each root."""
        causes = _told_causes(classes, index.axioms)
        told = _graph(causes, self._number)
        effects, component_of = told.reversed(), Condensation(told).component_of
        for name in sorted(classes, key=lambda each: component_of[self._number[each]]):
            if self._number[name] not in self._explained:
                found = self._explained_causes(name) or self._innermost(name)
                causes[name] += found
                self._spread([name, *found], effects)
        derived = {name: causes[name] for name in classes if name not in self.reasons}
        self.of = _roots_reached(_graph(derived, self._number), classes, self.reasons)
        """The roots of each class. A root is its own."""

    def _spread(self, names: list[Class], effects: Digraph) -> None:
        todo = [self._number[name] for name in names]
        while todo:
            if (effect := todo.pop()) not in self._explained:
                self._explained.add(effect)
                todo += effects.successors(effect)

    def _explained_causes(self, name: Class) -> list[Class]:
        """Classes already explained, whose being empty soon makes this one empty."""
        module = self._index.nearest_first([name]) if self._explained else []
        nearby = list(islice((a for a in module if not isinstance(a, owl.Assertion)), _NEARBY))
        lemmas = {
            emptiness(other): other
            for other in owl.signature(nearby)
            if isinstance(other, Class) and self._number.get(other) in self._explained
        }
        reason = self._justify(name, [*lemmas, *nearby]) if lemmas else None
        return [lemmas[axiom] for axiom in reason or () if axiom in lemmas]

    def _innermost(self, name: Class) -> list[Class]:
        """Within a justification for the class, find one that holds no other. Returns its roots."""
        reason = self._justify(name, self._module(emptiness(name)))
        if reason is None:
            raise InputError(f"<{name.iri}> is satisfiable, so there is nothing to explain")
        while True:
            emptied = Reasoner(reason, self._options).equivalent_classes(OWL_NOTHING)
            sharing = sorted(emptied & self._number.keys(), key=self._number.__getitem__)
            inner = (self._justify(other, reason) for other in sharing if other != name)
            shorter = next((each for each in inner if each and len(each) < len(reason)), None)
            if shorter is None:
                self.reasons |= {root: reason for root in sharing if root not in self.reasons}
                return sharing
            reason = shorter

    def _justify(self, name: Class, axioms: list[Axiom]) -> list[Axiom] | None:
        return Search(emptiness(name), self._options).one_within(axioms)


def _roots_reached(
    derivation: Digraph, classes: list[Class], roots: Container[Class]
) -> dict[Class, frozenset[Class]]:
    components = Condensation(derivation)
    reached: list[frozenset[Class]] = []
    for component in range(components.graph.size()):
        members = (classes[member] for member in components.members.successors(component))
        below = (reached[lower] for lower in components.graph.successors(component))
        reached.append(frozenset(name for name in members if name in roots).union(*below))
    return {name: reached[components.component_of[i]] for i, name in enumerate(classes)}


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


def _graph(causes: dict[Class, list[Class]], number: dict[Class, int]) -> Digraph:
    graph = Digraph(len(number))
    for name, own in causes.items():
        for cause in own:
            graph.add_edge(number[name], number[cause])
    return graph
