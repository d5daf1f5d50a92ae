"""The questions that ask why."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from itertools import chain, islice

from reasoner import owl
from reasoner.errors import InconsistentOntologyError, InputError
from reasoner.explanation.argument import as_argument
from reasoner.explanation.explanation import INCONSISTENCY, Explanation, Justification, emptiness
from reasoner.explanation.roots import Roots
from reasoner.explanation.search import Search, with_witnesses
from reasoner.modules import Metareasoner
from reasoner.modules.admission import admit
from reasoner.modules.contents import names
from reasoner.modules.index import LocalityIndex
from reasoner.modules.selection import mentions
from reasoner.options import Options
from reasoner.owl import OWL_NOTHING, Axiom, Class

_DEFAULTS = Options()


class Explainer:
    """Explains the entailments of one ontology. It is thread-safe, and obeys the `Budget`.

    A `limit` is the most justifications to find; with None, all are found, which may be very many.
    """

    def __init__(self, axioms: Iterable[Axiom], options: Options = _DEFAULTS) -> None:
        self._options = options
        ontology = axioms if isinstance(axioms, owl.Ontology) else owl.Ontology(axioms)
        self._axioms, self.omissions = admit(ontology, options)

    def explain(self, axiom: Axiom, limit: int | None = 1) -> Explanation:
        """Why the axiom follows, if it does."""
        if not owl.is_logical(axiom):
            raise InputError("a declaration or an annotation says nothing that could be explained")
        return self._explanation(axiom, limit)

    def inconsistency(self, limit: int | None = 1, suspects: Iterable[Axiom] = ()) -> Explanation:
        """Why the ontology has no model, if it has none. The search starts at the suspects."""
        return self._explanation(INCONSISTENCY, limit, suspects)

    def unsatisfiable(
        self, limit: int | None = 1, classes: Iterable[Class] | None = None
    ) -> list[Explanation]:
        """One for each unsatisfiable class: the roots, most harmful first, and then the derived.

        A caller who knows all unsatisfiable classes may give them, which saves finding them.
        Raises `InconsistentOntologyError` if the ontology has no model.
        """
        _check(limit)
        if classes is None:
            classes = Metareasoner(self._axioms, self._options).equivalent_classes(OWL_NOTHING)
        empty = sorted(set(classes) - {OWL_NOTHING}, key=lambda name: name.iri)
        found = Roots(empty, self._index, self._module, self._options)
        reasons, roots = found.reasons, found.of
        reach = Counter(root for each in roots.values() for root in each)
        ranked = sorted(reasons, key=lambda root: (-reach[root], root.iri))
        rank = {root: i for i, root in enumerate(ranked)}
        return [self._explanation(emptiness(r), limit, first=reasons[r]) for r in ranked] + [
            Explanation(emptiness(name), roots=tuple(sorted(roots[name], key=rank.__getitem__)))
            for name in empty
            if name not in reasons
        ]

    def problems(self, limit: int | None = 1) -> list[Explanation]:
        """The inconsistency or, if there is none, the unsatisfiable classes."""
        try:
            return self.unsatisfiable(limit)
        except InconsistentOntologyError:
            return [self.inconsistency(limit)]

    def _explanation(
        self,
        conclusion: Axiom,
        limit: int | None,
        suspects: Iterable[Axiom] = (),
        first: list[Axiom] | None = None,
    ) -> Explanation:
        _check(limit)
        # Without a mention of it, an anonymous individual of the ontology would stand for any.
        anonymous = (n for n in names(conclusion) if isinstance(n, owl.AnonymousIndividual))
        background = mentions(name for name in anonymous if name in self._index.nodes)
        search = Search(conclusion, self._options, background, suspects)
        found = search.all_within(self._module(conclusion), first)
        return Explanation(conclusion, self._arguments(conclusion, islice(found, limit)))

    def _arguments(
        self, conclusion: Axiom, found: Iterable[list[Axiom]]
    ) -> tuple[Justification, ...]:
        """The shortest first. Where the argument leaves a choice, the ontology's order decides."""
        return tuple(
            as_argument(conclusion, sorted(axioms, key=lambda axiom: self._position.get(axiom, -1)))
            for axioms in sorted(found, key=len)
        )

    def _module(self, conclusion: Axiom) -> list[Axiom]:
        declarations = (axiom for axiom in self._axioms if isinstance(axiom, owl.Declaration))
        module = self._index.module(names(conclusion))
        return with_witnesses(module, chain(self._index.axioms, declarations))

    @cached_property
    def _position(self) -> dict[Axiom, int]:
        return {axiom: position for position, axiom in enumerate(self._index.axioms)}

    @cached_property
    def _index(self) -> LocalityIndex:
        """Axioms that differ only in their annotations are one reason, not several."""
        statements: dict[Axiom, Axiom] = {}
        for axiom in filter(owl.is_logical, self._axioms):
            statements.setdefault(axiom.with_annotations(), axiom)
        return LocalityIndex(list(statements.values()))


def _check(limit: int | None) -> None:
    if limit is not None and limit < 1:
        raise InputError(f"the limit must be at least 1, not {limit}")
