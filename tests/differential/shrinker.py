"""Reduce an ontology to a small one that still shows a fault. It stays within OWL 2 DL."""

from reasoner import owl


def shrink(axioms, failing, rewrite=True):
    """A list of axioms that fails, and from which no single step leads to another that does.

    `failing` takes a list of ontologies and yields, for each, whether it fails. It may be lazy,
    or answer them all at once. Without `rewrite`, the result is a subset.
    """
    axioms = list(axioms)
    while True:
        for steps in (_fewer, _simpler) if rewrite else (_fewer,):
            smaller = list(steps(axioms))
            verdicts = zip(smaller, failing(smaller), strict=True)
            found = next((variant for variant, fails in verdicts if fails), None)
            if found is not None:
                axioms = found
                break
        else:
            return axioms


def _fewer(axioms):
    size = len(axioms)
    while size := size // 2:
        for start in range(0, len(axioms), size):
            yield axioms[:start] + axioms[start + size :]


def _simpler(axioms):
    for i, axiom in enumerate(axioms):
        for variant in dict.fromkeys(_variants(axiom)):
            yield [*axioms[:i], variant, *axioms[i + 1 :]]


def _variants(part):
    """The results of one simplification, here or anywhere inside."""
    if isinstance(part, tuple):
        for i, item in enumerate(part):
            for variant in _variants(item):
                yield (*part[:i], variant, *part[i + 1 :])
    elif isinstance(part, owl.Construct):
        yield from _replacements(part)
        # Another chain, or another direction in one, could make the hierarchy irregular.
        if not isinstance(part, owl.SubObjectPropertyOf):
            for parts in _variants(part.parts()):
                operands = [p for p in parts if isinstance(p, tuple)]
                if all(len(set(each)) == len(each) for each in operands):
                    yield type(part)(*parts)


def _replacements(part):
    match part:
        case owl.EquivalentClasses((first, second)):
            yield from (owl.SubClassOf(first, second), owl.SubClassOf(second, first))
        case owl.ObjectInverseOf(property):
            yield property
        case owl.BooleanExpression(operands) | owl.BooleanRange(operands):
            yield from operands
            if len(operands) > 2:
                yield from (type(part)(rest) for rest in _all_but_one(operands))
        case owl.ClassSetAxiom(operands) if len(operands) > 2:
            yield from (type(part)(rest) for rest in _all_but_one(operands))
        case owl.ObjectOneOf(members) | owl.DataOneOf(members) if len(members) > 1:
            yield from (type(part)(rest) for rest in _all_but_one(members))
        case owl.ObjectCardinality(n, role, filler) | owl.DataCardinality(n, role, filler) if n:
            yield type(part)(n - 1, role, filler)
        case owl.ObjectComplementOf(inner) | owl.DataComplementOf(inner):
            yield inner
        case owl.ObjectQuantifier(_, inner):
            yield inner
    if isinstance(part, owl.ClassExpression) and part not in (owl.OWL_THING, owl.OWL_NOTHING):
        yield from (owl.OWL_THING, owl.OWL_NOTHING)
    if isinstance(part, owl.DataRange) and part != owl.RDFS_LITERAL:
        yield owl.RDFS_LITERAL


def _all_but_one(items):
    return [items[:i] + items[i + 1 :] for i in range(len(items))]
