"""Small ontologies written in functional syntax, and modules computed from their definition."""

from reasoner import owl
from reasoner.modules.locality import is_local
from reasoner.syntax import functional
from tests.differential.generator import FLAVOURS, NAMESPACE, generate


def axioms(text):
    return list(functional.read(f"Prefix(:=<{NAMESPACE}>) Ontology({text})", "test", None))


def axiom(text):
    (only,) = axioms(text)
    return only


def expression(text):
    return axiom(f"SubClassOf({text} owl:Thing)").sub


def named(names):
    """Capitals are classes, p and q data properties, T a datatype, the rest object properties."""
    kinds = {"p": owl.DataProperty, "q": owl.DataProperty, "T": owl.Datatype}
    return [
        kinds.get(name, owl.Class if name[0].isupper() else owl.ObjectProperty)(NAMESPACE + name)
        for name in names.split()
    ]


def sparse(flavour, seed):
    """Two random ontologies that share a few names, so that modules are proper parts."""

    def renamed(part):
        own = isinstance(part, owl.Entity) and part.iri.startswith(NAMESPACE)
        return type(part)(part.iri + "2") if own and part.iri[-1] not in "Aa" else None

    second = [owl.substitute(each, renamed) for each in generate(flavour, seed + 1_000_000)]
    return generate(flavour, seed)[:: 1 + seed % 2] + second[:: 1 + seed % 3]


def random_ontologies(count):
    return [sparse(flavour, seed) for flavour in FLAVOURS for seed in range(count)]


def naive_module(ontology, signature, top=False):
    signature, module = set(signature), set()
    while new := {a for a in ontology if a not in module and not is_local(a, signature, top)}:
        module |= new
        signature.update(owl.signature(new))
    return [each for each in ontology if each in module]
