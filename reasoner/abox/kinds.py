"""Kinds: the parts of a model that belong to one individual each, and that many can share."""
# Compiled by mypyc.

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from reasoner.abox.labels import SharedLabel
from reasoner.clauses.numbering import NO_CONCEPT
from reasoner.packed.numbers import Individual, Role
from reasoner.packed.sequences import Sequences
from reasoner.packed.stack import Stack

_END: Final = -1
_MOST_CANDIDATES: Final = 24


@final
class Link:
    """An edge that no assertion gives, from an individual or a descendant of it to a nominal."""

    def __init__(
        self,
        source: SharedLabel,
        role: Role,
        nominal: Individual,
        assumed: SharedLabel,
        is_direct: bool,
    ) -> None:
        self.source: Final = source
        self.role = role
        self.nominal = nominal
        """The individual at the far end."""
        self.assumed: Final = assumed
        """The label that this individual had when the link was made."""
        self.is_direct = is_direct
        """Whether it starts at the individual itself."""
        self.concept = NO_CONCEPT
        """The concept ∃r.{a} that says the same as a direct link, once it has been made."""
        self.tells_apart = False
        """Whether it needs the nominal to stay different from other neighbours of the source."""


@final
class Kind:
    """A complete label, with the anonymous individuals that hang below it in some model.

    Those are not stored. They depend only on the label, and on the nominals that they link to, so
    they can be copied to any individual whose named neighbours are as the kind demands.
    """

    def __init__(self, label: SharedLabel) -> None:
        self.number: i64 = 0
        self.label: Final = label
        self.least: list[int] = [0] * len(label.at_leasts)
        """For each at-least restriction, how many of its instances must be named neighbours."""
        self.most: list[int] = [0] * len(label.at_mosts)
        """For each at-most restriction, how many named neighbours it has room for."""
        self.links: list[Link] = []
        self.open_roles: list[Role] = []
        """The roles of the edges to children that the saturation does not describe."""
        self.widened: list[Role] = []
        """The roles of asserted edges that have further roles in the model. See `Cluster`."""

    def tells_apart(self) -> bool:
        for link in self.links:
            if link.tells_apart:
                return True
        return False

    def signature(self) -> Stack:
        signature = Stack()
        signature.push(self.label.number)
        for part in (self.least, self.most, self.open_roles, self.widened):
            for number in part:
                signature.push(number)
            signature.push(_END)
        for link in self.links:
            for number in (link.source.number, link.role, link.nominal, link.assumed.number):
                signature.push(number)
            signature.push(1 if link.is_direct else 0)
        return signature


@final
class Kinds:
    """The kinds over one set of clauses. Like labels, they outlive any change of the data."""

    def __init__(self, empty: SharedLabel) -> None:
        self.all: Final[list[Kind]] = []
        self._numbers: Final = Sequences()
        self._bare: dict[int, Kind] = {}
        self._candidates: Final[dict[int, list[Kind]]] = {}
        self._counterexamples: Final[dict[int, list[Kind]]] = {}
        self.linking: Final[dict[Individual, list[Kind]]] = {}
        """By individual, the kinds that link to it."""
        self.bare(empty)

    def add(self, kind: Kind) -> Kind:
        """The one stored kind that is like this."""
        nominals = {link.nominal for link in kind.links}
        registers = [self.linking.setdefault(nominal, []) for nominal in nominals]
        number = self._numbers.number(kind.signature())
        if number == len(self.all):
            kind.number = number
            self.all.append(kind)
            for register in registers:
                register.append(kind)
        return self.all[number]

    def bare(self, label: SharedLabel) -> Kind:
        """A kind that only gives a label, for an individual whose part is not described."""
        kind = self._bare.get(label.number)
        if kind is None:
            kind = self._bare[label.number] = self.add(Kind(label))
        return kind

    def candidates(self, known: SharedLabel) -> list[Kind]:
        """The kinds that have completed this lower bound in a model of the ontology."""
        return self._candidates.get(known.number, [])

    def counterexamples(self, known: SharedLabel) -> list[Kind]:
        """The kinds that have completed it in a test. They have more than a model needs."""
        return self._counterexamples.get(known.number, [])

    def offer(self, known: SharedLabel, kind: Kind, is_counterexample: bool) -> None:
        """Let individuals with this lower bound try the kind, in place of the oldest if need be."""
        offers = self._counterexamples if is_counterexample else self._candidates
        kinds = offers.get(known.number, [])
        if kind not in kinds:
            offers[known.number] = [*kinds[1 - _MOST_CANDIDATES :], kind]
