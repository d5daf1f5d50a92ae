"""What a reasoner would refuse in a whole ontology, found without translating all of it.

An axiom that the whole sets aside might be accepted in a module, and change its answers.
"""

from collections.abc import Sequence
from itertools import filterfalse

from reasoner.modules.contents import is_plain
from reasoner.options import Options
from reasoner.owl import Axiom, DescriptionGraph, Omission, Ontology
from reasoner.reasoner import Reasoner


def admit(ontology: Ontology, options: Options) -> tuple[Sequence[Axiom], Sequence[Omission]]:
    """The `axioms` and `omissions` of a `Reasoner` for the ontology. It raises as that would."""
    doubtful = _doubtful(ontology)
    if DescriptionGraph in map(type, doubtful):  # A graph restricts each use of its properties.
        doubtful = ontology
    judge = Reasoner(doubtful, options)
    if len(judge.axioms) == len(doubtful):
        return ontology.axioms, judge.omissions
    refused = set(doubtful).difference(judge.axioms)
    return [axiom for axiom in ontology if axiom not in refused], judge.omissions


def _doubtful(ontology: Ontology) -> Ontology:
    """The axioms that are not plain, still with their files."""
    axioms: list[Axiom] = []
    sources, start = [], 0
    for source, count in ontology.sources:
        own = list(filterfalse(is_plain, ontology.axioms[start : start + count]))
        axioms += own
        sources.append((source, len(own)))
        start += count
    return Ontology([*axioms, *filterfalse(is_plain, ontology.axioms[start:])], sources=sources)
