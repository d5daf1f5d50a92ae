"""The clauses of an ontology's TBox, and the way to put assertions in their terms."""
# Compiled by mypyc.

from __future__ import annotations

from _thread import RLock
from typing import TYPE_CHECKING, Final, final

from mypy_extensions import i64

from reasoner import owl
from reasoner.clauses.abox import ABox
from reasoner.clauses.absorption import Absorption
from reasoner.clauses.automata import Automata
from reasoner.clauses.concepts import DEFINED, Concepts
from reasoner.clauses.definitions import has_nominal, make_lazy
from reasoner.clauses.inclusions import Inclusions
from reasoner.clauses.normalisation import Names, Normaliser
from reasoner.clauses.numbering import ANY_VALUE, BOTTOM, TOP, complement, complement_range
from reasoner.clauses.ranges import Ranges
from reasoner.clauses.refusals import Refusals, irregular
from reasoner.clauses.regularity import Regularity
from reasoner.clauses.roles import UNIVERSAL, RoleHierarchy
from reasoner.errors import InputError, UnsupportedError
from reasoner.facts.dictionary import Dictionary
from reasoner.options import Options
from reasoner.packed.numbers import Concept, Individual, Range, Role
from reasoner.packed.ticker import Ticker

if TYPE_CHECKING:
    from reasoner.clauses.rules import Rules

ANONYMOUS: Final = 4
"""The individuals below this number belong to no ontology, and no term has their ids."""
HUB: Final = Individual(3)
"""The one of them through which the universal role links all individuals."""


def split(axioms: tuple[owl.Axiom, ...]) -> tuple[list[owl.Axiom], list[owl.Axiom]]:
    """The axioms of the TBox, and the assertions and declarations."""
    terminology: list[owl.Axiom] = []
    assertions: list[owl.Axiom] = []
    for axiom in axioms:
        if isinstance(axiom, (owl.Assertion, owl.Declaration)):
            assertions.append(axiom)
        elif not isinstance(axiom, owl.AnnotationAxiom):
            terminology.append(axiom)
    return terminology, assertions


def rules_among(axioms: list[owl.Axiom]) -> list[owl.DLSafeRule]:
    return [axiom for axiom in axioms if isinstance(axiom, owl.DLSafeRule)]


@final
class Clauses:
    """With `universal`, assertions and questions may mention `owl:topObjectProperty`."""

    def __init__(
        self,
        axioms: list[owl.Axiom],
        terms: Dictionary,
        options: Options,
        refusals: Refusals,
        universal: bool,
    ) -> None:
        self.terms: Final = terms
        """An individual's number is its id in here."""
        self.hierarchy: Final = _regular_hierarchy(axioms, refusals)
        self.axioms: Final = refusals.accepted(axioms)
        self.concepts: Final = Concepts(self.hierarchy)
        self.ranges: Final = Ranges(self.concepts)
        self.normaliser: Final = Normaliser(self.concepts, self.ranges, terms)
        self.automata: Final = Automata(self.concepts, options.uses("small-automata"))
        self.absorption: Final = Absorption(self.concepts, self.ranges, options)
        self.expands_cautiously = options.uses("cautious-expansion")
        self.shares_contexts = options.uses("small-cores")
        self.rules: Rules | None = None
        self.lazy: list[Concept] = []
        """The classes that are unfolded lazily."""
        self.lock: Final = RLock()
        """Held to translate or activate anything once other threads can see the clauses."""
        self._markers: Final[dict[int, Concept]] = {}
        self.names = self.normaliser.names = Names()
        inclusions = self._read(refusals)
        self.has_universal = universal or self.hierarchy.mentions_universal
        self._absorb(inclusions, options.uses("lazy-definitions"))

    def size(self) -> int:
        """A measure of the memory that they hold."""
        return len(self.concepts.table)

    def activate(self, concept: Concept) -> Concept:
        return self.absorption.activate(concept)

    def has_value(self, role: Role, constant: Range) -> Concept:
        """∃p.{v}, with its negation active too."""
        with self.lock:
            concept = self.concepts.data_at_least(1, role, constant)
            self.activate(complement(concept))
            return self.activate(concept)

    def marker(self, key: i64) -> Concept:
        """An atom that no clause mentions. Its key is an individual, or else negative."""
        marker = self._markers.get(key)
        if marker is None:
            marker = self._markers[key] = self.concepts.fresh()
        return marker

    def path(self, role: Role) -> tuple[Concept, Concept]:
        """∀r.M, and that marker M of the role's own."""
        marker = self.marker(-2 - role)
        return self.activate(self.concepts.only(role, marker)), marker

    def begin(self) -> Names:
        """Start to translate an ABox or a question. The result fills with its names."""
        names = self.normaliser.names = Names()
        self.hierarchy.mentions_universal = False
        self.absorption.axiom = -1
        return names

    def lacks_universal(self) -> bool:
        """Whether what was translated since `begin` needs other clauses than these."""
        return self.hierarchy.mentions_universal and not self.has_universal

    def read_assertion(self, axiom: owl.Axiom, abox: ABox) -> None:
        names = self.normaliser
        if isinstance(axiom, owl.Declaration):
            names.declare(axiom.entity)
        elif isinstance(axiom, owl.ClassAssertion):
            concept = self.activate(names.concept(axiom.expression))
            abox.add_member(names.individual(axiom.individual), concept)
        elif isinstance(axiom, owl.ObjectPairAssertion):
            source, target = names.individual(axiom.subject), names.individual(axiom.value)
            if isinstance(axiom, owl.ObjectPropertyAssertion):
                abox.add_edge(source, names.role(axiom.property), target)
            else:
                self.deny_edge(abox, source, names.role(axiom.property), target)
        elif isinstance(axiom, owl.DataPairAssertion):
            subject = names.individual(axiom.subject)
            concept = names.data_at_least(1, axiom.property, names.constant(axiom.value))
            if isinstance(axiom, owl.NegativeDataPropertyAssertion):
                concept = complement(concept)
            abox.add_member(subject, self.activate(concept))
        else:
            assert isinstance(axiom, owl.IndividualSetAxiom)
            group = [names.individual(operand) for operand in axiom.operands]
            (abox.same if isinstance(axiom, owl.SameIndividual) else abox.different).append(group)

    def deny_edge(self, abox: ABox, source: Individual, role: Role, target: Individual) -> None:
        """¬r(a, b) as (∀r.¬M)(a) and M(b), which serves for composite roles too."""
        marker = self.marker(target)
        abox.add_member(target, marker)
        abox.add_member(source, self.activate(self.concepts.only(role, complement(marker))))

    def introduce(self, names: Names, abox: ABox) -> None:
        """Assert that the individuals exist, and that each is in its own nominal."""
        for individual in names.individuals:
            abox.add_individual(individual)
        for individual, nominal in names.nominals.items():
            abox.add_member(individual, nominal)

    def _read(self, refusals: Refusals) -> Inclusions:
        inclusions = Inclusions(self.concepts, self.normaliser)
        for axiom in self.axioms:
            if isinstance(axiom, owl.DatatypeDefinition):
                self.ranges.definitions.setdefault(axiom.datatype, axiom.range)
            elif self.rules is None and _needs_rules(axiom):
                from reasoner.clauses.rules import Rules

                self.rules = Rules(self.concepts, self.normaliser, self.axioms)
        rules = self.rules
        ticker = Ticker()
        for number, axiom in enumerate(self.axioms):
            ticker.tick(4)
            inclusions.axiom = number
            try:
                if rules is not None and rules.read(axiom, inclusions):
                    continue
                if isinstance(axiom, owl.DatatypeDefinition):
                    self._check_definition(axiom)
                else:
                    inclusions.read(axiom)
            except InputError as error:
                refusals.refuse(axiom, error)
        return inclusions

    def _check_definition(self, axiom: owl.DatatypeDefinition) -> None:
        from reasoner.datatypes import is_known

        ranges = self.ranges
        if is_known(axiom.datatype.iri):
            del ranges.definitions[axiom.datatype]
            raise UnsupportedError("a built-in datatype cannot be defined again")
        try:
            own, first = self.normaliser.range(axiom.range), ranges.number(axiom.datatype)
        except InputError:
            if ranges.definitions.get(axiom.datatype) == axiom.range:
                del ranges.definitions[axiom.datatype]
            raise
        if own != first and (
            ranges.overlap(own, complement_range(first))
            or ranges.overlap(first, complement_range(own))
        ):
            raise UnsupportedError("the datatype has another definition, with other values")

    def _absorb(self, inclusions: Inclusions, lazily: bool) -> None:
        concepts, absorption = self.concepts, self.absorption
        self._read_built_in_properties(inclusions)
        if lazily:
            self.lazy = make_lazy(concepts, absorption.triggers, inclusions)
        for name, body in inclusions.definitions.items():
            absorption.axiom = inclusions.definition_origins[name]
            if concepts.table[name].kind == DEFINED:
                concepts.table[name].guard = absorption.recognise(absorption.triggers.guard(name))
                absorption.activate(name)
            else:
                absorption.include(name, body)
                absorption.include(body, name)
        ticker = Ticker()
        for sub, sup, origin in inclusions.all:
            ticker.tick(4)
            absorption.axiom = origin
            absorption.include(sub, sup)
        for members, origin in inclusions.disjoint:
            absorption.axiom = origin
            absorption.separate(members)
        absorption.axiom = -1
        if self.rules is not None:
            self.rules.absorb(absorption)
        absorption.seal()
        negations: list[Concept] = [absorption.activate(complement(name)) for name in self.lazy]
        if has_nominal(concepts, negations):
            absorption.has_nominals = True

    def _read_built_in_properties(self, inclusions: Inclusions) -> None:
        concepts, hierarchy = self.concepts, self.hierarchy
        inclusions.axiom = -1
        bottom = hierarchy.number(owl.BOTTOM_OBJECT_PROPERTY)
        inclusions.include(concepts.some(bottom, TOP), BOTTOM)
        bottom = hierarchy.data_number(owl.BOTTOM_DATA_PROPERTY)
        inclusions.include(concepts.data_at_least(1, bottom, ANY_VALUE), BOTTOM)
        if self.has_universal:
            # The role is symmetric and transitive, so one common neighbour makes it total.
            hub = self.names.nominals[HUB] = concepts.nominal(HUB)
            inclusions.include(TOP, concepts.some(UNIVERSAL, hub))


def _needs_rules(axiom: owl.Axiom) -> bool:
    return isinstance(axiom, (owl.DLSafeRule, owl.HasKey, owl.DescriptionGraph))


def _regular_hierarchy(axioms: list[owl.Axiom], refusals: Refusals) -> RoleHierarchy:
    """Refuse one chain at a time, since it may lie on several cycles."""
    while True:
        hierarchy = RoleHierarchy(refusals.accepted(axioms))
        regularity = Regularity(hierarchy)
        cycles = regularity.violations or regularity.nestings
        if not cycles:
            hierarchy.left_recursions = regularity.left_recursions
            return hierarchy
        cycle = next(iter(cycles.values()))
        refusals.refuse(cycle[0], irregular(cycle, is_owl_dl=not regularity.violations))
