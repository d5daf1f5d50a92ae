"""What axioms contain, outside their annotations. These run over whole ontologies."""
# Compiled by mypyc.

from collections.abc import Iterable

from reasoner import owl
from reasoner.owl import Axiom, Construct


def leaves(construct: Construct) -> list[Construct]:
    """The entities, anonymous individuals and literals, last to first, with repetitions."""
    found: list[Construct] = []
    todo: list[object] = [construct.parts()[:-1] if isinstance(construct, Axiom) else construct]
    while todo:
        part = todo.pop()
        if isinstance(part, (owl.Entity, owl.AnonymousIndividual, owl.Literal)):
            found.append(part)
        elif isinstance(part, Construct):
            todo.extend(part.parts())
        elif isinstance(part, tuple):
            todo.extend(part)
    return found


def names(construct: Construct) -> list[Construct]:
    """The leaves that are no literals."""
    return [leaf for leaf in leaves(construct) if not isinstance(leaf, owl.Literal)]


def has_keys_or_rules(axioms: Iterable[Axiom]) -> bool:
    """Those range over the names of the whole ontology, which a part of it may lack."""
    return any(isinstance(axiom, (owl.HasKey, owl.DLSafeRule)) for axiom in axioms)


def is_plain(axiom: Axiom) -> bool:
    """Whether it has no data, counting, `Self` or property axiom, which OWL 2 DL restricts."""
    todo: list[owl.ClassExpression]
    if isinstance(axiom, owl.SubClassOf):
        todo = [axiom.sub, axiom.sup]
    elif isinstance(axiom, owl.ClassSetAxiom):
        todo = list(axiom.operands)
    elif isinstance(axiom, owl.ClassAssertion):
        todo = [axiom.expression]
    elif isinstance(axiom, owl.Declaration):
        return not isinstance(axiom.entity, owl.Datatype)
    else:
        return isinstance(axiom, (owl.AnnotationAxiom, owl.ObjectPropertyAssertion))
    while todo:
        part = todo.pop()
        if isinstance(part, owl.BooleanExpression):
            todo.extend(part.operands)
        elif isinstance(part, owl.ObjectQuantifier):
            todo.append(part.filler)
        elif not isinstance(part, (owl.Class, owl.ObjectHasValue)):
            return False
    return True
