"""A hierarchy as an indented tree."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from reasoner import Hierarchy
from reasoner.owl import Entity
from reasoner.services import representative_first

E = TypeVar("E", bound=Entity)


class Guides(NamedTuple):
    """What stands before a child, and before the lines below it; and the same for the last."""

    child: str
    below_child: str
    last: str
    below_last: str


PLAIN = Guides("  ", "  ", "  ", "  ")
DRAWN = Guides("├─ ", "│  ", "└─ ", "   ")


def tree_lines(
    hierarchy: Hierarchy[E], name: Callable[[Entity], str], guides: Guides
) -> Iterator[str]:
    """Each group under each of its parents, and then the empty entities under the bottom.

    A group's children are listed only once, since the paths can be exponentially many.
    """
    title: dict[E, str] = {}
    children: dict[E, list[E]] = {}
    for group, parents in hierarchy.links():
        if hierarchy.bottom in group:
            continue
        members = representative_first(group, hierarchy) if len(group) > 1 else group
        title[group[0]] = " = ".join(map(name, members))
        for parent in parents:
            children.setdefault(parent[0], []).append(group[0])
        if not parents:
            todo = [(group[0], "", "")]
    if empty := list(hierarchy.equivalents(hierarchy.bottom) - {hierarchy.bottom}):
        title |= {entity: name(entity) for entity in [hierarchy.bottom, *empty]}
        children[hierarchy.bottom] = empty
        todo.insert(0, (hierarchy.bottom, "", ""))

    expanded: set[E] = set()
    while todo:
        entity, lead, indent = todo.pop()
        if entity in expanded:
            yield f"{lead}{title[entity]} ..."
            continue
        yield lead + title[entity]
        if entity in children:
            expanded.add(entity)
            *others, last = sorted(children[entity], key=lambda e: (title[e].casefold(), e.iri))
            todo.append((last, indent + guides.last, indent + guides.below_last))
            leads = indent + guides.child, indent + guides.below_child
            todo += [(child, *leads) for child in reversed(others)]
