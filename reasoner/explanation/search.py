"""Justifications, by asking a reasoner about parts of the ontology.

One is found by expansion and contraction, and more with Reiter's hitting set tree, as in Kalyanpur,
Parsia, Horridge and Sirin, "Finding All Justifications of OWL DL Entailments" (ISWC 2007).
"""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain

from reasoner import owl
from reasoner.budget import current_budget
from reasoner.modules.contents import has_keys_or_rules, leaves, names
from reasoner.modules.index import LocalityIndex, star_module
from reasoner.options import Options
from reasoner.owl import Axiom
from reasoner.reasoner import Reasoner

_FEW = 32
_GROWTH = 4


class Search:
    """The search for the justifications of one conclusion."""

    def __init__(
        self,
        conclusion: Axiom,
        options: Options,
        background: Iterable[Axiom] = (),
        suspects: Iterable[Axiom] = (),
    ) -> None:
        """The background holds in every test. The search starts at the suspects."""
        self._background = list(background)
        self._conclusion = conclusion
        self._options = options
        self._signature = names(conclusion)
        self._suspects = list(suspects)

    def all_within(
        self, axioms: list[Axiom], first: list[Axiom] | None = None
    ) -> Iterator[list[Axiom]]:
        """Each justification once. A branch removes one axiom, and keeps those of earlier ones."""
        first = first or self.one_within(axioms)
        if first is None:
            return
        yield first
        axioms = self._relevant(axioms)
        found = [first]
        branches = deque([(first, frozenset[Axiom](), frozenset[Axiom]())])
        while branches:
            justification, removed, kept = branches.popleft()
            live: dict[Axiom, list[Axiom]] = {}
            for axiom in [each for each in justification if each not in kept]:
                current_budget().check()
                without = removed | {axiom}
                other = next((known for known in found if without.isdisjoint(known)), None)
                if other is None:
                    other = self.one_within([each for each in axioms if each not in without])
                    if other is None:
                        kept |= {axiom}
                        continue
                    found.append(other)
                    yield other
                live[axiom] = other
            for axiom, other in live.items():
                branches.append((other, removed | {axiom}, kept))
                kept |= {axiom}

    def one_within(self, axioms: list[Axiom]) -> list[Axiom] | None:
        """A justification among the axioms, or None if they do not entail the conclusion."""
        doubtful = self._expanded([], axioms)
        if doubtful is None:
            return None
        doubtful = self._localised(doubtful)
        needed: list[Axiom] = []
        step = len(doubtful) // 4
        while doubtful:
            shorter = self._contracted(needed, doubtful, step)
            step, doubtful = (len(doubtful) - len(shorter)) // 2, shorter
            if doubtful:
                needed.append(doubtful.pop())
            # A justification hangs together, so the rest of it is near the part that is known.
            if len(doubtful) > _GROWTH * _FEW * len(needed):
                doubtful = self._expanded(needed, doubtful) or []
        return needed

    def _expanded(self, needed: list[Axiom], axioms: list[Axiom]) -> list[Axiom] | None:
        """Some of the axioms, nearest first, that entail the conclusion with the needed ones."""
        seeds = [name for axiom in (*needed, *self._suspects) for name in names(axiom)]
        nearest = LocalityIndex(axioms, anchored=True).nearest_first(self._signature + seeds)
        terminology = (axiom for axiom in axioms if not isinstance(axiom, owl.Assertion))
        ordered = list(dict.fromkeys([*nearest, *terminology, *axioms]))
        size = _FEW
        while (enough := self._enough(needed + ordered[:size], traced=True)) is None:
            if size >= len(ordered):
                return None
            size *= _GROWTH
        return [axiom for axiom in ordered[:size] if axiom in enough]

    def _localised(self, axioms: list[Axiom]) -> list[Axiom]:
        """Keep halving the individuals, while the assertions about one half are enough.

        A clash in a large ABox seldom reaches far, and no order shows where it is.
        """
        about: dict[Axiom, list[owl.Individual]] = {
            axiom: [name for name in names(axiom) if isinstance(name, owl.Individual)]
            for axiom in axioms
            if isinstance(axiom, owl.Assertion)
        }
        individuals = list(dict.fromkeys(chain.from_iterable(about.values())))
        while len(axioms) > _FEW and len(individuals) > _FEW:
            middle = len(individuals) // 2
            for half in individuals[middle:], individuals[:middle]:
                chosen = set(half)
                part = [a for a in axioms if a not in about or not chosen.isdisjoint(about[a])]
                if enough := self._enough(part):
                    individuals, axioms = half, [axiom for axiom in part if axiom in enough]
                    break
            else:
                break
        return axioms

    def _contracted(self, needed: list[Axiom], axioms: list[Axiom], step: int) -> list[Axiom]:
        """The part of the axioms up to the first at which the conclusion follows.

        It gallops from the end and then bisects, and drops what each success shows to be idle.
        """
        too_few = -1
        while len(axioms) > too_few + 1:
            size = max(len(axioms) - max(step, 1), (too_few + len(axioms)) // 2)
            enough = self._enough(needed + axioms[:size])
            if enough is None:
                too_few = size
                continue
            if too_few > 0:
                too_few = len(enough.intersection(axioms[:too_few]))
            axioms = [axiom for axiom in axioms[:size] if axiom in enough]
            step = 2 * max(step, 1)
        return axioms

    def _enough(self, axioms: list[Axiom], traced: bool = False) -> set[Axiom] | None:
        """Some of the axioms that entail the conclusion, if all of them do."""
        current_budget().check()
        relevant = self._relevant(axioms)
        reasoner = Reasoner(relevant + self._background, self._options)
        if not reasoner.entails(self._conclusion):
            return None
        if traced and (trace := set(reasoner.trace(self._conclusion) or relevant)):
            used = [axiom for axiom in relevant if axiom in trace]
            if len(used) < len(relevant):
                return self._enough(used) or set(relevant)
        return set(relevant)

    def _relevant(self, axioms: list[Axiom]) -> list[Axiom]:
        """The axioms that can be in a justification."""
        star = star_module(LocalityIndex(axioms).module(self._signature), self._signature)
        return with_witnesses(star, axioms)


def with_witnesses(module: list[Axiom], axioms: Iterable[Axiom]) -> list[Axiom]:
    """A key or a rule applies to the individuals and literals that any of the axioms mentions."""
    if not has_keys_or_rules(module):
        return module
    return list(dict.fromkeys([*module, *filter(_is_witness, axioms)]))


def _is_witness(axiom: Axiom) -> bool:
    return any(isinstance(leaf, (owl.NamedIndividual, owl.Literal)) for leaf in leaves(axiom))
