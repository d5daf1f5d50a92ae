"""The order in which a justification reads as an argument."""

from collections import defaultdict

from reasoner import owl
from reasoner.modules.contents import names
from reasoner.modules.locality import is_local
from reasoner.owl import Axiom, Construct

_CLASHES = (
    *(owl.DisjointClasses, owl.DisjointObjectProperties, owl.DisjointDataProperties),
    *(owl.DifferentIndividuals, owl.AsymmetricObjectProperty, owl.IrreflexiveObjectProperty),
    *(owl.NegativeObjectPropertyAssertion, owl.NegativeDataPropertyAssertion),
)


def as_argument(conclusion: Axiom, axioms: list[Axiom]) -> tuple[Axiom, ...]:
    """Start at the subject of the conclusion, and follow each new name as far as it leads.

    An axiom comes once its premise has been mentioned. The prohibitions come next to last, and the
    definition of the class to be shown closes the argument.
    """
    waiting = dict.fromkeys(axiom for axiom in axioms if not isinstance(axiom, _CLASHES))
    users: dict[Construct, list[Axiom]] = defaultdict(list)
    for axiom in waiting:
        for name in dict.fromkeys(names(axiom)):
            users[name].append(axiom)
    ordered: list[Axiom] = []
    known: set[Construct] = set()
    todo: list[Construct] = _subject(conclusion)
    while waiting:
        item = todo.pop() if todo else _opening(list(waiting), known)
        if not isinstance(item, Axiom):
            if item not in known:
                known.add(item)
                todo += [axiom for axiom in users[item][::-1] if _applies(axiom, known)]
        elif item in waiting:
            del waiting[item]
            ordered.append(item)
            todo += _last_to_first(item)
    ordered += [axiom for axiom in axioms if isinstance(axiom, _CLASHES)]
    return tuple(sorted(ordered, key=lambda axiom: _defines_goal(axiom, conclusion)))


def _defines_goal(axiom: Axiom, conclusion: Axiom) -> bool:
    match axiom, conclusion:
        case owl.EquivalentClasses(operands), owl.SubClassOf(subject, owl.Class() as goal):
            return goal in operands and subject not in operands
        case owl.EquivalentClasses(operands), owl.ClassAssertion(owl.Class() as goal):
            return goal in operands
    return False


def _last_to_first(construct: Construct) -> list[Construct]:
    """Its names, for a stack that gives first what is said, and then of which individuals."""
    mentioned = names(construct)
    individuals = [name for name in mentioned if isinstance(name, owl.Individual)]
    return individuals + [name for name in mentioned if not isinstance(name, owl.Individual)]


def _subject(axiom: Axiom) -> list[Construct]:
    match axiom:
        case owl.ClassAssertion():
            return [axiom.individual]
        case owl.ObjectPairAssertion() | owl.DataPairAssertion():
            return [axiom.subject]
        case owl.SubClassOf() | owl.SubObjectPropertyOf() | owl.SubDataPropertyOf():
            return names(axiom.sub)
    return names(axiom)[-1:]


def _applies(axiom: Axiom, known: set[Construct]) -> bool:
    if isinstance(axiom, owl.Assertion):
        return any(name in known for name in names(axiom) if isinstance(name, owl.Individual))
    return not is_local(axiom, known)


def _opening(axioms: list[Axiom], known: set[Construct]) -> Axiom:
    """Where nothing leads on: a fact about an individual that no other fact points to."""
    values = {axiom.value for axiom in axioms if isinstance(axiom, owl.ObjectPairAssertion)}

    def rank(axiom: Axiom) -> int:
        if isinstance(axiom, owl.Assertion):
            return 0 if values.isdisjoint(_subject(axiom)) else 1
        return 2 if _applies(axiom, known) else 3

    return min(axioms, key=rank)
