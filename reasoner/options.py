"""How the reasoner works. Apart from `lenient`, no option changes an answer."""

from typing import Literal, NamedTuple

from reasoner.errors import InputError

OPTIMISATIONS = {
    "saturation": "derive what needs no choice once, and skip the tableau where that is all",
    "cautious-expansion": "in the saturation, derive all else before a successor's core grows",
    "small-cores": "leave out of a successor's core what its context derives anyway",
    "small-automata": "leave out the states of a composite property that another state covers",
    "label-caching": "stop at nodes whose label an earlier model has shown satisfiable",
    "guessing": "seek a model by saturating again, with one disjunct for each choice",
    "anchoring": "in classification, also share labels that lead to named individuals",
    "backjumping": "after a clash, skip the choices that did not cause it",
    "learning": "remember the facts behind a clash, and never combine them again",
    "restarts": "start a stuck search again, with the choices of its recent clashes first",
    "semantic-branching": "assert the negation of a disjunct that has failed",
    "disjunct-ordering": "try first the disjuncts that imply least, and that have clashed least",
    "lazy-definitions": "unfold a defined class only where it or its negation occurs",
    "single-blocking": "compare single labels where no clause looks at a predecessor",
    "counting": "decide number restrictions by arithmetic before creating successors",
    "relation-models": "refute the relations that one model of a class lacks, without a test",
    "matching": "see by a matching that different individuals have too few names or keys",
    "abstraction": "load into the tableau only the individuals that a test disturbs",
    "kinds": "let individuals that look alike share their parts of a model, and their proofs",
    "other-models": "refute together, by models with other merges, what one merge suggests",
    "supposed-merges": "refute together, in one model with many merges, what takes a merge each",
    "maintenance": "after an update, derive and solve again only what it touches",
    "shared-schema": "read and compile the schema graphs once for all the graphs under them",
    "tree-bounds": "test only those answers to an existential query that the stored model has",
    "model-reuse": "start tests on individuals from the kept model",
}


class Options(NamedTuple):
    """The settings of one reasoner."""

    strategy: Literal["creation", "reuse"] = "creation"
    """Whether an existential restriction gets a new individual, or first tries an earlier one."""
    blocking: Literal["anywhere", "ancestor"] = "anywhere"
    disabled: frozenset[str] = frozenset()
    """The `OPTIMISATIONS` to switch off."""
    lenient: bool = False
    """Set aside the axioms that cannot be decided, instead of refusing the ontology."""

    def uses(self, optimisation: str) -> bool:
        """Whether the optimisation is on."""
        return optimisation not in self.disabled

    def validate(self) -> None:
        """Raise `InputError` for a setting that does not exist."""
        for kind, given, known in (
            ("strategy", {self.strategy}, {"creation", "reuse"}),
            ("blocking", {self.blocking}, {"anywhere", "ancestor"}),
            ("optimisation", set(self.disabled), set(OPTIMISATIONS)),
        ):
            if unknown := sorted(set(map(str, given)) - known):
                raise InputError(f"unknown {kind} {unknown[0]}: use {', '.join(sorted(known))}")
