"""A triple whose predicate is a variable: the asserted triples, then those entailed of names."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from dataclasses import replace
from typing import Final

from entailment.dataset import Graph, Relation
from entailment.patterns.atoms import TEST
from entailment.patterns.compiler import Compiler
from entailment.patterns.entailments import Entailments
from entailment.patterns.templates import name_of, term_of
from entailment.sparql import Context, Table, TriplePattern
from entailment.sparql.joins import Atom, joined
from entailment.sparql.simple import TripleAtom
from entailment.sparql.tables import Row, Stage, Variables, rearranged
from reasoner import owl
from reasoner.syntax.mapping import vocabulary as v

_Source = tuple[str, str]
"""A predicate, and either its one object or `?o`."""

_OF_PROPERTIES: Final = [
    *((p, "?o") for p in (v.SUB_PROPERTY_OF, v.EQUIVALENT_PROPERTY, v.DOMAIN, v.RANGE)),
    (v.TYPE, v.FUNCTIONAL_PROPERTY),
]
_POSITIVE: Final[dict[type, list[_Source]]] = {
    owl.Class: [(v.SUB_CLASS_OF, "?o"), (v.EQUIVALENT_CLASS, "?o")],
    owl.NamedIndividual: [(v.TYPE, "?o"), (v.SAME_AS, "?o")],
    owl.DataProperty: _OF_PROPERTIES,
    owl.ObjectProperty: [
        *_OF_PROPERTIES,
        (v.INVERSE_OF, "?o"),
        *((v.TYPE, characteristic) for characteristic in sorted(v.OBJECT_CHARACTERISTICS)),
    ],
}
"""What is entailed of a subject of each kind."""
_NEGATIVE: Final[dict[type, str]] = {
    owl.Class: v.DISJOINT_WITH,
    owl.NamedIndividual: v.DIFFERENT_FROM,
    owl.DataProperty: v.PROPERTY_DISJOINT_WITH,
    owl.ObjectProperty: v.PROPERTY_DISJOINT_WITH,
}
"""These hold of most pairs of names and each pair takes a test, so they are not always listed."""
_MOST_PARTNERS: Final = 1000
"""With more names of a kind than this, `:x ?p ?o` would be a long search instead of a look-up."""


class AnyPredicateAtom:
    def __init__(self, triple: TriplePattern, entailments: Entailments, context: Context) -> None:
        self._asserted = TripleAtom.of(entailments.asserted, triple, context.terms)
        self._entailments = entailments
        self._context = replace(context, lazy=False, plan=None)

    def label(self) -> str:
        return self._asserted.label()

    def variables(self) -> Variables:
        return self._asserted.variables()

    def fan_out(self, bound: Set[str]) -> float:
        predicates = len(self._entailments.asserted.relations) + 1
        is_given = self._asserted.predicate in bound
        return 2 * (1 + self._asserted.fan_out(bound)) / (predicates if is_given else 1)

    def effort(self, bound: Set[str], rows: float) -> float:
        return TEST * rows * self.fan_out(bound)

    def stage(self, bound: Variables) -> Stage:
        def extend(rows: list[Row]) -> Iterator[Row]:
            yield from self._asserted.stage(bound)(rows)
            # Clients ask this to see whether a graph is empty, which tautologies would hide.
            for graph in self._entailed(rows, bound) if self._entailments.asserted else ():
                yield from replace(self._asserted, graph=graph).stage(bound)(rows)

        return extend

    def _entailed(self, rows: list[Row], bound: Variables) -> Iterator[Graph]:
        """The triples that are not asserted and may match the rows, a predicate at a time."""
        atom, encode = self._asserted, self._context.terms.encode
        slots = {"?s": atom.subject, "?p": atom.predicate, "?o": atom.object}
        columns = {
            name: [slot] * len(rows)
            if isinstance(slot, int)
            else [r[bound.index(slot)] for r in rows]
            for name, slot in slots.items()
            if isinstance(slot, int) or slot in bound
        }
        predicates = set(columns["?p"]) if "?p" in columns else None
        subjects, objects = (set(columns[n]) if n in columns else None for n in ("?s", "?o"))
        for predicate, value in self._sources(subjects, predicates):
            id_ = encode(predicate)
            if predicates is not None and id_ not in predicates:
                continue
            if value != "?o" and objects is not None and encode(value) not in objects:
                continue
            ends = tuple(name for name in ("?s", value) if name in columns)
            keys = set(zip(*(columns[name] for name in ends), strict=True)) if ends else {()}
            compiler = Compiler(self._entailments, self._context, with_blanks=False)
            atoms = compiler.atoms((("?s", predicate, value),))
            found = pairs(atoms, Table(ends, list(keys)), self._context)
            asserted = self._entailments.asserted.relation(id_)
            every = ((s, o or encode(value)) for s, o in found)
            if relation := Relation(pair for pair in every if pair not in asserted):
                yield Graph({id_: relation})

    def _sources(self, subjects: Set[int] | None, predicates: Set[int] | None) -> list[_Source]:
        names, decode = self._entailments.vocabulary.names, self._entailments.terms.decode
        kinds = [
            kind
            for kind in _POSITIVE
            if subjects is None or any(name_of(decode(s), kind) in names(kind) for s in subjects)
        ]
        sources = [source for kind in kinds for source in _POSITIVE[kind]]
        if owl.NamedIndividual in kinds:
            properties = names(owl.ObjectProperty) | names(owl.DataProperty)
            sources += sorted((str(term_of(property)), "?o") for property in properties)
        constants = sum(isinstance(e, int) for e in (self._asserted.subject, self._asserted.object))
        for kind, predicate in _NEGATIVE.items():
            is_small = constants == 1 and kind in kinds and len(names(kind)) <= _MOST_PARTNERS
            if predicates is not None or constants == 2 or is_small:
                sources.append((predicate, "?o"))
        return list(dict.fromkeys(sources))


def pairs(atoms: Sequence[Atom], seeds: Table, context: Context) -> Iterator[Row]:
    """The values of `?s` and `?o` in the solutions of the atoms."""
    for table in joined(atoms, seeds, context):
        yield from rearranged(table.rows, table.variables, ("?s", "?o"))
