"""The labelled atomic decomposition: Del Vescovo, Parsia, Sattler and Schneider, IJCAI 2011."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from reasoner.modules.dependencies import Dependencies
from reasoner.modules.digraph import Digraph
from reasoner.modules.extraction import ModuleExtractor, Terms, entities
from reasoner.owl import Axiom, Entity, signature


class AtomicDecomposition:
    """All ⊥-modules of an ontology in one graph, whose nodes are its atoms."""

    def __init__(self, axioms: Iterable[Axiom]) -> None:
        self._extractor = ModuleExtractor(axioms)
        self._index = self._extractor._bottom
        self._graph = Dependencies(self._index)
        members: dict[int, list[Axiom]] = {}
        for position, axiom in enumerate(self._index.axioms):
            if position not in self._index.tautologies:
                members.setdefault(self._graph.of_axiom(position), []).append(axiom)
        self._atom_of = {number: Atom(self, number, (*each,)) for number, each in members.items()}

    @property
    def atoms(self) -> list[Atom]:
        """All atoms, each after those that it depends on."""
        return self._atoms_among(self._atom_of)

    @property
    def tautologies(self) -> list[Axiom]:
        """The logical axioms that are in no module, and so in no atom."""
        return [self._index.axioms[position] for position in sorted(self._index.tautologies)]

    def module(self, terms: Terms) -> list[Axiom]:
        """The ⊥-module for a signature: the axioms of its atoms."""
        return self._extractor.module(terms)

    def atoms_for(self, terms: Terms) -> list[Atom]:
        """The atoms that make up the ⊥-module for a signature."""
        module = self._index.module(entities(terms))
        return self._atoms_among({self._component_of[axiom] for axiom in module})

    def atoms_labelled(self, term: Entity | str) -> list[Atom]:
        """The lowest atoms that mention the name. There may be several."""
        users = {user for entity in entities(term) for user in self._users.get(entity, ())}
        upward = self._graph.upward
        higher = upward.reachable(above for user in users for above in upward.successors(user))
        return self._atoms_among(users - higher)

    def dependent_names(self, terms: Terms) -> list[Entity]:
        """The terms, and the names whose own ⊥-module mentions one of them.

        Each satisfiable subclass of a class is among those of that class.
        """
        return self._graph.names_above(self._graph.of_names(entities(terms)))

    def _atoms_among(self, components: Iterable[int]) -> list[Atom]:
        atom_of = self._atom_of
        return [atom_of[c] for c in sorted(components, reverse=True) if c in atom_of]

    def _nearest_atoms(self, start: int, links: Digraph) -> list[Atom]:
        """The atoms that links lead to, with no atom on any path between."""
        reached = links.reachable(links.successors(start)) & self._atom_of.keys()
        beyond = links.reachable(next_ for atom in reached for next_ in links.successors(atom))
        return self._atoms_among(reached - beyond)

    @cached_property
    def _component_of(self) -> dict[Axiom, int]:
        return {axiom: number for number, atom in self._atom_of.items() for axiom in atom.axioms}

    @cached_property
    def _users(self) -> dict[Entity, list[int]]:
        users: dict[Entity, list[int]] = {}
        for number, atom in self._atom_of.items():
            for entity in signature(atom.axioms):
                users.setdefault(entity, []).append(number)
        return users


class Atom:
    """A largest set of axioms that each module has either all or none of."""

    def __init__(self, owner: AtomicDecomposition, number: int, axioms: tuple[Axiom, ...]) -> None:
        self._owner = owner
        self._number = number
        self.axioms = axioms

    def __repr__(self) -> str:
        return f"<Atom of {len(self.axioms)} axioms, the first {self.axioms[0]!r}>"

    @cached_property
    def label(self) -> frozenset[Entity]:
        """The top-level label: the names that this atom mentions, and no atom below it does."""
        graph, mentioned = self._owner._graph, signature(self.axioms)
        below = graph.downward.reachable(atom._number for atom in self.dependencies)
        places = zip(mentioned, graph.of_names(mentioned), strict=True)
        return frozenset(entity for entity, component in places if component not in below)

    @cached_property
    def dependencies(self) -> list[Atom]:
        """The atoms directly below: each module with this atom has them too."""
        return self._owner._nearest_atoms(self._number, self._owner._graph.downward)

    @cached_property
    def dependents(self) -> list[Atom]:
        """The atoms directly above."""
        return self._owner._nearest_atoms(self._number, self._owner._graph.upward)

    def module(self) -> list[Axiom]:
        """The smallest module with this atom: its axioms and those of all atoms below."""
        return self._owner.module(signature(self.axioms))
