"""Small ontologies written in functional syntax, and modules computed from their definition."""

import os
import time
from contextlib import suppress

from reasoner import Reasoner, owl
from reasoner.budget import current_budget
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


CORPUS = {
    "koala": "koala.owl",
    "pizza": "pizza-hermit.owl",
    "ekaw": "ekaw.owl",
    "prov": "prov-o.ttl",
    "iao": "iao.owl",
    "galen": "galen-doctored.owl",
}


def classes_of(ontology):
    return [name for name in owl.signature(ontology) if isinstance(name, owl.Class)]


def expressions_over(entities, rng, count):
    """Class expressions of one level, from those that are empty without a name to full ones."""
    classes = [name for name in entities if isinstance(name, owl.Class)] + [owl.OWL_THING]
    roles = [name for name in entities if isinstance(name, owl.ObjectProperty)]
    individuals = [name for name in entities if isinstance(name, owl.NamedIndividual)]
    made = []
    for _ in range(count):
        a, b = rng.choice(classes), rng.choice(classes)
        choices = [owl.ObjectComplementOf(a), owl.ObjectIntersectionOf([a, b])]
        choices.append(owl.ObjectUnionOf([a, b]))
        if roles:
            role = rng.choice(roles)
            choices += [owl.ObjectSomeValuesFrom(role, a), owl.ObjectAllValuesFrom(role, a)]
            choices.append(owl.ObjectSomeValuesFrom(role.inverse(), a))
        if individuals:
            choices.append(owl.ObjectOneOf([rng.choice(individuals)]))
        made.append(rng.choice(choices))
    return made


def die_once(marker, parent, module):
    """A delegate that ends the first worker to call it, as the system would for lack of memory."""
    if os.getpid() != parent:
        with suppress(FileExistsError):
            marker.touch(exist_ok=False)
            os._exit(1)
    return Reasoner(module)


def work_for_ever(module):
    while True:
        current_budget().check()
        time.sleep(0.01)
