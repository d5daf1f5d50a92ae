"""Links to the properties of vocabularies that are not loaded.

Vocabularies point at each other without importing. Where nothing shows what kind of property the
link is about, the OWL API takes no axiom from it, and so its authors saw none.
"""

from collections.abc import Callable, Container
from itertools import chain

from reasoner.owl.iris import namespace_of
from reasoner.owl.terms import Term, Triple
from reasoner.syntax.mapping import vocabulary as v
from reasoner.syntax.mapping.graph import Graph, is_blank

_LINKING = (v.EQUIVALENT_PROPERTY, v.SUB_PROPERTY_OF)


def outside_links(graphs: list[Graph], is_undeclared: Callable[[str], bool]) -> set[Triple]:
    """The equivalences with such a property, and the inclusions of an idle property in one."""
    links: dict[Triple, list[str]] = {}
    for graph in graphs:
        for triple in graph.schema:
            first, predicate, second = triple
            if predicate in _LINKING and isinstance(second, str) and _lie_apart(first, second):
                undeclared = [name for name in (first, second) if is_undeclared(name)]
                if len(undeclared) == (1 if predicate == v.EQUIVALENT_PROPERTY else 2):
                    links[triple] = undeclared
    if not links:
        return set()
    in_use = _in_use(graphs, links)
    return {triple for triple, names in links.items() if in_use.isdisjoint(names)}


def _in_use(graphs: list[Graph], links: Container[Triple]) -> set[Term]:
    """The properties that are declared, that an axiom tells more of, or that values may reach."""
    used: set[Term] = set()
    reaches: dict[Term, list[Term]] = {}
    for graph in graphs:
        used.update(graph.values)
        used.update(part[2] for part in chain(*graph.parts.values()))
        for subject, predicate, value in graph.schema:
            if predicate == v.SUB_PROPERTY_OF:
                reaches.setdefault(subject, []).append(value)
            elif predicate == v.EQUIVALENT_PROPERTY:
                if (subject, predicate, value) not in links:
                    reaches.setdefault(subject, []).append(value)
                    reaches.setdefault(value, []).append(subject)
            elif predicate == v.INVERSE_OF or predicate == v.PROPERTY_DISJOINT_WITH:
                used.update((subject, value))
            elif predicate != v.DOMAIN and value != v.PROPERTY:
                used.add(subject)
    todo = list(used)
    while todo:
        above = reaches.pop(todo.pop(), [])
        used.update(above)
        todo += above
    return used


def _lie_apart(first: str, second: str) -> bool:
    return (
        not is_blank(first) and not is_blank(second) and namespace_of(first) != namespace_of(second)
    )
