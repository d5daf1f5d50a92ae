"""The conditions on anonymous individuals, which let a reasoner roll them up into classes.

Skolem constants decide consistency without them, so their violations are warnings.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from reasoner import owl
from reasoner.budget import current_budget
from reasoner.owl import AnonymousIndividual, Axiom, ObjectPropertyAssertion
from reasoner.profiles.violation import Violation

_NAMED_ONLY = (
    *(owl.IndividualSetAxiom, owl.ObjectOneOf, owl.ObjectHasValue),
    *(owl.NegativeObjectPropertyAssertion, owl.NegativeDataPropertyAssertion),
)


def check_place(part: owl.Construct, axiom: Axiom) -> Iterator[Violation]:
    """The violation of an anonymous individual directly in a part that takes only named ones."""
    if isinstance(part, _NAMED_ONLY):
        inside = part.parts()[0] if isinstance(part.parts()[0], tuple) else part.parts()
        if any(isinstance(each, AnonymousIndividual) for each in inside):
            cause = f"an anonymous individual may not occur in {type(part).__name__}"
            yield Violation(cause, axiom, is_warning=True)


def forest_violations(axioms: Sequence[Axiom]) -> Iterator[Violation]:
    """Anonymous individuals must form trees, each with a root that has at most one named link."""
    parents: dict[AnonymousIndividual, AnonymousIndividual] = {}

    def tree(node: AnonymousIndividual) -> AnonymousIndividual:
        while (parent := parents.setdefault(node, node)) != node:
            parents[node] = node = parents[parent]
        return node

    named_links: Counter[AnonymousIndividual] = Counter()
    examples: dict[AnonymousIndividual, Axiom] = {}
    links = (a.with_annotations() for a in axioms if isinstance(a, ObjectPropertyAssertion))
    for link in dict.fromkeys(links):
        current_budget().check()
        match [tree(end) for end in link.parts() if isinstance(end, AnonymousIndividual)]:
            case [first, second] if first == second:
                yield Violation("anonymous individuals form a cycle", link, is_warning=True)
            case [first, second]:
                parents[first] = second
            case [_]:
                (end,) = (each for each in link.parts() if isinstance(each, AnonymousIndividual))
                named_links[end] += 1
                examples[end] = link
    rooted = {tree(node) for node in list(parents) if named_links[node] <= 1}
    for node, link in examples.items():
        if tree(node) not in rooted:
            rooted.add(tree(node))
            cause = "each anonymous individual of a tree has several links to named ones"
            yield Violation(cause, link, is_warning=True)
